#pragma once

#include <array>
#include <vector>

#include "fem/numerics/line_basis.hpp"
#include "fem/numerics/matrix.hpp"

namespace fem {

/// Points and weights on the unit square or cube: a product of line rules, first axis fastest.
class Grid {
 public:
  Grid(int dimension, const LineRule& rule) : dimension_(dimension), rules_{rule, rule, rule} {}

  /// The same points on the face where `axis` is `side` (0 or 1), with surface weights.
  [[nodiscard]] Grid face(int axis, int side) const {
    Grid result = *this;
    result.rules_[axis] = {Vector::Constant(1, side), Vector::Ones(1)};
    return result;
  }

  [[nodiscard]] int dimension() const { return dimension_; }
  [[nodiscard]] const Vector& points(int axis) const { return rules_[axis].points; }

  [[nodiscard]] Index size() const {
    Index size = 1;
    for (int axis = 0; axis < dimension_; ++axis) size *= points(axis).size();
    return size;
  }

  struct Point {
    Eigen::Vector3d position = Eigen::Vector3d::Zero();
    double weight = 1;
  };

  [[nodiscard]] Point operator[](Index index) const {
    Point point;
    for (int axis = 0; axis < dimension_; ++axis) {
      const Index count = points(axis).size();
      point.position[axis] = rules_[axis].points[index % count];
      point.weight *= rules_[axis].weights[index % count];
      index /= count;
    }
    return point;
  }

 private:
  int dimension_;
  std::array<LineRule, 3> rules_;
};

/// A cell's map x(r) at one point of a grid. A 2D cell is a prism of height 1.
struct MappedPoint {
  Eigen::Vector3d position;
  Eigen::Matrix3d jacobian;  ///< dx_i / dr_j
  double weight;             ///< The grid's weight, without the determinant.
};

using MappedGrid = std::vector<MappedPoint>;

/// A vector at each point of a grid, one row a point.
using VectorSamples = Eigen::Matrix<double, Eigen::Dynamic, 3>;

}  // namespace fem
