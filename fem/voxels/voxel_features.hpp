#pragma once

#include "fem/voxels/voxel_grid.hpp"

namespace fem {

/// What keeps an image's bounds apart. See good_conductors.
struct VoxelFeatures {
  double corner_contacts;  ///< Grid points where good conductors meet without a common face.
  double surface_share;    ///< Of the good conductors' voxels, those that touch a poor one.
};

/// All ranks must call.
[[nodiscard]] VoxelFeatures features_of(const VoxelGrid& grid, const Conductivities& phases);

}  // namespace fem
