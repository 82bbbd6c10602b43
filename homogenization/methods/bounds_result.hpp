#pragma once

#include <cmath>

#include "homogenization/methods/result.hpp"

namespace homogenization {

[[nodiscard]] inline double relative_half_width(double lower, double upper) {
  return lower == upper ? 0 : std::abs(upper - lower) / (2 * lower);
}

/// k becomes the middle of the bounds, or the lower one if the upper is inf.
inline void set_bounds(Result& result, double lower, double upper) {
  constexpr double round_off = 1e-15;
  result.k = std::isinf(upper) ? lower : (lower + upper) / 2;
  result.lower = lower;
  result.upper = upper;
  result.error_estimate = relative_half_width(lower, upper) + round_off;
  result.error_kind = ErrorKind::bound;
}

}  // namespace homogenization
