#include "fem/voxels/trilinear.hpp"

namespace fem {

VoxelMeans VoxelMeans::total(const VoxelGrid& grid) const {
  VoxelMeans all{grid.communicator.sum(energy)};
  for (int axis = 0; axis < 3; ++axis)
    all.flux[axis] = 4 * grid.spacing[axis] * grid.communicator.sum(flux[axis]);
  return all;
}

VoxelStiffness::VoxelStiffness(const VoxelGrid& grid, const Eigen::Matrix3d& k)
    : is_diagonal(k.isDiagonal(0)) {
  const Eigen::Vector3d inverse = Eigen::Vector3d(grid.spacing.data()).cwiseInverse() / 4;
  linear = inverse.asDiagonal() * k * inverse.asDiagonal() / grid.voxel_count();
  const Eigen::Vector3d own = linear.diagonal();
  bilinear = Eigen::Vector3d(own[1] + own[2], own[0] + own[2], own[0] + own[1]) / 3;
  trilinear = own.sum() / 9;
}

}  // namespace fem
