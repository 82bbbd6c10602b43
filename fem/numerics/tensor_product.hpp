#pragma once

#include <array>
#include <vector>

#include "fem/numerics/matrix.hpp"

// Sum factorisation. Tensors are flat vectors whose first index runs fastest.
namespace fem {

/// One matrix per axis; in 2D the third is null.
using Factors = std::array<const Matrix*, 3>;

/// y(i, j, k) = sum_abc F0(i, a) F1(j, b) F2(k, c) x(a, b, c).
[[nodiscard]] Vector apply_factors(const Factors& factors, const Vector& x);

/// G(I, J) = sum_q weight(q) f_I(q) g_J(q) for two tensor-product bases f and g, in
/// O(p^(2d+1)) operations instead of O(p^(3d)). Factors hold one row a point.
class Gram {
 public:
  Gram() = default;
  Gram(const Factors& f, const Factors& g, const Vector& weight);

  /// Both must come from bases of the same sizes.
  Gram& operator+=(const Gram& other);

  /// G(I, J) is entries()[row_offset(I) + column_offset(J)].
  [[nodiscard]] const double* entries() const { return entries_.data(); }
  [[nodiscard]] int row_offset(int i) const { return row_offset_[i]; }
  [[nodiscard]] int column_offset(int j) const { return column_offset_[j]; }

 private:
  Vector entries_;  // Indexed (i0, j0, i1, j1, i2, j2), as the factorisation leaves them.
  std::vector<int> row_offset_{0};
  std::vector<int> column_offset_{0};
};

}  // namespace fem
