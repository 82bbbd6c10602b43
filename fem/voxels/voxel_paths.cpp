#include "fem/voxels/voxel_paths.hpp"

#include <set>

#include "fem/numerics/disjoint_sets.hpp"
#include "fem/sample/percolation.hpp"

namespace fem {
namespace {

/// The piece of each cell: those joined within this rank's block, numbered through all ranks.
std::pair<Vector, int> number_pieces(const VoxelCells& cells) {
  DisjointSets sets(cells.own);
  cells.for_each_cell([&](Index place, const std::array<Index, 3>& at) {
    for (int axis = 0; axis < 3; ++axis) {
      const int before = cells.cell[place - cells.strides[axis]];
      if (at[axis] > 0 && before != VoxelCells::none) sets.union_set(cells.cell[place], before);
    }
  });
  Vector pieces = Vector::Constant(cells.inside, -1);
  int count = 0;
  for (int i = 0; i < cells.own; ++i) {
    double& piece = pieces[static_cast<Index>(sets.find_set(i))];
    if (piece < 0) piece = count++;
    pieces[i] = piece;
  }
  const Communicator& ranks = cells.grid.communicator;
  const Vector counts = ranks.gather(Vector::Constant(1, count));
  pieces.array() += counts.head(ranks.rank()).sum();
  cells.share(pieces);
  return {std::move(pieces), static_cast<int>(counts.sum())};
}

std::vector<Contact> contacts_of_all_ranks(const VoxelCells& cells, const Vector& pieces) {
  const Communicator& ranks = cells.grid.communicator;
  std::set<std::array<double, 4>> own;  // Two pieces, an axis, and the shift along it.
  cells.for_each_cell([&](Index place, const std::array<Index, 3>& at) {
    const double piece = pieces[cells.cell[place]];
    for (int axis = 0; axis < 3; ++axis) {
      const auto along = static_cast<double>(axis);
      if (cells.cell[place - cells.strides[axis]] >= cells.inside)
        own.insert({piece, -1, along, -1});
      const int next = cells.cell[place + cells.strides[axis]];
      if (at[axis] + 1 < cells.counts[axis] || next == VoxelCells::none) continue;
      const bool ends_image = axis < 2 || ranks.rank() + 1 == ranks.size();
      own.insert({piece, next < cells.inside ? pieces[next] : -1, along, ends_image ? 1.0 : 0.0});
    }
  });
  std::vector<double> flat;
  for (const auto& entry : own) flat.insert(flat.end(), entry.begin(), entry.end());
  const Vector all = ranks.gather(Vector::Map(flat.data(), std::ssize(flat)));
  std::vector<Contact> contacts;
  for (Index i = 0; i < all.size(); i += 4) {
    contacts.push_back({static_cast<int>(all[i]), static_cast<int>(all[i + 1]), {}});
    contacts.back().shift[static_cast<int>(all[i + 2])] = all[i + 3];
  }
  return contacts;
}

}  // namespace

VoxelPaths find_paths(const VoxelCells& cells, std::array<bool, 3> axes) {
  const auto [pieces, count] = number_pieces(cells);
  const auto crosses = percolation(count, contacts_of_all_ranks(cells, pieces));
  VoxelPaths paths;
  std::vector<bool> is_dead(count, true);
  for (int piece = 0; piece < count; ++piece) {
    for (int axis = 0; axis < 3; ++axis) {
      if (!axes[axis] || !crosses[piece][axis]) continue;
      paths.percolates[axis] = true;
      is_dead[piece] = false;
    }
  }
  for (int i = 0; i < cells.own; ++i) paths.is_dead.push_back(is_dead[static_cast<int>(pieces[i])]);
  return paths;
}

}  // namespace fem
