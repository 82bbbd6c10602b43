#pragma once

#include <vector>

#include "asymptotics/lattice/lattice.hpp"

namespace asymptotics {

/// Sums over the points R other than 0 of a lattice whose nearest neighbours are 1 apart:
///
///   spheres:  sums[l / 2][m / 4] = sum C_lm(R / |R|) / |R|^(l + 1),
///   fibres:   sums[l / 2][0]     = sum (R_x + i R_y)^-l,
///
/// with C_lm = sqrt((l - m)! / (l + m)!) P_l^m(cos theta) cos(m phi), for even l up to `degree`
/// and multiples m of 4; the others vanish. The sum for l = 2 depends on the sample's shape, and
/// is given as 0 (a round sample).
///
/// Compiled for long double, and for Wide with 50 correct digits.
template <typename Real>
[[nodiscard]] std::vector<std::vector<Real>> lattice_sums(Lattice lattice, int degree);

/// c_max in the precision of Real.
template <typename Real>
[[nodiscard]] Real precise_max_fraction(Lattice lattice);

}  // namespace asymptotics
