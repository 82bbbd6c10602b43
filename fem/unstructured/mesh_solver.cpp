#include "fem/unstructured/mesh_solver.hpp"

#include <algorithm>

#include "fem/unstructured/mesh_problem.hpp"

namespace fem {

SampleSolution solve_mesh(const Mesh& mesh, const Conductivities& phases, Boundary boundary,
                          int degree, double tolerance, const Communicator& communicator) {
  const MeshNodes nodes(mesh, degree);
  const Conduction conduction(mesh, nodes, phases, boundary);
  SampleSolution solution{.unknowns = nodes.count()};
  std::optional<MeshProblem> problem;
  std::array<std::optional<Vector>, 3> earlier;
  for (int axis = 0; axis < mesh.dimension; ++axis) {
    if (!conduction.percolates(axis)) continue;
    if (!problem || boundary != Boundary::periodic)
      problem.emplace(mesh, nodes, phases, degree, conduction.unknowns(axis), communicator);
    const IterationResult result = problem->solve(axis, tolerance);
    solution.tensor(axis, axis) = result.energy;
    solution.solver_error = std::max(solution.solver_error, result.error);
    solution.iterations += result.iterations;
    for (int other = 0; other < axis; ++other) {
      if (earlier[other]) {
        solution.tensor(axis, other) = solution.tensor(other, axis) =
            problem->mutual_energy(other, *earlier[other]);
      }
    }
    if (boundary == Boundary::periodic) earlier[axis] = problem->fluctuation();
  }
  return solution;
}

}  // namespace fem
