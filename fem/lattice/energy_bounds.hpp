#pragma once

#include "fem/lattice/wedge_solution.hpp"
#include "fem/numerics/interval.hpp"

namespace fem {

struct EnergyBounds {
  Interval k;
  // Parts of k.relative_error(), which tell what to refine:
  double mesh_error;    ///< From the mismatch of the two fields.
  double core_error;    ///< From their mismatch in the cells at contacts.
  double unseen_error;  ///< From a gap too narrow for those cells; no degree reduces it.
};

/// Bounds on k from any admissible temperature u and divergence-free field s (Prager and Synge):
///
///   upper = < k |grad u|^2 + [u]^2 / R >,
///   upper - lower = < |s - k grad u|^2 / k + (R s.n - [u])^2 / R >,
///
/// with the terms in the resistance R taken over the interface. The width is a sum of squares,
/// so it shows errors of the linear solves too. Margins cover quadrature and round-off.
[[nodiscard]] EnergyBounds energy_bounds(const WedgeSolution& solution);

/// Whether the core cells are small enough for Gauss rules to see the shape of the gap.
[[nodiscard]] bool resolves_gap(const LatticeCell& problem, int layers);

}  // namespace fem
