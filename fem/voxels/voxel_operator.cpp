#include "fem/voxels/voxel_operator.hpp"

#include <array>

namespace fem {
namespace {

template <typename Number>
using Rows = std::array<Number*, 4>;  // y fastest.

struct Line {
  const std::uint16_t* phases;
  Index voxels;
  Index last_node;
  Rows<const double> values;
  Rows<double> forces;
};

template <bool IsLoaded>
VoxelMeans apply_line(const Line& line, const std::vector<VoxelStiffness>& stiffness,
                      const Eigen::Vector3d& rise) {
  const auto gather = [v = line.values](Index x) {
    return NodeColumn::of(v[0][x], v[1][x], v[2][x], v[3][x]);
  };
  const auto scatter = [f = line.forces](const NodeColumn& force, Index x) {
    force.add_to(f[0][x], f[1][x], f[2][x], f[3][x]);
  };
  VoxelMeans sums;
  NodeColumn left = gather(0);
  NodeColumn carried{};
  for (Index x = 0; x < line.voxels; ++x) {
    const NodeColumn right = gather(x + 1 < line.voxels ? x + 1 : line.last_node);
    scatter(stiffness[line.phases[x]].apply<IsLoaded>(left, right, rise, carried, sums), x);
    left = right;
  }
  scatter(carried, line.last_node);
  return sums;
}

}  // namespace

VoxelOperator::VoxelOperator(const VoxelGrid& grid, const Conductivities& phases) : grid_(grid) {
  for (const Eigen::Matrix3d& k : phases) stiffness_.emplace_back(grid, k);
}

VoxelMeans VoxelOperator::apply(Matrix& w, const Eigen::Vector3d& gradient, Matrix& forces) const {
  const auto plane = [&](Matrix& vector, Index z) {
    return std::span(vector.col(z).data(), grid_.plane_size());
  };
  const Index top = grid_.own_planes();
  grid_.communicator.pass(plane(w, 0), plane(w, top), -1);
  const Eigen::Vector3d scale = 4 * Eigen::Vector3d(grid_.spacing.data());
  const Eigen::Vector3d rise = scale.cwiseProduct(gradient);
  const bool is_loaded = !gradient.isZero();

  VoxelMeans means;
  forces.col(0).setZero();
  for (Index z = 0; z < top; ++z) {
    forces.col(z + 1).setZero();
    VoxelMeans of_layer;
    for (Index y = 0; y < grid_.size[1] && z < grid_.own_layers(); ++y) {
      Line line{&grid_.phases[(z * grid_.size[1] + y) * grid_.size[0]],
                grid_.size[0],
                grid_.size[0] % grid_.nodes(0),
                {},
                {}};
      for (int row = 0; row < 4; ++row) {
        const Index start = (y + row % 2) % grid_.nodes(1) * grid_.nodes(0);
        line.values[row] = &w(start, z + row / 2);
        line.forces[row] = &forces(start, z + row / 2);
      }
      of_layer += is_loaded ? apply_line<true>(line, stiffness_, rise)
                            : apply_line<false>(line, stiffness_, rise);
    }
    means += of_layer;
  }
  Vector from_below(grid_.plane_size());
  grid_.communicator.pass(plane(forces, top), {from_below.data(), plane(forces, top).size()}, 1);
  forces.col(0).head(from_below.size()) += from_below;
  return is_loaded ? means.total(grid_) : means;
}

}  // namespace fem
