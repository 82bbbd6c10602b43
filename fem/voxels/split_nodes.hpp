#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "fem/voxels/voxel_cells.hpp"

namespace fem {

/// The eight voxels around a grid point, as bits: x fastest, 1 for the side above the point.
struct VoxelGroups {
  std::array<std::uint8_t, 8> of_voxel;  ///< Voxels that are joined through faces have one group.
  std::uint8_t count;
};

/// For each set of conducting voxels.
[[nodiscard]] const std::array<VoxelGroups, 256>& voxel_groups();

/// The nodes of trilinear elements: at each grid point, one for each group of the voxels around it.
/// A temperature on them is continuous across every face between conductors, which is all that an
/// upper bound needs, and no heat passes through an edge or a corner.
///
/// A point has the place of the voxel above it on all axes.
class SplitNodes {
 public:
  explicit SplitNodes(const VoxelCells& cells);

  int own = 0;
  int total = 0;  ///< With the bottom nodes of the rank above.

  [[nodiscard]] unsigned voxels_at(Index point) const { return voxels_[point]; }
  /// The node that one of those voxels has there.
  [[nodiscard]] int node(Index point, unsigned voxel) const {
    return first_[point] + groups_[voxels_[point]].of_voxel[voxel];
  }
  [[nodiscard]] Index place_of(Index point, unsigned voxel) const {
    return point - offsets_[7 - voxel];
  }
  /// A cell's node at a corner, whose bits are its coordinates.
  [[nodiscard]] int corner(Index place, unsigned bits) const {
    return node(place + offsets_[bits], 7 - bits);
  }

  /// The own points along each axis.
  [[nodiscard]] std::array<Index, 3> counts() const;

  /// Fills in the values of the nodes of the rank above.
  void fetch(Vector& values) const;
  /// Adds the forces on those to their owner's.
  void deliver(Vector& forces) const;

 private:
  const VoxelCells& cells_;
  const VoxelGroups* groups_ = voxel_groups().data();
  std::array<Index, 8> offsets_{};
  std::vector<int> first_;
  std::vector<std::uint8_t> voxels_;
  Index bottom_nodes_ = 0;
};

}  // namespace fem
