#pragma once

#include <array>

#include "fem/membrane/membrane_cell.hpp"
#include "fem/numerics/solution.hpp"

namespace fem {

struct MembraneSolution {
  std::array<Interval, 2> diagonal;  ///< k_xx and k_yy, over the matrix's conductivity.
  double off_diagonal = 0;           ///< Wrong by at most the geometric mean of their half-widths.
  Stop stop = Stop::converged;
  Discretisation discretisation;
  int unknowns = 0;

  /// The larger of the two on the diagonal.
  [[nodiscard]] double relative_error() const {
    return std::max(diagonal[0].relative_error(), diagonal[1].relative_error());
  }
};

/// The effective tensor, between the upper bound from the temperature and the lower bound from the
/// stream function. Refines until both diagonal entries are within the relative `tolerance`, or as
/// far as time, memory and round-off allow.
///
/// @throws std::invalid_argument for an invalid cell, or a tolerance that is not positive.
[[nodiscard]] MembraneSolution solve_membrane(const MembraneCell& cell, double tolerance);

}  // namespace fem
