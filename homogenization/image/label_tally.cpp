#include "homogenization/image/label_tally.hpp"

#include <fmt/core.h>

#include <cmath>

#include "homogenization/image/image_source.hpp"

namespace homogenization {

LabelTally::LabelTally(const Sample& sample) : sample_(sample) {
  for (const auto& phase : sample.phases) {
    if (const auto range = LabelRange::of(phase.first)) given_.emplace_back(phase.first, *range);
  }
}

void LabelTally::find(double value) {
  constexpr std::size_t most = 65536;
  if (!(std::abs(value) < 0x1p53)) {
    throw file_error(sample_.path,
                     fmt::format("it has the value {}, which cannot be a label", value));
  }
  last_value_ = value;
  if (const auto known = known_.find(value); known != known_.end()) {
    last_ = known->second;
    return;
  }
  const std::pair<std::string, LabelRange>* chosen = nullptr;
  for (const auto& entry : given_) {
    if (!entry.second.holds(value)) continue;
    if (chosen != nullptr) {
      throw file_error(sample_.path, fmt::format("its value {} is in both {} and {}", value,
                                                 sample_.phases.at(chosen->first).origin,
                                                 sample_.phases.at(entry.first).origin));
    }
    chosen = &entry;
  }
  const bool is_range = chosen != nullptr && chosen->second.from < chosen->second.to;
  const auto [entry, is_new] = entries_.try_emplace(is_range ? chosen->second.from : value);
  if (entries_.size() > most) {
    throw file_error(sample_.path,
                     fmt::format("it has over {} values, so it seems to be a grey-scale image; {}",
                                 most, not_segmented));
  }
  if (is_new) {
    const bool is_single = value != std::floor(value) && value == static_cast<float>(value);
    const std::string own =
        is_single ? fmt::format("{}", static_cast<float>(value)) : fmt::format("{}", value + 0.0);
    entry->second = {is_range ? chosen->first : own,
                     static_cast<std::uint16_t>(entries_.size() - 1)};
  }
  last_ = &entry->second;
  if (known_.size() < most) known_[value] = last_;
}

std::vector<LoadedSample::Phase> LabelTally::finish(std::vector<std::uint16_t>& numbers) const {
  double total = 0;
  for (const auto& entry : entries_) total += static_cast<double>(entry.second.count);
  std::vector<LoadedSample::Phase> phases;
  std::vector<std::uint16_t> ranks(entries_.size());
  for (const auto& [least, entry] : entries_) {
    ranks[entry.number] = static_cast<std::uint16_t>(phases.size());
    phases.push_back({{entry.label}, static_cast<double>(entry.count) / total});
  }
  for (std::uint16_t& number : numbers) number = ranks[number];
  return phases;
}

}  // namespace homogenization
