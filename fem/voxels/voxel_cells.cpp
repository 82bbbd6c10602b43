#include "fem/voxels/voxel_cells.hpp"

#include <limits>
#include <stdexcept>

namespace fem {

VoxelCells::VoxelCells(const VoxelGrid& image, const Conductivities& phases,
                       const std::vector<bool>& left_out)
    : grid(image),
      counts{grid.size[0], grid.size[1], grid.own_layers()},
      strides{1, counts[0] + 2, (counts[0] + 2) * (counts[1] + 2)} {
  const Index places = strides[2] * (counts[2] + 2);
  if (places > std::numeric_limits<int>::max() / 2)
    throw std::runtime_error("two bounds allow 1e9 voxels on each rank; use more ranks");
  cell.assign(places, none);
  phase.resize(places);
  std::vector<bool> is_void;
  for (const Eigen::Matrix3d& k : phases) is_void.push_back(k.trace() == 0);

  // Layers travel as their voxels' phases, with `none` for a void.
  Vector layer(counts[0] * counts[1]);
  Vector bottom;
  for (Index z = 0, conducting = 0; z < counts[2]; ++z) {
    for (Index i = 0; i < layer.size(); ++i) {
      const int own_phase = grid.phases[z * layer.size() + i];
      const bool is_out = is_void[own_phase] || (!left_out.empty() && left_out[conducting++]);
      layer[i] = is_out ? none : own_phase;
    }
    fill_layer(z, layer, own);
    if (z == 0) bottom = layer;
  }
  bottom_cells_ = (bottom.array() != none).count();
  top_cells_ = (layer.array() != none).count();
  const Communicator& ranks = grid.communicator;
  const Vector below = ranks.shifted(layer, 1);
  const Vector above = ranks.shifted(bottom, -1);
  inside = own;
  if (wraps(2) || ranks.rank() > 0) fill_layer(-1, below, inside);
  first_above_ = inside;
  if (wraps(2) || ranks.rank() + 1 < ranks.size()) fill_layer(counts[2], above, inside);
  fill_margins();
}

void VoxelCells::fill_layer(Index z, const Vector& phases, int& next) {
  for_each_point({counts[0], counts[1], 1}, [&](const std::array<Index, 3>& at) {
    const double value = phases[at[0] + counts[0] * at[1]];
    if (value == none) return;
    cell[place_of({at[0], at[1], z})] = next++;
    phase[place_of({at[0], at[1], z})] = static_cast<std::uint16_t>(value);
  });
}

void VoxelCells::fill_margins() {
  total = inside;
  for (int axis = 0; axis < 3; ++axis) {
    std::array<Index, 3> face{counts[0] + 2, counts[1] + 2, counts[2] + 2};
    face[axis] = 1;
    const Index step = strides[axis];
    for_each_point(face, [&](const std::array<Index, 3>& at) {
      const Index low = at[0] + at[1] * strides[1] + at[2] * strides[2];
      const Index high = low + (counts[axis] + 1) * step;
      if (axis < 2 && wraps(axis)) {
        for (const auto& [margin, image] : {std::pair(low, high - step), {high, low + step}}) {
          cell[margin] = cell[image];
          phase[margin] = phase[image];
        }
      } else if (!wraps(axis)) {
        const int rank = grid.communicator.rank();
        if (conducts(low + step) && (axis < 2 || rank == 0)) cell[low] = total++;
        if (conducts(high - step) && (axis < 2 || rank + 1 == grid.communicator.size()))
          cell[high] = total++;
      }
    });
  }
}

void VoxelCells::share(Vector& values) const {
  const Vector below = grid.communicator.shifted(values.segment(own - top_cells_, top_cells_), 1);
  const Vector above = grid.communicator.shifted(values.head(bottom_cells_), -1);
  values.segment(own, first_above_ - own) = below.head(first_above_ - own);
  values.segment(first_above_, inside - first_above_) = above.head(inside - first_above_);
}

}  // namespace fem
