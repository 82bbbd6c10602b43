#include "fem/voxels/voxel_operator.hpp"

#include <array>

namespace fem {
namespace {

/// Of the four nodes at one x: their sum, and their differences along y, z, and both.
struct Column {
  double sum;
  double y;
  double z;
  double yz;
};

template <typename Number>
using Rows = std::array<Number*, 4>;  // y fastest.

Column gather(const Rows<const double>& rows, Index x) {
  const double low_sum = rows[1][x] + rows[0][x];
  const double low_step = rows[1][x] - rows[0][x];
  const double high_sum = rows[3][x] + rows[2][x];
  const double high_step = rows[3][x] - rows[2][x];
  return {high_sum + low_sum, high_step + low_step, high_sum - low_sum, high_step - low_step};
}

void scatter(const Column& force, const Rows<double>& rows, Index x) {
  rows[0][x] += (force.sum - force.z) - (force.y - force.yz);
  rows[1][x] += (force.sum - force.z) + (force.y - force.yz);
  rows[2][x] += (force.sum + force.z) - (force.y + force.yz);
  rows[3][x] += (force.sum + force.z) + (force.y + force.yz);
}

struct Line {
  const std::uint16_t* phases;
  Index voxels;
  Index last_node;
  Rows<const double> values;
  Rows<double> forces;
};

/// `rise` is what the mean gradient adds to the three linear modes.
template <bool IsLoaded>
VoxelOperator::Means apply_line(const Line& line,
                                const std::vector<VoxelOperator::Stiffness>& stiffness,
                                const Eigen::Vector3d& rise) {
  VoxelOperator::Means sums;
  Column left = gather(line.values, 0);
  Column carried{};
  for (Index x = 0; x < line.voxels; ++x) {
    const Column right = gather(line.values, x + 1 < line.voxels ? x + 1 : line.last_node);
    const VoxelOperator::Stiffness& k = stiffness[line.phases[x]];
    const double gx = right.sum - left.sum + (IsLoaded ? rise[0] : 0);
    const double gy = right.y + left.y + (IsLoaded ? rise[1] : 0);
    const double gz = right.z + left.z + (IsLoaded ? rise[2] : 0);
    const double yz = right.yz + left.yz;
    const double xz = right.z - left.z;
    const double xy = right.y - left.y;
    const double xyz = right.yz - left.yz;

    double fx = k.linear(0, 0) * gx;
    double fy = k.linear(1, 1) * gy;
    double fz = k.linear(2, 2) * gz;
    double fyz = k.bilinear[0] * yz;
    double fxz = k.bilinear[1] * xz;
    double fxy = k.bilinear[2] * xy;
    const double fxyz = k.trilinear * xyz;
    if (!k.is_diagonal) {
      fx += k.linear(0, 1) * gy + k.linear(0, 2) * gz;
      fy += k.linear(0, 1) * gx + k.linear(1, 2) * gz;
      fz += k.linear(0, 2) * gx + k.linear(1, 2) * gy;
      fyz += (k.linear(0, 1) * xz + k.linear(0, 2) * xy) / 3;
      fxz += (k.linear(0, 1) * yz + k.linear(1, 2) * xy) / 3;
      fxy += (k.linear(0, 2) * yz + k.linear(1, 2) * xz) / 3;
    }
    if constexpr (IsLoaded) {
      sums.energy += fx * gx + fy * gy + fz * gz + fyz * yz + fxz * xz + fxy * xy + fxyz * xyz;
      sums.flux += Eigen::Vector3d(fx, fy, fz);
    }
    scatter({carried.sum - fx, carried.y + fy - fxy, carried.z + fz - fxz, carried.yz + fyz - fxyz},
            line.forces, x);
    carried = {fx, fy + fxy, fz + fxz, fyz + fxyz};
    left = right;
  }
  scatter(carried, line.forces, line.last_node);
  return sums;
}

}  // namespace

VoxelOperator::VoxelOperator(const VoxelGrid& grid, const Conductivities& phases) : grid_(grid) {
  const Eigen::Vector3d inverse = Eigen::Vector3d(grid.spacing.data()).cwiseInverse() / 4;
  for (const Eigen::Matrix3d& k : phases) {
    const Eigen::Matrix3d linear =
        inverse.asDiagonal() * k * inverse.asDiagonal() / grid.voxel_count();
    const Eigen::Vector3d own = linear.diagonal();
    const Eigen::Vector3d others(own[1] + own[2], own[0] + own[2], own[0] + own[1]);
    stiffness_.push_back(
        {linear, others / 3, own.sum() / 9, k(0, 1) == 0 && k(0, 2) == 0 && k(1, 2) == 0});
  }
}

VoxelOperator::Means VoxelOperator::apply(Matrix& w, const Eigen::Vector3d& gradient,
                                          Matrix& forces) const {
  const auto plane = [&](Matrix& vector, Index z) {
    return std::span(vector.col(z).data(), grid_.plane_size());
  };
  const Index top = grid_.own_planes();
  grid_.communicator.pass(plane(w, 0), plane(w, top), -1);
  const Eigen::Vector3d scale = 4 * Eigen::Vector3d(grid_.spacing.data());
  const Eigen::Vector3d rise = scale.cwiseProduct(gradient);
  const bool is_loaded = !gradient.isZero();

  Means means;
  forces.col(0).setZero();
  for (Index z = 0; z < top; ++z) {
    forces.col(z + 1).setZero();
    Means of_layer;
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
      const Means sums = is_loaded ? apply_line<true>(line, stiffness_, rise)
                                   : apply_line<false>(line, stiffness_, rise);
      of_layer = {of_layer.energy + sums.energy, of_layer.flux + sums.flux};
    }
    means = {means.energy + of_layer.energy, means.flux + of_layer.flux};
  }
  Vector from_below(grid_.plane_size());
  grid_.communicator.pass(plane(forces, top), {from_below.data(), plane(forces, top).size()}, 1);
  forces.col(0).head(from_below.size()) += from_below;
  if (!is_loaded) return means;

  means.energy = grid_.communicator.sum(means.energy);
  for (int axis = 0; axis < 3; ++axis)
    means.flux[axis] = scale[axis] * grid_.communicator.sum(means.flux[axis]);
  return means;
}

}  // namespace fem
