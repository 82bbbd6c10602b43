#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "fem/unstructured/mesh_field.hpp"
#include "fem/unstructured/mesh_solver.hpp"
#include "fem/voxels/voxel_field.hpp"
#include "fem/voxels/voxel_solver.hpp"
#include "homogenization/methods/sample/grid_error.hpp"
#include "homogenization/methods/sample/sample_methods.hpp"
#include "homogenization/methods/sample/sample_result.hpp"
#include "homogenization/sample/sample_file.hpp"

namespace homogenization {
namespace {

using Image = LoadedSample::Image;

/// A third level shows the rate of convergence, and is taken if it has at most so many unknowns.
constexpr double cheap_voxels = 2e7;

fem::Boundary boundary_of(const Sample& sample) {
  return sample.is_periodic ? fem::Boundary::periodic : fem::Boundary::insulated;
}

int degree_of(const Problem& problem, const fem::Mesh& mesh) {
  return problem.order.value_or(mesh.blocks[0].order);
}

/// From the grid's axes to those of space.
Eigen::Matrix3d turn_of(const Image& image) {
  Eigen::Matrix3d turn = Eigen::Matrix3d::Zero();
  for (int axis = 0; axis < 3; ++axis) turn(image.in_space[axis], axis) = 1;
  return turn;
}

fem::Conductivities in_grid_axes(fem::Conductivities phases, const Image& image) {
  for (Eigen::Matrix3d& k : phases) k = (turn_of(image).transpose() * k * turn_of(image)).eval();
  return phases;
}

/// On the given grid, and on finer ones if an estimate is asked for.
std::vector<fem::SampleSolution> solve_image(const Problem& problem, const OpenSample& open,
                                             const Image& image) {
  const std::array loaded{true, open.loaded->dimension == 3, true};
  const double growth = 1 << open.loaded->dimension;
  int levels = 1;
  if (problem.sample().estimate_error) {
    check_memory(growth * image.grid.bytes_to_solve(), problem.sample(), "--estimate-error");
    levels = growth * growth * image.grid.voxel_count() <= cheap_voxels ? 3 : 2;
  }
  std::vector<fem::SampleSolution> solutions;
  std::optional<fem::VoxelGrid> finer;
  for (int level = 0; level < levels; ++level) {
    if (level > 0) finer = refined(finer ? *finer : image.grid, loaded);
    auto& solution = solutions.emplace_back(solve_voxels(
        finer ? *finer : image.grid, in_grid_axes(open.phases, image), loaded, problem.tolerance));
    solution.tensor = (turn_of(image) * solution.tensor * turn_of(image).transpose()).eval();
  }
  return solutions;
}

std::vector<fem::SampleSolution> solve_mesh(const Problem& problem, const OpenSample& open,
                                            const fem::Mesh& mesh) try {
  const Sample& sample = problem.sample();
  const int degree = degree_of(problem, mesh);
  if (sample.estimate_error && degree == 3)
    throw InputError("--estimate-error needs a higher degree than --order, whose limit is 3");
  const bool is_small = mesh.nodes.size() < 20000;
  const int highest = !sample.estimate_error ? degree : (is_small ? 3 : degree + 1);
  std::vector<fem::SampleSolution> solutions;
  for (int p = degree; p <= highest; ++p) {
    solutions.push_back(
        fem::solve_mesh(mesh, open.phases, boundary_of(sample), p, problem.tolerance,
                        sample.on_all_ranks ? fem::Communicator::world() : fem::Communicator()));
  }
  return solutions;
} catch (const fem::BadMesh& error) {
  throw file_error(problem.sample().path, error.what());
}

/// All phases alike, filling the box: k is theirs, to the last digit.
bool is_uniform(const OpenSample& open, const Sample& sample) {
  double filled = 0;
  for (const auto& phase : open.loaded->phases) filled += phase.fraction;
  return filled > 1 - 1e-12 && (sample.is_periodic || open.phases[0].isDiagonal(0)) &&
         std::ranges::all_of(open.phases,
                             [&](const Eigen::Matrix3d& k) { return k == open.phases[0]; });
}

}  // namespace

Result sample_fem(const Problem& problem) {
  const Sample& sample = problem.sample();
  OpenSample open(sample);
  const auto* mesh = std::get_if<fem::Mesh>(&open.loaded->geometry);
  const auto levels = mesh != nullptr
                          ? solve_mesh(problem, open, *mesh)
                          : solve_image(problem, open, std::get<Image>(open.loaded->geometry));
  const fem::SampleSolution& solution = levels[0];
  const bool uniform = is_uniform(open, sample);
  open.set_tensor(uniform ? open.phases[0] : solution.tensor);

  Result& result = open.result;
  result.solver_error = uniform ? 0 : solution.solver_error;
  result.converged = *result.solver_error <= problem.tolerance;
  result.details = {{"degree", mesh != nullptr ? degree_of(problem, *mesh) : 1},
                    {"unknowns", static_cast<double>(solution.unknowns)},
                    {"iterations", solution.iterations}};
  if (levels.size() > 1) {
    result.error_estimate = uniform ? 0 : grid_error(levels, open.loaded->dimension);
    result.details.push_back({"k_refined", levels.back().tensor.trace() / open.loaded->dimension});
    if (std::isinf(*result.error_estimate)) {
      result.warnings.emplace_back(
          "refining the grid does not settle k; good conductors probably meet at edges or corners "
          "only");
    }
  }
  if (!*result.converged) {
    result.warnings.push_back(fmt::format(
        "tolerance {} not reached: round-off or the limit on iterations stopped the solver",
        problem.tolerance));
  }
  for (int axis = 0; axis < open.loaded->dimension; ++axis) {
    if (result.tensor[axis][axis] == 0) {
      result.warnings.push_back(
          fmt::format("no conducting path percolates along {}, so k is 0 there", "xyz"[axis]));
    }
  }
  return result;
}

FieldOutcome write_sample_field(const Problem& problem, const Result& result, std::ostream& out) {
  int axis = 0;
  while (axis < std::ssize(result.tensor) && result.tensor[axis][axis] == 0) ++axis;
  if (axis == std::ssize(result.tensor)) return {false, "no heat flows through this cell"};
  Sample sample = problem.sample();
  sample.on_all_ranks = false;
  const OpenSample open(sample);
  if (const auto* mesh = std::get_if<fem::Mesh>(&open.loaded->geometry)) {
    write_vtu(
        fem::mesh_field(*mesh, open.phases, boundary_of(sample), degree_of(problem, *mesh), axis),
        out);
  } else {
    const auto& image = std::get<Image>(open.loaded->geometry);
    check_memory(5 * image.grid.bytes_to_solve(), sample, "--field");
    write_vtu(fem::voxel_field(image.grid, in_grid_axes(open.phases, image), image.in_space, axis),
              out);
  }
  return {true, axis == 0 ? ""
                          : fmt::format("k is 0 along x, so the field is for a gradient along {}",
                                        "xyz"[axis])};
}

}  // namespace homogenization
