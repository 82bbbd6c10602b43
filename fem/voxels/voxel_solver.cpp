#include "fem/voxels/voxel_solver.hpp"

#include <algorithm>

#include "fem/voxels/voxel_problem.hpp"

namespace fem {

SampleSolution solve_voxels(const VoxelGrid& grid, const Conductivities& phases,
                            std::array<bool, 3> loaded, double tolerance) {
  VoxelProblem problem(grid, phases);
  SampleSolution solution{.unknowns = grid.plane_size() * grid.nodes(2)};
  std::array<Eigen::MatrixXf, 3> earlier;
  for (int axis = 0; axis < 3; ++axis) {
    if (!loaded[axis]) continue;
    const IterationResult result = problem.solve(axis, tolerance);
    solution.tensor(axis, axis) = result.energy;
    solution.solver_error = std::max(solution.solver_error, result.error);
    solution.iterations += result.iterations;
    if (result.energy == 0 || grid.boundary != Boundary::periodic) continue;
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

}  // namespace fem
