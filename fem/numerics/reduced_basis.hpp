#pragma once

#include <array>
#include <vector>

#include "fem/numerics/matrix.hpp"

namespace fem {

/// Pairs of fields on one mesh, each sampled in three regions so that the squares add up to its
/// energy. When a region's conductivity changes, its samples only scale, so the best combination
/// for other materials comes from a small least-squares problem.
///
/// Each region keeps a QR factorisation: norms of combinations then come from the small R, without
/// the digits that a Gram matrix would lose.
class ReducedBasis {
 public:
  using Samples = std::array<std::vector<double>, 3>;

  /// Adds the first and the second field of each pair in turn.
  void add(const Samples& field);

  /// A column for the first (0) or second (1) field of each pair, with a third of its rows for each
  /// region, whose energy is scaled by `factors`.
  [[nodiscard]] Matrix columns(int which, const std::array<double, 3>& factors) const;

 private:
  struct Region {
    std::vector<Vector> q;
    Matrix r;
  };
  std::array<Region, 3> regions_;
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
