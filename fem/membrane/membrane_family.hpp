#pragma once

#include <functional>
#include <vector>

#include "fem/membrane/membrane_solver.hpp"

namespace fem {

/// As solve_membrane for each of `cells`, which may differ only in `along` and `across`, at the
/// cost of a few solves in all (see SheetBasis). Calls `report` once for each, with its place in
/// the list, as soon as it is known. The values depend on the whole list, but only within their
/// bounds.
void solve_membranes(const std::vector<MembraneCell>& cells, double tolerance,
                     const std::function<void(std::size_t, const MembraneSolution&)>& report);

}  // namespace fem
