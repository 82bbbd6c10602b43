#pragma once

#include "asymptotics/lattice/lattice.hpp"

namespace asymptotics {

struct MultipoleResult {
  double k;
  double error_estimate;  ///< Relative, and no bound; inf if the sum has not begun to converge.
  int order;              ///< The highest degree kept.
  int unknowns;
  bool at_order_limit = false;
};

/// Rayleigh's method (see Coupling), with the order raised until the estimate meets `tolerance`,
/// or reaches 161 for spheres or 3001 for fibres.
///
/// One Cholesky factorisation gives what each degree adds to k. The estimate is twice what the
/// last degrees added, over a window in which the terms must fall by a factor of 4 at least.
///
/// @throws std::invalid_argument for an invalid cell, or a tolerance that is not positive.
[[nodiscard]] MultipoleResult multipole(Lattice lattice, double gap, const Inclusion& inclusion,
                                        double tolerance);

}  // namespace asymptotics
