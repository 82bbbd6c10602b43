#pragma once

#include <Eigen/Core>
#include <cstdint>
#include <utility>
#include <vector>

// What the solvers for users' own cells, on voxels and on meshes, have in common.
namespace fem {

enum class Boundary {
  periodic,
  insulated,  ///< A potential difference across the sample, with sealed sides.
};

/// Each is symmetric positive definite, or zero. In 2D the solvers read the first two axes.
using Conductivities = std::vector<Eigen::Matrix3d>;

/// The least and the greatest principal value of the phases that conduct; inf and 0 if none does.
[[nodiscard]] std::pair<double, double> principal_range(const Conductivities& phases);

struct SampleSolution {
  /// With insulated sides each direction is its own experiment, so only the diagonal is set.
  /// It is 0 along an axis that no conducting path runs along.
  Eigen::Matrix3d tensor = Eigen::Matrix3d::Zero();

  /// Of each diagonal entry, relative, from stopping the iteration; not the grid's own error.
  double solver_error = 0;
  int iterations = 0;
  std::int64_t unknowns = 0;
};

}  // namespace fem
