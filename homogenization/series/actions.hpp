#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "homogenization/series/findings.hpp"
#include "homogenization/series/series_input.hpp"

namespace homogenization {

struct SeriesAction {
  std::string_view name;
  std::vector<std::string_view> options;  ///< Besides --format and --digits.
  Findings (*run)(SeriesInput&);
};

[[nodiscard]] std::span<const SeriesAction> series_actions();

// Those that give a rational function, in rational_actions.cpp.
[[nodiscard]] Findings pade_action(SeriesInput& input);
[[nodiscard]] Findings two_point_action(SeriesInput& input);
[[nodiscard]] Findings aef_action(SeriesInput& input);

inline constexpr int max_series_degree = 100;

}  // namespace homogenization
