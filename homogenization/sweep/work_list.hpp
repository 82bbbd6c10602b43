#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

#include "homogenization/sweep/tasks.hpp"

namespace homogenization {

/// Every `count`-th task, from number `index` on.
struct Shard {
  std::uint64_t index = 0;
  std::uint64_t count = 1;
};

/// What one run has to do.
struct WorkList {
  WorkList(const Tasks& all, Shard shard, std::filesystem::path folder)
      : tasks(all), journals(std::move(folder)) {
    for (Task task = shard.index; task < all.size(); task += shard.count) {
      const std::size_t count = all.pending(task).size();
      points += count;
      if (count > 0) pending.push_back(task);
    }
  }

  const Tasks& tasks;
  std::filesystem::path journals;
  std::vector<Task> pending;
  Point points = 0;
};

}  // namespace homogenization
