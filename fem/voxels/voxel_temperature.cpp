#include "fem/voxels/voxel_temperature.hpp"

#include "fem/sample/spread_energy.hpp"

namespace fem {
namespace {

/// Builds the edge network, one node after another.
class EdgeNetwork {
 public:
  EdgeNetwork(const VoxelCells& cells, const SplitNodes& nodes,
              const std::vector<VoxelStiffness>& stiffness, int load)
      : cells_(cells),
        nodes_(nodes),
        load_(load),
        owned_(nodes.counts()),
        first_plane_(cells.grid.first_plane(cells.grid.communicator.rank())) {
    for (const VoxelStiffness& k : stiffness)
      quarters_.emplace_back((4 * k.linear.diagonal()).cast<float>());
    network.communicator = cells.grid.communicator;
    network.starts.reserve(nodes.own + 1);
    network.links.reserve(3 * static_cast<std::size_t>(nodes.own) + cells.strides[2]);
    const auto& groups = voxel_groups();
    for_each_point(owned_, [&](const std::array<Index, 3>& at) {
      const Index point = cells.place_of(at);
      for (int group = 0; group < groups[nodes.voxels_at(point)].count; ++group) {
        if (!is_electrode(at, 0, 0)) add_links(at, point);
        network.close_node();
      }
    });
    network.connect();
  }

  Network network;

 private:
  /// Whether the point `step` on along `axis` is.
  [[nodiscard]] bool is_electrode(const std::array<Index, 3>& at, int axis, int step) const {
    const Index along = at[load_] + (load_ == 2 ? first_plane_ : 0) + (axis == load_ ? step : 0);
    return !cells_.wraps(load_) && (along == 0 || along == cells_.grid.size[load_]);
  }

  void add_links(const std::array<Index, 3>& at, Index point) {
    const int node = network.size();
    for (int axis = 0; axis < 3; ++axis) {
      if (cells_.wraps(axis) && cells_.grid.size[axis] == 1) continue;
      for (const int step : {-1, 1}) {
        if (is_electrode(at, axis, step)) {
          along_edge(point, axis, step, [&](int /*other*/, float g) {
            network.grounds.push_back({node, g});
          });
        } else if (step == -1 ? at[axis] > 0 : axis < 2 && at[axis] + 1 == owned_[axis]) {
          along_edge(point, axis, step, [&](int other, float g) {
            network.links.push_back({other, g});
          });
        } else if (step == 1 && at[axis] + 1 == owned_[axis]) {
          along_edge(point, axis, step, [&](int other, float g) {
            network.upwards.push_back({node, other - nodes_.own, g});
          });
        }
      }
    }
  }

  /// Calls add(other node, conductance) for the current node's voxels along one edge.
  template <typename Add>
  void along_edge(Index point, int axis, int step, const Add& add) const {
    const unsigned side = 1U << static_cast<unsigned>(axis);
    Network::Link link{-1, 0};
    for (unsigned voxel = 0; voxel < 8; ++voxel) {
      if (((voxel & side) != 0) != (step == 1) || (nodes_.voxels_at(point) >> voxel & 1U) == 0 ||
          nodes_.node(point, voxel) != network.size()) {
        continue;
      }
      const int other = nodes_.node(point + step * cells_.strides[axis], voxel ^ side);
      if (link.node >= 0 && link.node != other) add(link.node, std::exchange(link.conductance, 0));
      link = {other,
              link.conductance + quarters_[cells_.phase[nodes_.place_of(point, voxel)]][axis]};
    }
    if (link.node >= 0) add(link.node, link.conductance);
  }

  const VoxelCells& cells_;
  const SplitNodes& nodes_;
  int load_;
  std::array<Index, 3> owned_;
  Index first_plane_;
  std::vector<Eigen::Vector3f> quarters_;  // Of a voxel's conductance along each axis.
};

}  // namespace

VoxelTemperature::VoxelTemperature(const VoxelCells& cells, const Conductivities& phases)
    : cells_(cells), nodes_(cells) {
  for (const Eigen::Matrix3d& k : phases) stiffness_.emplace_back(cells.grid, k);
}

Network VoxelTemperature::edge_network(int axis) const {
  return std::move(EdgeNetwork(cells_, nodes_, stiffness_, axis).network);
}

template <bool IsLoaded>
VoxelMeans VoxelTemperature::apply(Vector& w, const Eigen::Vector3d& rise, Vector& forces) const {
  using Nodes = std::array<int, 4>;
  const auto side = [&](Index place, unsigned x) {
    return Nodes{nodes_.corner(place, x), nodes_.corner(place, x + 2), nodes_.corner(place, x + 4),
                 nodes_.corner(place, x + 6)};
  };
  const auto gather = [&](const Nodes& n) {
    return NodeColumn::of(w[n[0]], w[n[1]], w[n[2]], w[n[3]]);
  };
  const auto scatter = [&](const NodeColumn& force, const Nodes& n) {
    force.add_to(forces[n[0]], forces[n[1]], forces[n[2]], forces[n[3]]);
  };
  // Along a run of cells, the right nodes of each are the left ones of the next.
  const auto apply_run = [&](Index& place, Index end, VoxelMeans& sums) {
    Nodes left = side(place, 0);
    NodeColumn values = gather(left);
    NodeColumn carried{};
    for (; place < end && cells_.cell[place] != VoxelCells::none; ++place) {
      const Nodes right = side(place, 1);
      const NodeColumn next = gather(right);
      scatter(stiffness_[cells_.phase[place]].apply<IsLoaded>(values, next, rise, carried, sums),
              left);
      left = right;
      values = next;
    }
    scatter(carried, left);
  };
  nodes_.fetch(w);
  forces.setZero();
  VoxelMeans means;
  for (Index z = 0; z < cells_.counts[2]; ++z) {
    VoxelMeans of_layer;
    for (Index y = 0; y < cells_.counts[1]; ++y) {
      VoxelMeans of_row;
      const Index end = cells_.place_of({cells_.counts[0], y, z});
      for (Index place = end - cells_.counts[0]; place < end; ++place) {
        if (cells_.cell[place] != VoxelCells::none) apply_run(place, end, of_row);
      }
      of_layer += of_row;
    }
    means += of_layer;
  }
  nodes_.deliver(forces);
  return means;
}

TrialField VoxelTemperature::solve(int axis, const NetworkMultigrid& multigrid,
                                   const IterationLimits& limits) {
  const VoxelGrid& grid = cells_.grid;
  axis_ = axis;
  if (fluctuations_[axis].size() == 0) fluctuations_[axis].setZero(nodes_.total);
  const Eigen::Vector3d rise = 4 * grid.spacing[axis] * Eigen::Vector3d::Unit(axis);
  VoxelMeans means;
  const SpreadEnergy energy{grid.communicator, nodes_.own,
                            [&](Vector& w, Vector& r) {
                              means = apply<true>(w, rise, r).total(grid);
                              r *= -1;
                              return means.energy;
                            },
                            [&](Vector& x, Vector& product) { apply<false>(x, rise, product); },
                            [&](const Vector& r, Vector& z) { multigrid.precondition(r, z); }};
  Vector residual;
  TrialField field{energy.minimise(fluctuations_[axis], residual, limits)};
  field.energies[axis] = means.energy;
  for (int other = 0; other < axis; ++other) {
    if (grid.communicator.sum(static_cast<double>(fluctuations_[other].size())) == 0) continue;
    field.energies[other] = means.flux[other] - energy.dot(residual, fluctuations_[other]);
  }
  return field;
}

std::array<double, 8> VoxelTemperature::corner_values(Index place) const {
  std::array<double, 8> values{};
  for (unsigned bits = 0; bits < 8; ++bits)
    values[bits] = fluctuations_[axis_][nodes_.corner(place, bits)];
  return values;
}

Eigen::Vector3d VoxelTemperature::gradient(const std::array<double, 8>& values) const {
  const auto& v = values;
  const NodeColumn left = NodeColumn::of(v[0], v[2], v[4], v[6]);
  const NodeColumn right = NodeColumn::of(v[1], v[3], v[5], v[7]);
  return Eigen::Array3d(right.sum - left.sum, right.y + left.y, right.z + left.z) /
         (4 * Eigen::Array3d(cells_.grid.spacing.data()));
}

}  // namespace fem
