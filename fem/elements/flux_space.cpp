#include "fem/elements/flux_space.hpp"

#include <Eigen/LU>
#include <cmath>
#include <utility>

#include "fem/numerics/tensor_product.hpp"

namespace fem {
namespace {

Factors factors(const FluxSpace::Tables& tables, int dimension, int component) {
  Factors result{};
  for (int axis = 0; axis < dimension; ++axis) {
    result[axis] = axis == component ? &tables.along[axis] : &tables.across[axis];
  }
  return result;
}

/// The Gauss points between the two ends, so that face nodes are numbered like those of FE_Q.
LineRule padded_gauss_rule(int count) {
  const LineRule gauss = gauss_rule(count);
  LineRule rule{Vector(count + 2), Vector(count + 2)};
  rule.points << 0, gauss.points, 1;
  rule.weights << 0, gauss.weights, 0;
  return rule;
}

/// The mass matrix, whose metric is J^T J / |det J|.
FluxModes::Blocks mass_blocks(const FluxSpace::Tables& tables, int dimension,
                              const MappedGrid& cell) {
  Matrix metric(std::ssize(cell), 9);
  for (Index q = 0; q < metric.rows(); ++q) {
    const Eigen::Matrix3d& jacobian = cell[q].jacobian;
    const Eigen::Matrix3d product = jacobian.transpose() * jacobian;
    metric.row(q) = cell[q].weight / std::abs(jacobian.determinant()) * product.reshaped();
  }
  FluxModes::Blocks blocks;
  for (int a = 0; a < dimension; ++a) {
    for (int b = 0; b <= a; ++b) {
      blocks[a][b] =
          Gram(factors(tables, dimension, a), factors(tables, dimension, b), metric.col(3 * a + b));
    }
  }
  return blocks;
}

}  // namespace

FluxSpace::FluxSpace(int dimension, int degree)
    : trace_{dimension, degree + 1, padded_gauss_rule(degree), {}}, modes_(dimension, degree) {
  for (int index = 0; index < trace_.lattice_size(); ++index) {
    if (trace_.face_count(index) == 1) trace_.indices.push_back(index);
  }
  tabulate_outflow();
}

void FluxSpace::tabulate_outflow() {
  std::vector<Coefficients> fields;
  for (Index m = modes_.interior_size(); m < modes_.size(); ++m) {
    fields.push_back(modes_.field(Vector::Unit(modes_.size(), m)));
  }
  outflow_.resize(std::ssize(trace_.indices), std::ssize(fields));
  const Grid gauss(trace_.dimension, gauss_rule(degree()));
  for (int face = 0; face < 2 * trace_.dimension; ++face) {
    const int axis = face / 2;
    const int side = face % 2;
    const Grid grid = gauss.face(axis, side);
    const Tables tables = tabulate(grid);
    const std::vector<int> nodes = trace_.on_face(axis, side);
    Vector weights(grid.size());
    for (Index q = 0; q < grid.size(); ++q) weights[q] = (2 * side - 1) * grid[q].weight;
    for (Index m = 0; m < outflow_.cols(); ++m) {
      outflow_(nodes, m) = flow(tables, fields[m], axis).cwiseProduct(weights);
    }
  }
}

FluxSpace::Tables FluxSpace::tabulate(const Grid& grid) const {
  Tables tables;
  for (int axis = 0; axis < trace_.dimension; ++axis) {
    tables.along[axis] = integrated_legendre_table(degree(), grid.points(axis));
    tables.across[axis] = legendre_table(degree(), grid.points(axis));
  }
  return tables;
}

FluxSpace::Element FluxSpace::element(const Tables& tables, const MappedGrid& cell) const {
  auto [interior, complement] = modes_.condense(mass_blocks(tables, trace_.dimension, cell));
  Matrix panel(complement.rows() + outflow_.rows(), complement.cols());
  panel.topRows(complement.rows()).triangularView<Eigen::Lower>() = complement;
  panel.bottomRows(outflow_.rows()) = outflow_;
  StaticCondensation boundary(std::move(panel));
  Matrix stiffness = Matrix::Zero(outflow_.rows(), outflow_.rows());
  boundary.add_complement(1, stiffness);
  complete_stiffness(stiffness);
  return {std::move(interior), std::move(boundary), std::move(stiffness)};
}

FluxSpace::Coefficients FluxSpace::coefficients(const Element& element,
                                                const Vector& trace_values) const {
  const Vector boundary = element.boundary.solve(trace_values.array() - trace_values.mean());
  Vector amplitudes(modes_.size());
  amplitudes << -element.interior.solve(boundary), boundary;
  return modes_.field(amplitudes);
}

Vector FluxSpace::flow(const Tables& tables, const Coefficients& coefficients, int axis) const {
  return apply_factors(factors(tables, trace_.dimension, axis), coefficients[axis]);
}

VectorSamples FluxSpace::value(const Tables& tables, const MappedGrid& cell,
                               const Coefficients& coefficients) const {
  VectorSamples result = VectorSamples::Zero(std::ssize(cell), 3);
  for (int axis = 0; axis < trace_.dimension; ++axis) {
    result.col(axis) = flow(tables, coefficients, axis);
  }
  for (Index q = 0; q < result.rows(); ++q) {
    result.row(q) *= cell[q].jacobian.transpose() / std::abs(cell[q].jacobian.determinant());
  }
  return result;
}

}  // namespace fem
