#include "fem/voxels/voxel_field.hpp"

#include "fem/voxels/voxel_problem.hpp"

namespace fem {

PlainGrid voxel_field(const VoxelGrid& grid, const Conductivities& phases,
                      std::array<int, 3> in_space, int load) {
  constexpr std::uint8_t vtk_voxel = 11;
  std::array<int, 3> of_grid{};
  for (int axis = 0; axis < 3; ++axis) of_grid[in_space[axis]] = axis;
  VoxelProblem problem(grid, phases);
  problem.solve(of_grid[load], 1e-9);

  PlainGrid field;
  const std::array counts{grid.size[0] + 1, grid.size[1] + 1, grid.size[2] + 1};
  const auto temperature = [&](const std::array<Index, 3>& at) {
    return static_cast<double>(at[of_grid[load]]) * grid.spacing[of_grid[load]] +
           problem.fluctuation()(at[0] % grid.nodes(0) + grid.nodes(0) * (at[1] % grid.nodes(1)),
                                 at[2] % grid.nodes(2));
  };
  for_each_point(counts, [&](const std::array<Index, 3>& at) {
    for (const int axis : of_grid) {
      field.points.push_back(
          static_cast<float>(static_cast<double>(at[axis]) * grid.spacing[axis]));
    }
    field.temperature.push_back(static_cast<float>(temperature(at)));
  });
  for_each_point(grid.size, [&](const std::array<Index, 3>& voxel) {
    Eigen::Vector3d gradient = Eigen::Vector3d::Zero();
    for (int corner = 0; corner < 8; ++corner) {
      std::array<Index, 3> at = voxel;
      for (int axis = 0; axis < 3; ++axis) at[axis] += corner >> in_space[axis] & 1;
      field.connectivity.push_back(at[0] + counts[0] * (at[1] + counts[1] * at[2]));
      for (int axis = 0; axis < 3; ++axis) {
        gradient[axis] +=
            (at[axis] > voxel[axis] ? 1 : -1) * temperature(at) / (4 * grid.spacing[axis]);
      }
    }
    field.phase.push_back(grid.phases[field.phase.size()]);
    const Eigen::Vector3d flux = -phases[field.phase.back()] * gradient;
    for (const int axis : of_grid) field.flux.push_back(static_cast<float>(flux[axis]));
    field.close_cell(vtk_voxel);
  });
  return field;
}

}  // namespace fem
