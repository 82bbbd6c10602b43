#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "fem/lattice/lattice_cell.hpp"
#include "fem/numerics/solution.hpp"

namespace fem {

/// As solve_lattice for each of `inclusions` in place of the cell's own, at the cost of a few
/// solves in all (see ReducedBasis). Calls `report` once for each, with its place in the list, as
/// soon as it is known. The values depend on the whole list, but only within their bounds.
void solve_contrasts(const LatticeCell& cell, const std::vector<double>& inclusions,
                     double tolerance,
                     const std::function<void(std::size_t, const Solution&)>& report);

}  // namespace fem
