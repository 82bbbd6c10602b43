#pragma once

#include <array>
#include <vector>

#include "fem/numerics/static_condensation.hpp"
#include "fem/numerics/tensor_product.hpp"

namespace fem {

/// A basis of the divergence-free fields of Raviart and Thomas (1977) on the unit square or cube.
///
/// With L_n the orthonormal Legendre polynomials, I_0 = 1 and I_(n+1)' = L_n, the x component of
/// degree p is spanned by I_i(x) L_j(y) L_k(z), i <= p and j, k < p; y and z likewise. Since
///
///   X_ijk = I_(i+1)(x) L_j(y) L_k(z) e_x,   Y_ijk = L_i(x) I_(j+1)(y) L_k(z) e_y,   and Z_ijk
///
/// all have the divergence L_i L_j L_k, the modes are two of their differences for each (i, j, k),
/// and the products L_j(y) L_k(z) e_x and so on, which are constant along their own axis. I_n
/// vanishes at both ends for n >= 2, so only modes with an I_0 or I_1 cross a face.
class FluxModes {
 public:
  /// A field's coefficients in those products, by component.
  using Field = std::array<Vector, 3>;

  /// Blocks [a][b], b <= a, of a symmetric matrix on the products.
  using Blocks = std::array<std::array<Gram, 3>, 3>;

  FluxModes(int dimension, int degree);

  /// Modes that cross no face come first.
  [[nodiscard]] Index size() const { return std::ssize(modes_); }
  [[nodiscard]] Index interior_size() const { return interior_size_; }

  [[nodiscard]] Field field(const Vector& amplitudes) const;

  /// The matrix in this basis, with the interior modes eliminated.
  [[nodiscard]] std::pair<StaticCondensation, Matrix> condense(const Blocks& blocks) const;

 private:
  struct Product {
    int axis = -1;  // Negative: none.
    int index = 0;
  };

  /// The first product minus the second.
  using Mode = std::array<Product, 2>;

  [[nodiscard]] Product product(int axis, const std::array<int, 3>& orders) const;
  void add_modes(const std::array<int, 3>& divergence, std::vector<Mode>& boundary);
  void write_column(const Blocks& blocks, Index column, double* out) const;

  int dimension_;
  int degree_;
  std::vector<Mode> modes_;
  Index interior_size_;
  std::vector<Index> run_ends_;  // Of modes in the same components.
};

}  // namespace fem
