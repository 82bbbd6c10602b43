#pragma once

#include <Eigen/Core>
#include <array>
#include <cstdint>
#include <vector>

// What the solvers for users' own cells, on voxels and on meshes, have in common.
namespace fem {

enum class Boundary {
  periodic,
  insulated,  ///< A potential difference across the sample, with sealed sides.
};

/// Each is symmetric positive definite, or zero. In 2D the solvers read the first two axes.
using Conductivities = std::vector<Eigen::Matrix3d>;

struct SampleSolution {
  /// With insulated sides each direction is its own experiment, so only the diagonal is set.
  Eigen::Matrix3d tensor = Eigen::Matrix3d::Zero();

  /// Of each diagonal entry, relative, from stopping the iteration; not the grid's own error.
  double solver_error = 0;
  std::array<bool, 3> blocked{};  ///< No conducting path runs along this axis, so k is 0.
  int iterations = 0;
  std::int64_t unknowns = 0;
};

}  // namespace fem
