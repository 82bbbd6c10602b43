#pragma once

#include "fem/voxels/voxel_grid.hpp"

namespace fem {

/// Bounds on the effective tensor of the voxels, in the grid's axes. For the upper one alone, nodes
/// are not split, as in other FFT solvers. Every rank needs at least one layer, and all must call.
[[nodiscard]] SampleSolution solve_voxels(const VoxelGrid& grid, const Conductivities& phases,
                                          const SampleRequest& request);

}  // namespace fem
