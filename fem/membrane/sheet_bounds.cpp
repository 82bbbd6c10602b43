#include "fem/membrane/sheet_bounds.hpp"

#include <algorithm>
#include <limits>

#include "fem/numerics/enclosure.hpp"

namespace fem {
namespace {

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

}  // namespace

double reachable_tolerance(const MembraneCell& cell, double tolerance) {
  return std::max(tolerance, 3 * round_off(cell));
}

double sliver_share(const MembraneCell& cell, double tolerance) {
  return reachable_tolerance(cell, tolerance) / 200;
}

MembraneSolution sheet_bounds(const MembraneCell& cell, const Energies& upper,
                              const Energies& dual) {
  // D / det D, written so that an infinite entry of D stays harmless.
  const bool is_skew = dual.off_diagonal != 0;
  const double skew = is_skew ? dual.off_diagonal / dual.diagonal[0] : 0;
  const double factor = is_skew ? 1 / (1 - skew * dual.off_diagonal / dual.diagonal[1]) : 1;
  MembraneSolution solution{
      .off_diagonal = (upper.off_diagonal + (is_skew ? factor * skew / dual.diagonal[1] : 0)) / 2};
  for (int axis = 0; axis < 2; ++axis) {
    solution.diagonal[axis] =
        enclosure(factor / dual.diagonal[1 - axis], upper.diagonal[axis], round_off(cell));
  }
  return solution;
}

}  // namespace fem
