#pragma once

#include <complex>
#include <vector>

#include "asymptotics/summation/polynomial.hpp"

namespace asymptotics {

/// All roots, by modulus. Simple ones are as accurate as Real and their condition allow, up to 40
/// digits. Aberth's iteration is used since, unlike an eigenvalue solver, it can start from a
/// cheap run in long double.
template <typename Real>
[[nodiscard]] std::vector<std::complex<Real>> roots(Coefficients<Real> polynomial);

/// p(z) for real coefficients.
template <typename Real>
[[nodiscard]] std::complex<Real> evaluate_complex(const Coefficients<Real>& polynomial,
                                                  const std::complex<Real>& z) {
  // Divide by (x - z)(x - conj z): half the products of Horner's rule.
  const Real sum = 2 * z.real();
  const Real product = z.real() * z.real() + z.imag() * z.imag();
  Real high(0);
  Real low(0);
  for (std::size_t n = polynomial.size(); n > 0; --n) {
    Real next = polynomial[n - 1] - product * high;
    high = low + sum * high;
    low = std::move(next);
  }
  return {high * z.real() + low, high * z.imag()};
}

}  // namespace asymptotics
