#pragma once

#include "fem/field/plain_grid.hpp"
#include "fem/voxels/voxel_grid.hpp"

namespace fem {

/// The effective tensor of trilinear elements on the voxels, along the grid's axes that are
/// `loaded`. Every member of the team needs at least one layer, and all must call this.
[[nodiscard]] SampleSolution solve_voxels(const VoxelGrid& grid, const Conductivities& phases,
                                          std::array<bool, 3> loaded, double tolerance);

/// Temperature and heat flux for a mean gradient of 1 along the axis `load`
/// of space, where the grid's axis a is axis
/// in_space[a] of space. For a grid that one process holds.
[[nodiscard]] PlainGrid voxel_field(const VoxelGrid& grid, const Conductivities& phases,
                                    std::array<int, 3> in_space, int load);

/// Each voxel cut in two along the `loaded` axes.
[[nodiscard]] VoxelGrid refined(const VoxelGrid& grid, std::array<bool, 3> loaded);

}  // namespace fem
