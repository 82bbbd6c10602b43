#include "fem/elements/temperature_space.hpp"

#include <Eigen/LU>
#include <cmath>
#include <utility>

#include "fem/numerics/tensor_product.hpp"

namespace fem {
namespace {

constexpr int no_derivative = -1;

Factors factors(const TemperatureSpace::Tables& tables, int dimension, int derivative_axis) {
  Factors result{};
  for (int axis = 0; axis < dimension; ++axis) {
    result[axis] = axis == derivative_axis ? &tables[axis].derivative : &tables[axis].value;
  }
  return result;
}

/// H such that the stiffness matrix is H + H^T, which spares the terms below the diagonal of the
/// metric |J| J^-1 J^-T.
Gram half_stiffness(const TemperatureSpace::Tables& tables, int dimension, const MappedGrid& cell) {
  Matrix metric(std::ssize(cell), 9);
  for (Index q = 0; q < metric.rows(); ++q) {
    const Eigen::Matrix3d inverse = cell[q].jacobian.inverse();
    const double volume = cell[q].weight * std::abs(cell[q].jacobian.determinant());
    Eigen::Matrix3d product = volume * inverse * inverse.transpose();
    product.diagonal() /= 2;
    metric.row(q) = product.reshaped();
  }
  const auto term = [&](int a, int b) {
    return Gram(factors(tables, dimension, a), factors(tables, dimension, b),
                metric.col(3 * a + b));
  };
  Gram sum = term(0, 0);
  for (int a = 1; a < dimension; ++a) {
    for (int b = 0; b <= a; ++b) sum += term(a, b);
  }
  return sum;
}

}  // namespace

TemperatureSpace::TemperatureSpace(int dimension, int degree)
    : trace_{dimension, degree, lobatto_rule(degree + 1), {}} {
  for (int index = 0; index < trace_.lattice_size(); ++index) {
    (trace_.face_count(index) > 0 ? trace_.indices : interior_).push_back(index);
  }
}

TemperatureSpace::Tables TemperatureSpace::tabulate(const Grid& grid) const {
  Tables tables;
  for (int axis = 0; axis < trace_.dimension; ++axis) {
    tables[axis] = lagrange_table(trace_.rule.points, grid.points(axis));
  }
  return tables;
}

TemperatureSpace::Element TemperatureSpace::element(const Tables& tables,
                                                    const MappedGrid& cell) const {
  const Gram half = half_stiffness(tables, trace_.dimension, cell);
  std::vector<std::pair<int, int>> offsets;
  for (const auto* nodes : {&interior_, &trace_.indices}) {
    for (const int i : *nodes) offsets.emplace_back(half.row_offset(i), half.column_offset(i));
  }
  auto [interior, stiffness] =
      condense(std::ssize(offsets), std::ssize(interior_), [&](Index j, double* out) {
        const double* row = half.entries() + offsets[j].first;
        const double* column = half.entries() + offsets[j].second;
        for (Index i = j; i < std::ssize(offsets); ++i) {
          *out++ = column[offsets[i].first] + row[offsets[i].second];
        }
      });
  complete_stiffness(stiffness);
  return {std::move(interior), std::move(stiffness)};
}

Vector TemperatureSpace::coefficients(const Element& element, const Vector& trace_values) const {
  // Work with differences, which keep their digits where the temperature is nearly constant.
  const double level = trace_values.mean();
  Vector all(trace_.lattice_size());
  all(trace_.indices) = trace_values;
  all(interior_) = level - element.interior.solve(trace_values.array() - level).array();
  return all;
}

Vector TemperatureSpace::value(const Tables& tables, const Vector& coefficients) const {
  return apply_factors(factors(tables, trace_.dimension, no_derivative), coefficients);
}

VectorSamples TemperatureSpace::gradient(const Tables& tables, const MappedGrid& cell,
                                         const Vector& coefficients) const {
  const Vector differences = coefficients.array() - coefficients[0];
  VectorSamples result = VectorSamples::Zero(std::ssize(cell), 3);
  for (int axis = 0; axis < trace_.dimension; ++axis) {
    result.col(axis) = apply_factors(factors(tables, trace_.dimension, axis), differences);
  }
  for (Index q = 0; q < result.rows(); ++q) result.row(q) *= cell[q].jacobian.inverse();
  return result;
}

}  // namespace fem
