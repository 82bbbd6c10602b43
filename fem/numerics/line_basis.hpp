#pragma once

#include <functional>

#include "fem/numerics/matrix.hpp"

// Quadrature and polynomials on [0, 1]. Tables hold one row a point and one column a function.
namespace fem {

struct LineRule {
  Vector points;
  Vector weights;
};

[[nodiscard]] LineRule gauss_rule(int count);
[[nodiscard]] LineRule lobatto_rule(int count);

struct LineTable {
  Matrix value;
  Matrix derivative;
};

/// The Lagrange polynomials through `nodes`, as a function of the points.
[[nodiscard]] std::function<LineTable(const Vector& points)> lagrange_polynomials(
    const Vector& nodes);

[[nodiscard]] inline LineTable lagrange_table(const Vector& nodes, const Vector& points) {
  return lagrange_polynomials(nodes)(points);
}

/// The orthonormal Legendre polynomials L_0 ... L_(count-1).
[[nodiscard]] Matrix legendre_table(int count, const Vector& points);

/// 1, x - 1/2, and the integrals from 0 of L_1 ... L_(count-1), which vanish at both ends.
/// Column i + 1 has the derivative L_i.
[[nodiscard]] Matrix integrated_legendre_table(int count, const Vector& points);

}  // namespace fem
