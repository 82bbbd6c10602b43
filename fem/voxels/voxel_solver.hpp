#pragma once

#include "fem/voxels/voxel_grid.hpp"

namespace fem {

/// The effective tensor of trilinear elements on the voxels, along the grid's axes that are
/// `loaded`. Every rank of the communicator needs at least one layer, and all must call this.
[[nodiscard]] SampleSolution solve_voxels(const VoxelGrid& grid, const Conductivities& phases,
                                          std::array<bool, 3> loaded, double tolerance);

}  // namespace fem
