#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "fem/voxels/voxel_grid.hpp"

namespace fem {

/// The conducting voxels of one rank, numbered as cells, within a margin of one voxel that holds
/// their neighbours: periodic images, cells of the next ranks, or the outside of a bounded image.
/// A "place" is an index into that padded block.
class VoxelCells {
 public:
  static constexpr int none = -1;

  /// `left_out`, if not empty, marks cells of the numbering without it that are to count as void.
  VoxelCells(const VoxelGrid& image, const Conductivities& phases,
             const std::vector<bool>& left_out = {});

  const VoxelGrid& grid;
  std::array<Index, 3> counts;   ///< Of the own voxels.
  std::array<Index, 3> strides;  ///< Between places.
  std::vector<int> cell;         ///< At each place.
  std::vector<std::uint16_t> phase;
  /// The own cells come first, then those of the ranks below and above, up to `inside`. The rest
  /// stand for the outside, one beyond each conducting face of a bounded image.
  int own = 0;
  int inside = 0;
  int total = 0;

  [[nodiscard]] bool wraps(int axis) const {
    return grid.boundary == Boundary::periodic || (grid.is_plane && axis == 1);
  }
  [[nodiscard]] bool conducts(Index place) const {
    return static_cast<unsigned>(cell[place]) < static_cast<unsigned>(inside);
  }
  [[nodiscard]] Index place_of(const std::array<Index, 3>& at) const {
    return (at[0] + 1) + (at[1] + 1) * strides[1] + (at[2] + 1) * strides[2];
  }

  /// Calls visit(place, at) for each own cell in turn.
  template <typename Visit>
  void for_each_cell(const Visit& visit) const {
    for_each_point(counts, [&](const std::array<Index, 3>& at) {
      if (const Index place = place_of(at); cell[place] != none) visit(place, at);
    });
  }

  /// Fills in a vector's values for the cells of the ranks below and above.
  void share(Vector& values) const;

 private:
  void fill_layer(Index z, const Vector& phases, int& next);
  void fill_margins();

  int first_above_ = 0;
  Index bottom_cells_ = 0;
  Index top_cells_ = 0;
};

}  // namespace fem
