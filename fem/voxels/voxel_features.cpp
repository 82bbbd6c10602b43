#include "fem/voxels/voxel_features.hpp"

#include <algorithm>

#include "fem/voxels/split_nodes.hpp"

namespace fem {

VoxelFeatures features_of(const VoxelGrid& grid, const Conductivities& phases) {
  const Conductivities good = good_conductors(phases);
  const VoxelCells cells(grid, good);
  double on_surface = 0;
  cells.for_each_cell([&](Index place, const std::array<Index, 3>& /*at*/) {
    const auto borders = [&](Index step) {
      return cells.cell[place - step] == VoxelCells::none ||
             cells.cell[place + step] == VoxelCells::none;
    };
    on_surface += std::ranges::any_of(cells.strides, borders) ? 1 : 0;
  });
  // Between voids the nodes are split, so such contacts cost nothing.
  double contacts = 0;
  if (good != phases) {
    const SplitNodes nodes(cells);
    for_each_point(nodes.counts(), [&](const std::array<Index, 3>& at) {
      contacts += voxel_groups()[nodes.voxels_at(cells.place_of(at))].count > 1 ? 1 : 0;
    });
  }
  const Communicator& ranks = grid.communicator;
  return {ranks.sum(contacts), ranks.sum(on_surface) / std::max(1.0, ranks.sum(cells.own))};
}

}  // namespace fem
