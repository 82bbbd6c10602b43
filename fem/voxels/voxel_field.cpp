#include "fem/voxels/voxel_field.hpp"

#include "fem/voxels/voxel_temperature.hpp"

namespace fem {

PlainGrid voxel_field(const VoxelGrid& grid, const Conductivities& phases,
                      std::array<int, 3> in_space, int load) {
  using At = std::array<Index, 3>;
  constexpr std::uint8_t vtk_voxel = 11;
  std::array<int, 3> of_grid{};
  for (int axis = 0; axis < 3; ++axis) of_grid[in_space[axis]] = axis;
  const int loaded = of_grid[load];
  const VoxelCells cells(grid, phases);
  VoxelTemperature problem(cells, in_own_unit(phases).first);
  problem.solve(loaded, NetworkMultigrid(problem.edge_network(loaded)), {1e-9, 0.03});

  // Each grid point has a point for each of its nodes, or one if only voids meet there.
  PlainGrid field;
  const SplitNodes& nodes = problem.nodes();
  std::vector<std::int64_t> first(cells.cell.size());
  for_each_point({grid.size[0] + 1, grid.size[1] + 1, grid.size[2] + 1}, [&](const At& at) {
    const auto position = [&](int axis) {
      return static_cast<float>(static_cast<double>(at[axis]) * grid.spacing[axis] * grid.unit);
    };
    first[cells.place_of(at)] = std::ssize(field.temperature);
    const int count = voxel_groups()[nodes.voxels_at(cells.place_of(at))].count;
    for (int group = 0; group < std::max(1, count); ++group) {
      for (const int axis : of_grid) field.points.push_back(position(axis));
      field.temperature.push_back(position(loaded));
    }
  });
  std::vector<bool> has_fluctuation(field.temperature.size());
  for_each_point(grid.size, [&](const At& voxel) {
    const Index place = cells.place_of(voxel);
    const auto w = cells.conducts(place) ? problem.corner_values(place) : std::array<double, 8>{};
    for (unsigned corner = 0; corner < 8; ++corner) {
      unsigned bits = 0;
      Index at = place;
      for (int axis = 0; axis < 3; ++axis) {
        bits |= (corner >> in_space[axis] & 1U) << axis;
        at += (bits >> axis & 1U) * cells.strides[axis];
      }
      const std::int64_t point = first[at] + voxel_groups()[nodes.voxels_at(at)].of_voxel[7 - bits];
      field.connectivity.push_back(point);
      if (!cells.conducts(place) || has_fluctuation[point]) continue;
      field.temperature[point] += static_cast<float>(w[bits] * grid.unit);
      has_fluctuation[point] = true;
    }
    field.phase.push_back(grid.phases[field.phase.size()]);
    const Eigen::Vector3d flux =
        -phases[field.phase.back()] * (Eigen::Vector3d::Unit(loaded) + problem.gradient(w));
    for (const int axis : of_grid) field.flux.push_back(static_cast<float>(flux[axis]));
    field.close_cell(vtk_voxel);
  });
  return field;
}

}  // namespace fem
