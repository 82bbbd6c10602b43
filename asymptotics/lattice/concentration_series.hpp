#pragma once

#include "asymptotics/lattice/lattice.hpp"
#include "asymptotics/summation/polynomial.hpp"

namespace asymptotics {

inline constexpr int max_series_order = 400;

/// The series of k through x^order, where x = (c / c_max)^(1/3) for spheres and c / c_max for
/// fibres, so that contact is at x = 1. Derived by matching powers of t in Rayleigh's system.
/// Compiled for long double, and for Wide with 50 correct digits.
///
/// @throws std::invalid_argument for an invalid inclusion, or an order outside [0, 400].
template <typename Real>
[[nodiscard]] Coefficients<Real> concentration_series(Lattice lattice, const Inclusion& inclusion,
                                                      int order);

}  // namespace asymptotics
