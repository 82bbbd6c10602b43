#pragma once

#include "asymptotics/lattice/bounds.hpp"
#include "asymptotics/particles/particle_cell.hpp"

// Formulas for an isotropic suspension of spheres, or of parallel fibres, at the volume fraction c.
namespace asymptotics {

/// Jeffrey's (1973) coefficient of c^2 for equal hard particles: d beta^2 + d^2 times the integral
/// over r > 2 of r^(d-1) times what a neighbour at the distance r adds to the mean polarisability.
/// It is 4.51 for perfectly conducting spheres.
[[nodiscard]] double pair_coefficient(int dimension, const Inclusion& inclusion);

/// The three-point parameter zeta_2 of a cell, from the third order of its k in a weak contrast.
[[nodiscard]] double three_point_parameter(ParticleCell cell);

/// Torquato's (1985) estimate, with b = (d - 1) (1 - c) zeta beta^2:
///
///   k = (1 + (d - 1) c beta - b) / (1 - c beta - b).
[[nodiscard]] double three_point_estimate(int dimension, double fraction, double beta, double zeta);

/// Beran's and Milton's (1981) bounds: the phases embedded in a host of their harmonic or their
/// arithmetic mean, with the weights 1 - zeta and zeta.
[[nodiscard]] Bounds three_point_bounds(int dimension, double fraction, double conductivity,
                                        double zeta);

}  // namespace asymptotics
