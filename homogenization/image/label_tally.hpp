#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "homogenization/sample/label_range.hpp"
#include "homogenization/sample/loaded_sample.hpp"

namespace homogenization {

/// Sorts an image's values into phases: one for each range that the user names, and each other
/// value.
class LabelTally {
 public:
  explicit LabelTally(const Sample& sample);

  /// Counts a voxel, and gives its phase a provisional number. @throws InputError
  std::uint16_t add(double value) {
    if (last_ == nullptr || value != last_value_) find(value);
    ++last_->count;
    return last_->number;
  }

  /// The phases in ascending order, to which it renumbers `numbers`.
  [[nodiscard]] std::vector<LoadedSample::Phase> finish(std::vector<std::uint16_t>& numbers) const;

 private:
  struct Entry {
    std::string label;
    std::uint16_t number;
    std::int64_t count = 0;
  };

  void find(double value);

  const Sample& sample_;
  std::vector<std::pair<std::string, LabelRange>> given_;
  std::map<double, Entry> entries_;  // By their least value.
  std::map<double, Entry*> known_;   // Values met before, as far as there is room.
  double last_value_ = 0;
  Entry* last_ = nullptr;
};

}  // namespace homogenization
