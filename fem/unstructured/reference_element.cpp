#include "fem/unstructured/reference_element.hpp"

#include <deal.II/base/quadrature_lib.h>

#include <Eigen/LU>
#include <cmath>

#include "fem/numerics/line_basis.hpp"

namespace fem {
namespace {

std::vector<Eigen::Array3i> lattice(int dimension, bool is_simplex, int degree) {
  std::vector<Eigen::Array3i> points;
  for (int k = 0; k <= (dimension == 3 ? degree : 0); ++k) {
    for (int j = 0; j <= degree; ++j) {
      for (int i = 0; i <= degree; ++i) {
        if (!is_simplex || i + j + k <= degree) points.emplace_back(i, j, k);
      }
    }
  }
  return points;
}

/// Exact for the stiffness of a straight element, and one step beyond for a curved one.
template <int Dim>
void add_quadrature(const Mesh::Block& block, int degree, Points& points,
                    std::vector<double>& weights) {
  using Rule = dealii::Quadrature<Dim>;
  const Rule rule = block.is_simplex
                        ? Rule(dealii::QWitherdenVincentSimplex<Dim>(degree + block.order - 1))
                        : Rule(dealii::QGauss<Dim>(degree + 1));
  for (unsigned q = 0; q < rule.size(); ++q) {
    points.emplace_back(rule.point(q)[0], rule.point(q)[1], Dim == 3 ? rule.point(q)[Dim - 1] : 0);
    weights.push_back(rule.weight(q));
  }
}

}  // namespace

LagrangeBasis::LagrangeBasis(int dimension, bool is_simplex, int order, const Points& nodes)
    : order_(order), powers_(lattice(dimension, is_simplex, order)) {
  if (nodes.size() < powers_.size())
    std::erase_if(powers_, [](const auto& power) { return (power == 2).count() > 1; });
  Matrix vandermonde(nodes.size(), nodes.size());
  for (Index i = 0; i < vandermonde.cols(); ++i) vandermonde.col(i) = products(nodes[i], -1);
  to_nodal_ = vandermonde.inverse();
}

// Factor n is the last Lagrange polynomial of n + 1 evenly spaced nodes, which has the degree n.
Vector LagrangeBasis::products(const Eigen::Vector3d& point, int derivative_axis) const {
  Matrix factors = Matrix::Ones(3, order_ + 1);
  if (derivative_axis >= 0) factors(derivative_axis, 0) = 0;
  for (int n = 1; n <= order_; ++n) {
    const LineTable table = lagrange_table(Vector::LinSpaced(n + 1, 0, n) / order_, point);
    factors.col(n) = table.value.col(n);
    if (derivative_axis >= 0) factors(derivative_axis, n) = table.derivative(derivative_axis, n);
  }
  Vector result(std::ssize(powers_));
  for (Index m = 0; m < result.size(); ++m)
    result[m] = factors(0, powers_[m][0]) * factors(1, powers_[m][1]) * factors(2, powers_[m][2]);
  return result;
}

Vector LagrangeBasis::values(const Eigen::Vector3d& point) const {
  return to_nodal_ * products(point, -1);
}

NodeVectors LagrangeBasis::gradients(const Eigen::Vector3d& point) const {
  NodeVectors result(3, to_nodal_.rows());
  for (int axis = 0; axis < 3; ++axis) result.row(axis) = to_nodal_ * products(point, axis);
  return result;
}

Points even_nodes(int dimension, bool is_simplex, int degree) {
  Points nodes;
  for (const auto& point : lattice(dimension, is_simplex, degree))
    nodes.emplace_back(point.cast<double>() / degree);
  return nodes;
}

ElementRule::ElementRule(const Mesh& mesh, const Mesh::Block& block, int degree)
    : mesh_(mesh), block_(block) {
  Points points;
  (mesh.dimension == 2 ? add_quadrature<2> : add_quadrature<3>)(block, degree, points, weights_);
  tabulate(degree, points);
}

ElementRule::ElementRule(const Mesh& mesh, const Mesh::Block& block, int degree,
                         const Points& points)
    : mesh_(mesh), block_(block), weights_(points.size(), 1) {
  tabulate(degree, points);
}

void ElementRule::tabulate(int degree, const Points& points) {
  const LagrangeBasis shape(mesh_.dimension, block_.is_simplex, block_.order,
                            block_.reference_nodes);
  const LagrangeBasis basis(mesh_.dimension, block_.is_simplex, degree,
                            even_nodes(mesh_.dimension, block_.is_simplex, degree));
  for (const Eigen::Vector3d& point : points) {
    shape_values_.push_back(shape.values(point));
    shape_gradients_.push_back(shape.gradients(point));
    values_.push_back(basis.values(point));
    gradients_.push_back(basis.gradients(point));
  }
}

NodeVectors ElementRule::nodes_of(std::size_t element) const {
  const auto numbers = block_.nodes_of(element);
  NodeVectors nodes(3, numbers.size());
  for (Index i = 0; i < nodes.cols(); ++i) nodes.col(i) = mesh_.nodes[numbers[i]];
  return nodes;
}

Eigen::Matrix3d ElementRule::jacobian_at(const NodeVectors& nodes, std::size_t q) const {
  Eigen::Matrix3d jacobian = Eigen::Matrix3d::Zero();
  for (Index i = 1; i < nodes.cols(); ++i)
    jacobian += (nodes.col(i) - nodes.col(0)) * shape_gradients_[q].col(i).transpose();
  if (mesh_.dimension == 2) jacobian(2, 2) = 1;
  return jacobian;
}

double ElementRule::volume(const NodeVectors& nodes, std::size_t q) const {
  return weights_[q] * jacobian_at(nodes, q).determinant();
}

ElementRule::Sample ElementRule::sample(const NodeVectors& nodes, std::size_t q) const {
  const Eigen::Matrix3d jacobian = jacobian_at(nodes, q);
  const Eigen::Matrix3d inverse = jacobian.inverse().transpose();
  return {inverse.lazyProduct(gradients_[q]), weights_[q] * jacobian.determinant()};
}

}  // namespace fem
