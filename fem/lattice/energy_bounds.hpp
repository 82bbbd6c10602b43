#pragma once

#include <functional>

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

/// Bounds on k from any admissible temperature u and divergence-free field s (Prager and Synge
/// 1947):
///
///   upper = < k |grad u|^2 + [u]^2 / R >,
///   upper - lower = < |s - k grad u|^2 / k + (R s.n - [u])^2 / R >,
///
/// with the terms in the resistance R taken over the interface. The width is a sum of squares,
/// so it shows errors of the linear solves too. Margins cover quadrature and round-off.
[[nodiscard]] EnergyBounds energy_bounds(const WedgeSolution& solution);

/// Both fields of one cell, or of its interface, at quadrature points. They are weighted so that
/// the energy is k |gradient|^2, and the mismatch k |flux - gradient|^2, with k the cell's.
using SampleVisitor = std::function<void(const WedgeCell& cell, bool on_interface,
                                         const Vector& gradient, const Vector& flux)>;

/// Visits the whole wedge, always in the same order.
void visit_samples(const WedgeSolution& solution, const SampleVisitor& visit);

/// Integrals over the wedge.
struct EnergySums {
  double energy = 0;
  double mismatch = 0;
  double core_mismatch = 0;
  double uncertainty = 0;  ///< Energy and mismatch of matrix cores whose gap is not resolved.
};

/// What energy_bounds makes of them, for fields on the mesh of `solution`.
[[nodiscard]] EnergyBounds bounds_from(const EnergySums& sums, const WedgeSolution& solution);

/// Whether the core cells are small enough for Gauss rules to see the shape of the gap.
[[nodiscard]] bool resolves_gap(const LatticeCell& problem, int layers);

}  // namespace fem
