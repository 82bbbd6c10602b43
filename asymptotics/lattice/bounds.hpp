#pragma once

#include <vector>

#include "asymptotics/lattice/lattice.hpp"

// Bounds on k for two phases in perfect contact; `conductivity` is that of the inclusions.
// Functions throw std::invalid_argument for a fraction outside [0, 1], or a negative conductivity.
namespace asymptotics {

struct Bounds {
  double lower;
  double upper;
};

/// The harmonic and the arithmetic mean: for any geometry.
[[nodiscard]] Bounds wiener_bounds(double fraction, double conductivity);

/// Maxwell's formula with either phase as the host: for any isotropic geometry.
[[nodiscard]] Bounds hashin_shtrikman_bounds(int dimension, double fraction, double conductivity);

/// The best bounds from the series in contrast through order n = canonical.size().
///
/// k is a Stieltjes function, k = int dm(v) / (1 - (1 - 1 / conductivity) v), of a probability
/// measure m on [0, 1] that depends on the geometry alone. The series fixes its canonical moments
/// p_1 = c, p_2 = 1 - 1/d, ... p_n, and p_(n+1) = 0 or 1 ends its continued fraction in the two
/// extreme ways. These are Pade approximants.
[[nodiscard]] Bounds stieltjes_bounds(const std::vector<double>& canonical, double conductivity);

inline constexpr int max_bounds_order = 200;

/// Element n - 1 holds stieltjes_bounds of order n for a lattice. The first two are Wiener's and
/// Hashin and Shtrikman's, and are proved. The others are estimates: their moments come from
/// truncated multipoles, and they are widened by twice the change from a shorter truncation. The
/// list ends before `order` once they have closed to round-off, or where the multipoles no longer
/// give the moments accurately.
///
/// @throws std::invalid_argument for an invalid cell, or an order outside [1, 200].
[[nodiscard]] std::vector<Bounds> pade_brackets(Lattice lattice, Packing packing,
                                                double conductivity, int order);

/// The same, each cut down to the one before, so that they are nested by construction.
[[nodiscard]] std::vector<Bounds> pade_bounds(Lattice lattice, Packing packing, double conductivity,
                                              int order);

}  // namespace asymptotics
