#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

namespace fem {

/// Bounds on a conductivity.
struct Interval {
  double lower = 0;
  double upper = std::numeric_limits<double>::infinity();

  /// The best single value: the middle, or the lower bound if there is no upper one.
  [[nodiscard]] double middle() const { return std::isinf(upper) ? lower : (lower + upper) / 2; }

  [[nodiscard]] Interval reciprocal() const { return {1 / upper, 1 / lower}; }

  /// The largest relative error that middle() can have.
  [[nodiscard]] double relative_error() const {
    return lower == upper ? 0 : (upper - lower) / (2 * lower);
  }
};

/// What two enclosures of one value leave. Should round-off have parted them, it is unknown
/// which is wrong, and the result spans both.
[[nodiscard]] inline Interval combine(const Interval& a, const Interval& b) {
  const Interval common{std::max(a.lower, b.lower), std::min(a.upper, b.upper)};
  if (common.lower <= common.upper) return common;
  return {std::min(a.lower, b.lower), std::max(a.upper, b.upper)};
}

}  // namespace fem
