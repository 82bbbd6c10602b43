#pragma once

#include <array>

#include "fem/membrane/boundary_layer.hpp"
#include "fem/membrane/membrane_cell.hpp"
#include "fem/numerics/solution.hpp"

namespace fem {

/// Strips under the load cos(qx), whose response cos(qx) v(y) obeys
///
///   -(k_yy v')' + q^2 k_xx v = 1,   K(q) = 1 / (q^2 <v>).
///
/// Fibre and matrix are each condensed to their interface: there q^2 v = V, and inside
/// q^2 v = V phi + (1 - phi) / k_xx, with phi from a BoundaryLayer.
class WaveProblem {
 public:
  struct Layer {
    double half_width;
    long double along;  ///< 0 and inf are replaced by values far beyond the range of double.
    long double across;
    BoundaryLayer solution;
  };

  /// @throws std::invalid_argument unless the cell is valid strips, and q finite and at least 0.
  WaveProblem(const MembraneCell& cell, double wavenumber, int degree);

  [[nodiscard]] Interval k() const;
  [[nodiscard]] long double interface_value() const { return condensed(true).interface_value; }

  /// The fibre, then the matrix.
  [[nodiscard]] const std::array<Layer, 2>& layers() const { return layers_; }

 private:
  struct Condensed {
    long double k;
    long double interface_value;
  };
  [[nodiscard]] Condensed condensed(bool upper) const;

  FibreFamily fibres_;
  std::array<Layer, 2> layers_;
};

/// Bounds on K(q), with the degree raised until they meet the relative `tolerance`.
[[nodiscard]] Solution solve_wave(const MembraneCell& cell, double wavenumber, double tolerance);

}  // namespace fem
