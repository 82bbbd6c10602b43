#pragma once

#include <array>
#include <cmath>

#include "fem/membrane/membrane_solver.hpp"

namespace fem {

/// An upper bound on a sheet's tensor.
struct Energies {
  std::array<double, 2> diagonal{HUGE_VAL, HUGE_VAL};
  double off_diagonal = 0;
};

/// The tensor between the energies of the temperature and those of the stream function (see
/// Sheet::dual), widened by round-off. @throws CrossedBounds
[[nodiscard]] MembraneSolution sheet_bounds(const MembraneCell& cell, const Energies& upper,
                                            const Energies& dual);

/// `tolerance`, or the least that round-off allows on this cell.
[[nodiscard]] double reachable_tolerance(const MembraneCell& cell, double tolerance);

/// The `share` for Sheet::without_slivers that costs little of a tolerance.
[[nodiscard]] double sliver_share(const MembraneCell& cell, double tolerance);

}  // namespace fem
