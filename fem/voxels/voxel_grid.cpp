#include "fem/voxels/voxel_grid.hpp"

namespace fem {

VoxelGrid refined(const VoxelGrid& grid, int parts) {
  VoxelGrid fine{grid.size, grid.spacing, grid.boundary, grid.communicator,
                 {},        grid.cuts,    grid.is_plane, grid.unit};
  std::array<Index, 3> factor{};
  for (int axis = 0; axis < 3; ++axis) {
    factor[axis] = grid.is_plane && axis == 1 ? 1 : parts;
    fine.size[axis] *= factor[axis];
    fine.spacing[axis] /= static_cast<double>(factor[axis]);
  }
  fine.cuts *= factor[2];
  for_each_point(
      {fine.size[0], fine.size[1], fine.own_layers()}, [&](const std::array<Index, 3>& at) {
        fine.phases.push_back(
            grid.phases[at[0] / factor[0] +
                        grid.size[0] * (at[1] / factor[1] + grid.size[1] * (at[2] / factor[2]))]);
      });
  return fine;
}

}  // namespace fem
