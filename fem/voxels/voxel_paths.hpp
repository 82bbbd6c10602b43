#pragma once

#include <array>
#include <vector>

#include "fem/voxels/voxel_cells.hpp"

namespace fem {

/// Where heat can pass, through the faces of voxels alone.
struct VoxelPaths {
  std::array<bool, 3> percolates{};
  std::vector<bool> is_dead;  ///< Of each own cell: it carries no heat along any of the axes.
};

[[nodiscard]] VoxelPaths find_paths(const VoxelCells& cells, std::array<bool, 3> axes);

}  // namespace fem
