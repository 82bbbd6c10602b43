#include "fem/membrane/membrane_solver.hpp"

#include <cmath>

#include "fem/membrane/sheet_bounds.hpp"
#include "fem/membrane/sheet_problem.hpp"
#include "fem/numerics/refine.hpp"

namespace fem {
namespace {

constexpr int max_degree = 14;
constexpr int max_layers = 22;
constexpr double max_nodes = 6e5;  // About 10 s and 2 GB.

Energies energies(const SheetProblem& problem) {
  const auto u = problem.solve();
  Energies result;
  for (int axis = 0; axis < 2; ++axis) {
    if (u[axis]) result.diagonal[axis] = problem.energy(*u[axis], *u[axis]);
  }
  if (!problem.sheet().has_mirror() && u[0] && u[1])
    result.off_diagonal = problem.energy(*u[0], *u[1]);
  return result;
}

MembraneSolution solve_on(const MembraneCell& cell, Discretisation discretisation, double share) {
  const Sheet sheet = make_sheet(cell, discretisation.layers);
  const SheetProblem problem(sheet.without_slivers(share), discretisation.degree);
  const Energies upper = energies(problem);
  const Energies dual = energies({sheet.dual().without_slivers(share), discretisation.degree});

  MembraneSolution solution = sheet_bounds(cell, upper, dual);
  solution.discretisation = discretisation;
  solution.unknowns = 2 * problem.node_count();
  // A connected or a blocked path is a matter of topology, which any mesh has right as long as it
  // keeps its slivers.
  for (int axis = 0; axis < 2 && share == 0; ++axis) {
    if (std::isinf(dual.diagonal[1 - axis])) solution.diagonal[axis] = {0, 0};
    if (std::isinf(upper.diagonal[axis])) solution.diagonal[axis] = {HUGE_VAL, HUGE_VAL};
  }
  return solution;
}

/// A degree gains about a digit. A layer gains 0.8 at a corner, where the flux grows like
/// r^(-1/3) at worst, and 0.6 at the end of a line fibre.
Discretisation refined(Discretisation last, double digits, bool has_lines) {
  const auto steps = [&](double gain) { return static_cast<int>(std::ceil(digits / gain)); };
  return {std::min(max_degree, last.degree + steps(1)),
          std::min(max_layers, last.layers + steps(has_lines ? 0.6 : 0.8))};
}

bool is_affordable(const MembraneCell& cell, Discretisation next) {
  const auto rectangles = static_cast<double>(make_sheet(cell, next.layers).rectangles.size());
  return rectangles * next.degree * next.degree <= max_nodes;
}

void keep_exact_entries(const MembraneSolution& known, MembraneSolution& solution) {
  for (int axis = 0; axis < 2; ++axis) {
    if (known.diagonal[axis].relative_error() == 0) solution.diagonal[axis] = known.diagonal[axis];
  }
}

/// `last` refined to gain `digits`, or as many of them as memory allows.
Discretisation affordably_refined(const MembraneCell& cell, Discretisation last, double digits) {
  Discretisation next = last;
  do {
    next = refined(last, std::max(digits--, 0.0), cell.fibres.width == 0);
  } while (!is_affordable(cell, next) && digits > -1);
  return next;
}

}  // namespace

MembraneSolution solve_membrane(const MembraneCell& cell, double tolerance) {
  check_cell(cell);
  check_tolerance(tolerance);
  const double target = reachable_tolerance(cell, tolerance);

  // Bilinear elements without grading are exact wherever the temperature is piecewise linear.
  Discretisation next{1, -1};
  int step = 0;
  double before = HUGE_VAL;
  const auto improve = [&](MembraneSolution& best) {
    before = best.relative_error();
    MembraneSolution solution = solve_on(cell, next, step == 0 ? 0 : sliver_share(cell, tolerance));
    keep_exact_entries(best, solution);
    solution.discretisation.layers = std::max(0, next.layers);
    if (step == 0 || solution.relative_error() < before) best = solution;
  };
  const auto advance = [&](const MembraneSolution& best) -> std::optional<Stop> {
    const double error = best.relative_error();
    if (error <= target || (step > 1 && !(error < before))) return Stop::round_off;
    // The first graded mesh aims at 1e-6 at most, and measures what is missing.
    const double digits = step == 0 ? std::clamp(-std::log10(target), 2.0, 6.0) - 1.5
                                    : std::min(6.0, std::log10(error / target));
    const Discretisation last = step++ == 0 ? Discretisation{0, 0} : next;
    next = affordably_refined(cell, last, digits);
    if (next.degree == last.degree && next.layers == last.layers) return Stop::size_limit;
    return std::nullopt;
  };
  return refine(MembraneSolution(), tolerance, improve, advance);
}

}  // namespace fem
