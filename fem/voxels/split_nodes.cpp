#include "fem/voxels/split_nodes.hpp"

#include "fem/numerics/disjoint_sets.hpp"

namespace fem {
namespace {

VoxelGroups group_voxels(unsigned conducting) {
  const auto conducts = [&](unsigned voxel) { return (conducting >> voxel & 1U) != 0; };
  DisjointSets sets(8);
  for (unsigned voxel = 0; voxel < 8; ++voxel) {
    for (const unsigned side : {1U, 2U, 4U}) {
      if (conducts(voxel) && conducts(voxel ^ side)) sets.union_set(voxel, voxel ^ side);
    }
  }
  VoxelGroups groups{};
  for (unsigned voxel = 0; voxel < 8; ++voxel) {
    if (!conducts(voxel)) continue;
    unsigned first = 0;
    while (sets.find_set(first) != sets.find_set(voxel)) ++first;
    groups.of_voxel[voxel] = first == voxel ? groups.count++ : groups.of_voxel[first];
  }
  return groups;
}

}  // namespace

const std::array<VoxelGroups, 256>& voxel_groups() {
  static const auto table = [] {
    std::array<VoxelGroups, 256> all{};
    for (unsigned conducting = 0; conducting < all.size(); ++conducting)
      all[conducting] = group_voxels(conducting);
    return all;
  }();
  return table;
}

SplitNodes::SplitNodes(const VoxelCells& cells)
    : cells_(cells), first_(cells.cell.size()), voxels_(cells.cell.size()) {
  for (unsigned bits = 0; bits < 8; ++bits) {
    for (unsigned axis = 0; axis < 3; ++axis)
      offsets_[bits] += (bits >> axis & 1U) * cells.strides[axis];
  }
  const std::array<Index, 3> owned = counts();
  const auto& [nx, ny, nz] = cells.counts;
  for_each_point({nx + 1, ny + 1, nz + 1}, [&](const std::array<Index, 3>& at) {
    const Index point = cells.place_of(at);
    unsigned conducting = 0;
    for (unsigned voxel = 0; voxel < 8; ++voxel)
      conducting |= static_cast<unsigned>(cells.conducts(place_of(point, voxel))) << voxel;
    voxels_[point] = conducting;
    if (at[0] == owned[0] || at[1] == owned[1]) {
      first_[point] = first_[cells.place_of({at[0] % owned[0], at[1] % owned[1], at[2]})];
      return;
    }
    first_[point] = total;
    total += groups_[conducting].count;
    if (at[2] < owned[2]) own = total;
    if (at[2] == 0) bottom_nodes_ = total;
  });
}

std::array<Index, 3> SplitNodes::counts() const {
  return {cells_.counts[0] + (cells_.wraps(0) ? 0 : 1),
          cells_.counts[1] + (cells_.wraps(1) ? 0 : 1), cells_.grid.own_planes()};
}

void SplitNodes::fetch(Vector& values) const {
  values.segment(own, total - own) =
      cells_.grid.communicator.shifted(values.head(bottom_nodes_), -1).head(total - own);
}

void SplitNodes::deliver(Vector& forces) const {
  const Vector from_below = cells_.grid.communicator.shifted(forces.segment(own, total - own), 1);
  forces.head(from_below.size()) += from_below;
}

}  // namespace fem
