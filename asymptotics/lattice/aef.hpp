#pragma once

#include "asymptotics/lattice/formula.hpp"

// Asymptotically equivalent functions: bridges for perfect conductors that have the series at
// c = 0 and the contact law at c_max.
namespace asymptotics {

inline constexpr int default_aef_order = 200;

/// The exact singular part (see singular_factor), the series of the rest through z^order, and one
/// more power that makes the rest -M2 at contact. M2 is a stored constant (see
/// ContactConstants); nothing else is given.
///
/// @throws std::invalid_argument for an order outside [0, 400].
[[nodiscard]] Formula aef(Lattice lattice, int order = default_aef_order);

/// Andrianov and Topol (2011, eq. 159) for spheres, with their rounded M2 of 0.7, 2.4 and 7.1:
///
///   k = (P1(c) + P2 c^((m + 1)/3) - Q(c_max) M1 ln(gap)) / Q(c),   Q = 1 - c - a_1 c^(10/3).
///
/// P1 matches 1 + 2c - a_1 c^(10/3) through c^(m/3). P2 is 0 for n = 1, and gives -M2 for n = 2.
///
/// @throws std::invalid_argument for fibres, m outside [0, 400], or n other than 1 or 2.
[[nodiscard]] Formula aef_classic(Lattice lattice, int m = 19, int n = 2);

}  // namespace asymptotics
