#pragma once

#include <array>
#include <vector>

#include "asymptotics/summation/polynomial.hpp"

namespace asymptotics {

/// The nearest singularity, near which f ~ (1 - x / x_0)^exponent, or that times a logarithm for a
/// whole exponent from 0 up. These are extrapolations, not bounds.
struct Singularity {
  enum class Method {
    ratios,          ///< Domb and Sykes (1957): c_n / c_(n-1) = (1 - (1 + exponent) / n) / x_0.
    conjugate_pair,  ///< Mercer and Roberts's (1990) form of that, for oscillating signs.
    envelope,        ///< A fit to ln |c_n|, where neither settles. It gives no reliable exponent.
    divergent,       ///< The ratios grow without bound: radius 0.
    entire,          ///< They tend to 0, or the series ends: radius inf.
  };

  Method method;
  double radius;
  double angle;          ///< Of x_0, from 0 to pi; NaN if unknown.
  double exponent;       ///< NaN if unknown.
  double radius_change;  ///< Against the estimate from a fifth fewer terms; NaN if there is none.

  /// Domb and Sykes's plot: 1 / n against the size of the ratio. It meets the axis at
  /// `ratio_limit`.
  std::vector<std::array<double, 2>> ratios;
  double ratio_limit = 0;
};

/// A series in x^2, x^3, ... is recognised by its zeros.
/// @throws std::invalid_argument for fewer than 6 coefficients.
[[nodiscard]] Singularity nearest_singularity(const Coefficients<long double>& series);

template <typename Real>
[[nodiscard]] Singularity domb_sykes(const Coefficients<Real>& series) {
  return nearest_singularity(convert<long double>(series));
}

}  // namespace asymptotics
