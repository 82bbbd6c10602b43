#pragma once

#include <array>
#include <vector>

#include "fem/numerics/dense.hpp"
#include "fem/numerics/tensor_product.hpp"

namespace fem {

/// A basis of the divergence-free Raviart-Thomas fields on the reference cell. Component a is
/// spanned by products of an integrated Legendre polynomial along axis a and Legendre polynomials
/// along the others; a mode is one such product or the difference of two.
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
  [[nodiscard]] std::pair<Elimination, Matrix> condense(const Blocks& blocks) const;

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
