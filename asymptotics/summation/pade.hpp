#pragma once

#include <limits>
#include <optional>

#include "asymptotics/summation/polynomial.hpp"

namespace asymptotics {

/// Highest powers of a rational function's two polynomials.
struct Degrees {
  int numerator;
  int denominator;
};

/// What counts as zero, relative to the largest coefficient, if the series is right to the last
/// digit.
template <typename Real>
[[nodiscard]] Real round_off() {
  return 50 * std::numeric_limits<Real>::epsilon();
}

/// The Pade approximant p/q of degrees at most (m, n) to f(x) = sum_k series[k] x^k:
///
///   q f - p = O(x^(m + n + 1)),  q(0) = 1.
///
/// Where the linear system has a lower rank at `tolerance`, as in a block of the Pade table or
/// under noise, both degrees drop until it is full (after Gonnet, Guettel and Trefethen 2013, with
/// complete pivoting for their SVD). Scale x first, so that the coefficients have similar sizes.
///
/// @throws std::invalid_argument for fewer than m + n + 1 coefficients or a negative degree.
template <typename Real>
[[nodiscard]] Rational<Real> pade(const Coefficients<Real>& series, Degrees degrees,
                                  const Real& tolerance = round_off<Real>());

/// As pade, for coefficients of any growth that are each right to the relative `noise`: it scales
/// x itself, and lowers the degrees as far as that noise requires.
template <typename Real>
[[nodiscard]] Rational<Real> balanced_pade(const Coefficients<Real>& series, Degrees degrees,
                                           const Real& noise);

/// The rational function that has all of `at_zero` as its series in x, and all of `at_other` as
/// its series in x - other. Their counts must add up to m + n + 1.
///
/// If `other` is empty it is infinity: then f = x^(m - n) sum_k at_other[k] x^-k.
///
/// @throws std::invalid_argument if the counts do not fit, or no such function exists.
template <typename Real>
[[nodiscard]] Rational<Real> two_point_pade(const Coefficients<Real>& at_zero,
                                            const Coefficients<Real>& at_other,
                                            const std::optional<Real>& other, Degrees degrees,
                                            const Real& tolerance = round_off<Real>());

}  // namespace asymptotics
