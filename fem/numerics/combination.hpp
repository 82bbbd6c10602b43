#pragma once

#include <vector>

#include "fem/numerics/matrix.hpp"

namespace fem {

/// The samples of several fields in one region, as a QR factorisation: norms of combinations then
/// come from the small R, without the digits that a Gram matrix would lose.
struct SampledFields {
  std::vector<Vector> q;
  Matrix r;  ///< A column for each field.

  void add(Vector samples);
};

/// A weighted sum of columns.
struct Combination {
  Vector value;
  double noise;  ///< What round-off, magnified by the weights, may have added to its norm.
};

/// The one nearest to `target`. Both functions ignore directions too weak to tell from round-off.
[[nodiscard]] Combination nearest_combination(const Matrix& columns, const Vector& target);

/// The one of least norm whose weights add up to 1, as those of temperatures must.
[[nodiscard]] Combination least_mean(const Matrix& columns);

}  // namespace fem
