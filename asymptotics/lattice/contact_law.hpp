#pragma once

#include "asymptotics/lattice/formula.hpp"

namespace asymptotics {

/// Of the law for nearly touching perfect conductors, with s^2 = 1 - c / c_max:
///
///   spheres:  k = -M1 ln(gap) - M2 + O(gap ln gap)     (Andrianov and Topol 2011, eq. 158),
///   fibres:   k = M1 / s - M2 - M1 s / 3 + O(s^2).
struct ContactConstants {
  double m1;  ///< c_max times the neighbours, over 2 for spheres: the flux through the thin gaps.
  double m2;  ///< Depends on the whole cell; stored. scripts/contact-constants derives it.
};

[[nodiscard]] ContactConstants contact_constants(Lattice lattice);
[[nodiscard]] Formula contact_formula(Lattice lattice);

/// The law for a large but finite conductivity k_i, under which the singularity saturates
/// (for spheres the problem of Batchelor and O'Brien 1977; for fibres that of McPhedran, Poladian
/// and Milton 1988). A thin gap between two half-spaces becomes Coulomb's problem under a Fourier
/// transform, whence the digamma function psi; docs/formulas.md has the steps.
///
///   spheres:  k = -M1 (ln(gap) + 2 psi(1/2 + nu) - 2 psi(1/2)) - M2,  nu = 1 / (k_i sqrt(2 gap)),
///   fibres:   k = M1 / (s + 2 (ln(g / s) - gamma - psi(1 + nu)) / k_i) - M2 - M1 s / 3,
///
/// for fibres with nu = 1 / (k_i s), and g from path_factor. For fibres with k_i < 1 it is
/// 1 / k(1 / k_i), by Keller's theorem.
///
/// @throws std::invalid_argument for an invalid gap, or unless k_i > 1 (for fibres, k_i != 1).
[[nodiscard]] double contact_law(Lattice lattice, double gap, double conductivity);

/// g above: the path through a fibre from a contact to those opposite. 1 or sqrt(3).
[[nodiscard]] double path_factor(Lattice lattice);

}  // namespace asymptotics
