#pragma once

#include <vector>

#include "fem/numerics/matrix.hpp"
#include "fem/unstructured/mesh.hpp"

namespace fem {

using Points = std::vector<Eigen::Vector3d>;

/// Matrices of one element, which need no heap: a row or column for each of up to 64 nodes.
using NodeVectors = Eigen::Matrix<double, 3, Eigen::Dynamic, Eigen::ColMajor, 3, 64>;

/// The Lagrange functions of given nodes in the unit simplex or cube, as combinations of products
/// of those on a line. Too few nodes for a cube of order 2 mean the serendipity element.
class LagrangeBasis {
 public:
  LagrangeBasis(int dimension, bool is_simplex, int order, const Points& nodes);

  [[nodiscard]] Vector values(const Eigen::Vector3d& point) const;
  [[nodiscard]] NodeVectors gradients(const Eigen::Vector3d& point) const;

 private:
  [[nodiscard]] Vector products(const Eigen::Vector3d& point, int derivative_axis) const;

  int order_;
  std::vector<Eigen::Array3i> powers_;
  Matrix to_nodal_;
};

/// Evenly spaced nodes of a degree.
[[nodiscard]] Points even_nodes(int dimension, bool is_simplex, int degree);

/// A block's geometry and a solution's functions at some points of the reference element.
class ElementRule {
 public:
  /// At deal.II's quadrature points for this degree.
  ElementRule(const Mesh& mesh, const Mesh::Block& block, int degree);
  ElementRule(const Mesh& mesh, const Mesh::Block& block, int degree, const Points& points);

  struct Sample {
    NodeVectors gradients;  ///< In space.
    double volume;          ///< Weight times determinant, with its sign.
  };

  [[nodiscard]] std::size_t size() const { return weights_.size(); }
  [[nodiscard]] NodeVectors nodes_of(std::size_t element) const;
  [[nodiscard]] Sample sample(const NodeVectors& nodes, std::size_t q) const;
  /// That of sample(), alone.
  [[nodiscard]] double volume(const NodeVectors& nodes, std::size_t q) const;
  [[nodiscard]] Eigen::Vector3d position(const NodeVectors& nodes, std::size_t q) const {
    return nodes * shape_values_[q];
  }
  [[nodiscard]] const Vector& values(std::size_t q) const { return values_[q]; }

 private:
  [[nodiscard]] Eigen::Matrix3d jacobian_at(const NodeVectors& nodes, std::size_t q) const;

  void tabulate(int degree, const Points& points);

  const Mesh& mesh_;
  const Mesh::Block& block_;
  std::vector<double> weights_;
  std::vector<Vector> shape_values_;
  std::vector<NodeVectors> shape_gradients_;
  std::vector<Vector> values_;
  std::vector<NodeVectors> gradients_;
};

}  // namespace fem
