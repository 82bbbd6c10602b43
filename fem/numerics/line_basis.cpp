#include "fem/numerics/line_basis.hpp"

#include <deal.II/base/polynomial.h>
#include <deal.II/base/quadrature_lib.h>

#include <array>
#include <cmath>
#include <vector>

namespace fem {
namespace {

LineRule to_rule(const dealii::Quadrature<1>& quadrature) {
  LineRule rule{Vector(quadrature.size()), Vector(quadrature.size())};
  for (unsigned q = 0; q < quadrature.size(); ++q) {
    rule.points[q] = quadrature.point(q)[0];
    rule.weights[q] = quadrature.weight(q);
  }
  return rule;
}

}  // namespace

LineRule gauss_rule(int count) { return to_rule(dealii::QGauss<1>(count)); }

LineRule lobatto_rule(int count) { return to_rule(dealii::QGaussLobatto<1>(count)); }

std::function<LineTable(const Vector& points)> lagrange_polynomials(const Vector& nodes) {
  const std::vector<dealii::Point<1>> support(nodes.begin(), nodes.end());
  return [basis = dealii::Polynomials::generate_complete_Lagrange_basis(support)](
             const Vector& points) {
    LineTable table{Matrix(points.size(), basis.size()), Matrix(points.size(), basis.size())};
    for (Index i = 0; i < std::ssize(basis); ++i) {
      for (Index q = 0; q < points.size(); ++q) {
        std::array<double, 2> values{};
        basis[i].value(points[q], 1, values.data());
        table.value(q, i) = values[0];
        table.derivative(q, i) = values[1];
      }
    }
    return table;
  };
}

Matrix legendre_table(int count, const Vector& points) {
  Matrix table(points.size(), count);
  for (int i = 0; i < count; ++i) {
    for (Index q = 0; q < points.size(); ++q) {
      table(q, i) = std::sqrt(2 * i + 1) * std::legendre(i, 2 * points[q] - 1);
    }
  }
  return table;
}

Matrix integrated_legendre_table(int count, const Vector& points) {
  // From (2i + 1) P_i = (P_(i+1) - P_(i-1))'.
  Matrix table = legendre_table(count + 1, points);
  for (int i = count - 1; i >= 0; --i) {
    table.col(i + 1) /= std::sqrt(2 * i + 3);
    if (i > 0) table.col(i + 1) -= table.col(i - 1) / std::sqrt(2 * i - 1);
    table.col(i + 1) /= 2 * std::sqrt(2 * i + 1);
  }
  return table;
}

}  // namespace fem
