#pragma once

#include <array>
#include <vector>

#include "fem/lattice/energy_bounds.hpp"
#include "fem/numerics/combination.hpp"

namespace fem {

/// Bounds for any conductivity of the inclusion, from solutions for a few on one mesh.
///
/// A combination of admissible temperatures, or of divergence-free fields, is one too, so the best
/// combinations give bounds just as energy_bounds does. k is a Stieltjes function of the
/// conductivity, and these bounds are in effect its multipoint Pade approximants.
class ReducedBasis {
 public:
  void add(const WedgeSolution& solution);

  /// `any` is one of the solutions added.
  [[nodiscard]] Interval bounds(double inclusion, const WedgeSolution& any) const;

 private:
  enum { matrix, inclusion_region, unresolved_core };
  std::array<SampledFields, 3> regions_;  // Columns alternate: gradient, flux.
};

}  // namespace fem
