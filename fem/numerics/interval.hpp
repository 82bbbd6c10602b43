#pragma once

#include <cmath>

namespace fem {

/// Bounds on a conductivity.
struct Interval {
  double lower;
  double upper;

  /// The best single value: the middle, or the lower bound if there is no upper one.
  [[nodiscard]] double middle() const { return std::isinf(upper) ? lower : (lower + upper) / 2; }

  /// The largest relative error that middle() can have.
  [[nodiscard]] double relative_error() const {
    return lower == upper ? 0 : (upper - lower) / (2 * lower);
  }
};

}  // namespace fem
