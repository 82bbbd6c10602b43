#pragma once

#include <Eigen/Core>
#include <vector>

namespace fem {

using Points = std::vector<Eigen::Vector3d>;

struct Quadrature {
  Points points;
  std::vector<double> weights;
};

/// deal.II's rule of degree 2 count - 1 or more on the unit simplex or cube, of 1 to 3 dimensions.
/// It has all the symmetries of that shape. For a simplex, `count` is at most 5.
[[nodiscard]] Quadrature quadrature(int dimension, bool is_simplex, int count);

}  // namespace fem
