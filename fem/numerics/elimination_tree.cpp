#include "fem/numerics/elimination_tree.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace fem {
namespace {

class Planner {
 public:
  Planner(int count, const std::vector<std::vector<int>>& elements) : blocks_(elements.size()) {
    std::vector<std::vector<int>> owners(count);
    for (int e = 0; e < std::ssize(elements); ++e) {
      for (const int unknown : elements[e]) {
        if (owners[unknown].empty() || owners[unknown].back() != e) owners[unknown].push_back(e);
      }
    }
    std::map<std::vector<int>, int> group_of;
    for (int unknown = 0; unknown < count; ++unknown) {
      const auto [entry, is_new] = group_of.emplace(owners[unknown], groups_.size());
      if (is_new) {
        groups_.push_back({.blocks = owners[unknown]});
        for (const int e : owners[unknown]) blocks_[e].push_back(entry->second);
      }
      groups_[entry->second].unknowns.push_back(unknown);
    }
    for (int g = 0; g < std::ssize(groups_); ++g) enqueue(g);
  }

  /// Fronts that list groups in place of unknowns.
  std::vector<Front> run() {
    std::vector<Front> fronts;
    while (!queue_.empty()) {
      const Front& front = fronts.emplace_back(merge_around(queue_.begin()->second));
      for (const int g : front.eliminated) {
        queue_.erase({groups_[g].fill, g});
        groups_[g].rank = next_rank_++;
      }
      for (const int g : front.kept) {
        std::erase_if(groups_[g].blocks,
                      [&](int block) { return std::ranges::binary_search(front.blocks, block); });
        groups_[g].blocks.push_back(static_cast<int>(blocks_.size()));
      }
      blocks_.push_back(front.kept);
      for (const int g : front.kept) enqueue(g);
    }
    return fronts;
  }

  [[nodiscard]] std::vector<int> unknowns_in_order(std::vector<int> groups) const {
    std::ranges::sort(groups, {}, [&](int g) { return groups_[g].rank; });
    std::vector<int> unknowns;
    for (const int g : groups) {
      unknowns.insert(unknowns.end(), groups_[g].unknowns.begin(), groups_[g].unknowns.end());
    }
    return unknowns;
  }

 private:
  struct Group {
    std::vector<int> unknowns;
    std::vector<int> blocks;  // Ascending.
    double fill = 0;
    int rank = 0;
    std::size_t visits = 0;  // Scratch of merge_around.
  };

  Front merge_around(int group) {
    Front front{.blocks = groups_[group].blocks};
    if (front.blocks.empty()) front.eliminated = {group};
    for (const int block : front.blocks) {
      for (const int g : blocks_[block]) ++groups_[g].visits;
    }
    for (const int block : front.blocks) {
      for (const int g : blocks_[block]) {
        const std::size_t visits = std::exchange(groups_[g].visits, 0);
        if (visits == 0) continue;
        (visits == groups_[g].blocks.size() ? front.eliminated : front.kept).push_back(g);
      }
    }
    return front;
  }

  [[nodiscard]] double size_of(const std::vector<int>& groups) const {
    std::size_t size = 0;
    for (const int g : groups) size += groups_[g].unknowns.size();
    return static_cast<double>(size);
  }

  void enqueue(int group) {
    const Front front = merge_around(group);
    double largest = 0;
    for (const int block : front.blocks) largest = std::max(largest, size_of(blocks_[block]));
    const double kept = size_of(front.kept);
    const double fill = (kept * kept - largest * largest) / size_of(front.eliminated);
    queue_.erase({std::exchange(groups_[group].fill, fill), group});
    queue_.emplace(fill, group);
  }

  std::vector<Group> groups_;
  std::vector<std::vector<int>> blocks_;  // The groups of each.
  std::set<std::pair<double, int>> queue_;
  int next_rank_ = 0;
};

}  // namespace

std::vector<Front> plan_elimination(int count, const std::vector<std::vector<int>>& elements) {
  Planner planner(count, elements);
  std::vector<Front> fronts = planner.run();
  for (Front& front : fronts) {
    front.eliminated = planner.unknowns_in_order(front.eliminated);
    front.kept = planner.unknowns_in_order(front.kept);
  }
  return fronts;
}

}  // namespace fem
