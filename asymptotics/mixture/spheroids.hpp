#pragma once

#include <optional>

// Estimates for platelets and short fibres, as spheroids in a matrix of conductivity 1. Functions
// throw std::invalid_argument for a property outside its range.
namespace asymptotics {

/// A tensor that is isotropic about an axis: a spheroid's own, or z.
struct Uniaxial {
  double across;
  double along;
};

struct Spheroids {
  double fraction;
  double aspect;     ///< The axis over the diameter; inf for endless fibres, which must be aligned.
  double alignment;  ///< The mean of cos^2 between the axes and z: 0 planar, 1/3 random, 1 aligned.
  Uniaxial conductivity;  ///< From 0 to inf.
  double resistance = 0;  ///< Of the interface, over the radius across the axis.
};

/// L: the field inside a spheroid is the outer one over 1 + L (k - 1). 2 across + along = 1.
[[nodiscard]] Uniaxial depolarisation(double aspect);

/// Mori and Tanaka's (1973) estimate K = (1 + c <beta (1 - L)>) / (1 - c <beta L>), with
/// beta = (k - 1) / (1 + L (k - 1)) and the mean over the orientations. With a resistance R it is
/// that of Nan et al. (1997), who add L R (2 + 1 / aspect) to each 1 / k; so do the next two.
[[nodiscard]] Uniaxial mori_tanaka(const Spheroids& filler);

/// The filler is added bit by bit: (1 - c) dK / dc = <(k - K) (1 + P (k - K))^-1>, with Hill's
/// tensor P of a spheroid in the medium K so far. Here and below, all axes make one angle with z.
[[nodiscard]] Uniaxial differential(const Spheroids& filler);

/// Bruggeman's medium, in which those terms of the spheroids and of round grains of the matrix
/// cancel. It is the root between the least and the greatest conductivity.
[[nodiscard]] Uniaxial self_consistent(const Spheroids& filler);

/// Wiener's bounds: the harmonic and the arithmetic mean of the local tensors.
[[nodiscard]] Uniaxial harmonic_mean(const Spheroids& filler);
[[nodiscard]] Uniaxial arithmetic_mean(const Spheroids& filler);

/// Nielsen's (1974) empirical (1 + A B c) / (1 - B psi c), with B = (k - 1) / (k + A) and
/// psi = 1 + (1 - c_max) c / c_max^2. His table gives A and c_max for spheres, for aligned fibres,
/// and for random ones up to an aspect of 15; nothing for others, or above c_max.
[[nodiscard]] std::optional<Uniaxial> lewis_nielsen(const Spheroids& filler,
                                                    std::optional<double> max_fraction = {});

}  // namespace asymptotics
