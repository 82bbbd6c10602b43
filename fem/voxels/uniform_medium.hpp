#pragma once

#include "fem/voxels/plane_transform.hpp"

namespace fem {

/// The inverse of the stiffness of a uniform medium, as a preconditioner.
///
/// After a PlaneTransform, each wave obeys a tridiagonal system along axis 2, whose Green's
/// function is gain * ratio^distance. Two recursions apply it, and slabs need only exchange what
/// crosses their ends: two planes, where a 3D transform would exchange the whole image twice.
class UniformMedium {
 public:
  /// `conductivity` is the medium's diagonal; `load` as for PlaneTransform.
  UniformMedium(const VoxelGrid& grid, const Eigen::Vector3d& conductivity, int load);

  /// `values` = M^-1 `forces`.
  void solve(const Matrix& forces, Matrix& values);

 private:
  /// Turns what leaves each slab upwards and downwards into what enters it from below and above.
  void exchange(Eigen::ArrayXd& upwards, Eigen::ArrayXd& downwards) const;

  const VoxelGrid& grid_;
  int load_;
  PlaneTransform transform_;
  Eigen::ArrayXd ratio_;
  Eigen::ArrayXd gain_;
  Index chunk_;      // The waves whose exchange one rank works out.
  Matrix crossing_;  // ratio^planes of each slab (row), for this rank's chunk.
  Vector end_to_end_;
};

}  // namespace fem
