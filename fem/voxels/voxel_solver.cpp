#include "fem/voxels/voxel_solver.hpp"

#include <algorithm>

#include "fem/voxels/voxel_descent.hpp"

namespace fem {
namespace {

/// Visits the points of a box, first axis fastest.
template <typename Visit>
void for_each_point(const std::array<Index, 3>& counts, const Visit& visit) {
  for (Index z = 0; z < counts[2]; ++z) {
    for (Index y = 0; y < counts[1]; ++y) {
      for (Index x = 0; x < counts[0]; ++x) visit(std::array{x, y, z});
    }
  }
}

}  // namespace

SampleSolution solve_voxels(const VoxelGrid& grid, const Conductivities& phases,
                            std::array<bool, 3> loaded, double tolerance) {
  VoxelDescent problem(grid, phases);
  SampleSolution solution{.unknowns = grid.plane_size() * grid.nodes(2)};
  std::array<Eigen::MatrixXf, 3> earlier;
  for (int axis = 0; axis < 3; ++axis) {
    if (!loaded[axis]) continue;
    const DescentResult result = problem.solve(axis, tolerance);
    solution.tensor(axis, axis) = result.energy;
    solution.solver_error = std::max(solution.solver_error, result.error);
    solution.iterations += result.iterations;
    solution.blocked[axis] = result.energy == 0;
    if (solution.blocked[axis] || grid.boundary != Boundary::periodic) continue;
    // The mutual energy is as accurate as the energies, and the mean flux alone is not. Their
    // difference is small, so single precision serves for the earlier solution.
    for (int other = 0; other < axis; ++other) {
      if (earlier[other].size() == 0) continue;
      solution.tensor(axis, other) =
          problem.mean_flux()[other] - problem.dot(problem.residual(), earlier[other]);
      solution.tensor(other, axis) = solution.tensor(axis, other);
    }
    if (axis < 2) earlier[axis] = problem.fluctuation().cast<float>();
  }
  return solution;
}

PlainGrid voxel_field(const VoxelGrid& grid, const Conductivities& phases,
                      std::array<int, 3> in_space, int load) {
  constexpr std::uint8_t vtk_voxel = 11;
  std::array<int, 3> of_grid{};
  for (int axis = 0; axis < 3; ++axis) of_grid[in_space[axis]] = axis;
  VoxelDescent problem(grid, phases);
  problem.solve(of_grid[load], 1e-9);

  PlainGrid field{.flux_is_of_cells = true};
  const std::array counts{grid.size[0] + 1, grid.size[1] + 1, grid.size[2] + 1};
  const auto temperature = [&](const std::array<Index, 3>& at) {
    return static_cast<double>(at[of_grid[load]]) * grid.spacing[of_grid[load]] +
           problem.fluctuation()(at[0] % grid.nodes(0) + grid.nodes(0) * (at[1] % grid.nodes(1)),
                                 at[2] % grid.nodes(2));
  };
  for_each_point(counts, [&](const std::array<Index, 3>& at) {
    for (const int axis : of_grid)
      field.points.push_back(
          static_cast<float>(static_cast<double>(at[axis]) * grid.spacing[axis]));
    field.temperature.push_back(static_cast<float>(temperature(at)));
  });
  for_each_point(grid.size, [&](const std::array<Index, 3>& voxel) {
    Eigen::Vector3d gradient = Eigen::Vector3d::Zero();
    for (int corner = 0; corner < 8; ++corner) {
      std::array<Index, 3> at = voxel;
      for (int axis = 0; axis < 3; ++axis) at[axis] += corner >> in_space[axis] & 1;
      field.connectivity.push_back(at[0] + counts[0] * (at[1] + counts[1] * at[2]));
      for (int axis = 0; axis < 3; ++axis)
        gradient[axis] +=
            (at[axis] > voxel[axis] ? 1 : -1) * temperature(at) / (4 * grid.spacing[axis]);
    }
    field.phase.push_back(grid.phases[field.phase.size()]);
    const Eigen::Vector3d flux = -phases[field.phase.back()] * gradient;
    for (const int axis : of_grid) field.flux.push_back(static_cast<float>(flux[axis]));
    field.offsets.push_back(std::ssize(field.connectivity));
    field.types.push_back(vtk_voxel);
  });
  return field;
}

VoxelGrid refined(const VoxelGrid& grid, std::array<bool, 3> loaded) {
  VoxelGrid fine{grid.size, grid.spacing, grid.boundary, grid.team, {}, grid.cuts};
  std::array<Index, 3> factor{};
  for (int axis = 0; axis < 3; ++axis) {
    factor[axis] = loaded[axis] ? 2 : 1;
    fine.size[axis] *= factor[axis];
    fine.spacing[axis] /= static_cast<double>(factor[axis]);
  }
  fine.cuts *= factor[2];
  for_each_point(
      {fine.size[0], fine.size[1], fine.own_layers()}, [&](const std::array<Index, 3>& at) {
        fine.phases.push_back(
            grid.phases[at[0] / factor[0] +
                        grid.size[0] * (at[1] / factor[1] + grid.size[1] * (at[2] / factor[2]))]);
      });
  return fine;
}

}  // namespace fem
