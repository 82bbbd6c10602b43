#include "fem/membrane/membrane_solver.hpp"

#include <cmath>
#include <limits>
#include <stdexcept>

#include "fem/membrane/sheet_problem.hpp"
#include "fem/numerics/dense.hpp"

namespace fem {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr int max_degree = 14;
constexpr int max_layers = 22;
constexpr double max_nodes = 6e5;  // About 10 s and 2 GB.

/// Relative, in k: that of the arithmetic, and that of the coordinates of the thinnest strip.
double round_off(const MembraneCell& cell) {
  double slenderness = 0;
  const auto add = [&](double width, double period) {
    if (width > 0 && width < period) slenderness += period / std::min(width, period - width);
  };
  add(cell.fibres.width, cell.fibres.period);
  if (cell.cross) add(cell.cross->width, cell.cross->period);
  if (cell.stagger) add(cell.stagger->end_gap, cell.stagger->length + cell.stagger->end_gap);
  return 1e-14 + std::numeric_limits<double>::epsilon() * slenderness;
}

/// An upper bound on a sheet's tensor.
struct Energies {
  std::array<double, 2> diagonal{infinity, infinity};
  double off_diagonal = 0;
};

Energies energies(const SheetProblem& problem, bool has_mirror) {
  const auto u = problem.solve();
  Energies result;
  for (int axis = 0; axis < 2; ++axis) {
    if (u[axis]) result.diagonal[axis] = problem.energy(*u[axis], *u[axis]);
  }
  if (!has_mirror && u[0] && u[1]) result.off_diagonal = problem.energy(*u[0], *u[1]);
  return result;
}

MembraneSolution solve_on(const MembraneCell& cell, Discretisation discretisation,
                          double sliver_share) {
  const Sheet sheet = make_sheet(cell, discretisation.layers);
  const bool has_mirror = sheet.shift == 0 || 2 * sheet.shift == sheet.period(0);
  const SheetProblem problem(sheet.without_slivers(sliver_share), discretisation.degree);
  const Energies upper = energies(problem, has_mirror);
  const Energies dual =
      energies({sheet.dual().without_slivers(sliver_share), discretisation.degree}, has_mirror);

  MembraneSolution solution{.discretisation = discretisation, .unknowns = 2 * problem.node_count()};
  // D / det D, written so that an infinite entry of D stays harmless.
  const double skew = has_mirror ? 0 : dual.off_diagonal / dual.diagonal[0];
  const double factor = has_mirror ? 1 : 1 / (1 - skew * dual.off_diagonal / dual.diagonal[1]);
  solution.off_diagonal =
      (upper.off_diagonal + (has_mirror ? 0 : factor * skew / dual.diagonal[1])) / 2;
  for (int axis = 0; axis < 2; ++axis) {
    const double lower = factor / dual.diagonal[1 - axis];
    // A connected or a blocked path is a matter of topology, which any mesh has right
    // as long as it keeps its slivers.
    if (sliver_share == 0 && std::isinf(upper.diagonal[axis])) {
      solution.diagonal[axis] = {infinity, infinity};
    } else if (sliver_share == 0 && lower == 0) {
      solution.diagonal[axis] = {0, 0};
    } else {
      const auto [least, most] = std::minmax(lower, upper.diagonal[axis]);
      solution.diagonal[axis] = {least * (1 - round_off(cell)), most * (1 + round_off(cell))};
    }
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
  const double target = std::max(tolerance, 3 * round_off(cell));

  // Bilinear elements without grading are exact wherever the temperature is piecewise linear.
  MembraneSolution best;
  Discretisation next{1, -1};
  for (int step = 0;; ++step) {
    const double before = best.relative_error();
    try {
      MembraneSolution solution = solve_on(cell, next, step == 0 ? 0 : target / 200);
      keep_exact_entries(best, solution);
      solution.discretisation.layers = std::max(0, next.layers);
      if (step == 0 || solution.relative_error() < before) best = solution;
    } catch (const IllConditioned&) {
      best.stop = Stop::round_off;
      return best;
    }
    const double error = best.relative_error();
    if (error <= tolerance) return best;
    if (error <= target || (step > 1 && !(error < before))) {
      best.stop = Stop::round_off;
      return best;
    }

    // The first graded mesh aims at 1e-6 at most, and measures what is missing.
    const double digits = step == 0 ? std::clamp(-std::log10(target), 2.0, 6.0) - 1.5
                                    : std::min(6.0, std::log10(error / target));
    const Discretisation last = step == 0 ? Discretisation{0, 0} : next;
    next = affordably_refined(cell, last, digits);
    if (next.degree == last.degree && next.layers == last.layers) {
      best.stop = Stop::size_limit;
      return best;
    }
  }
}

}  // namespace fem
