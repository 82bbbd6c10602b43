#pragma once

#include <cmath>
#include <optional>
#include <stdexcept>

#include "asymptotics/summation/pade.hpp"
#include "asymptotics/summation/series.hpp"

// Asymptotically equivalent functions on x >= 0. They throw std::invalid_argument if none exists.
namespace asymptotics {

/// f ~ x^power exp(rate x) (log_coefficient ln x + terms[0] + terms[1] / x + ...) for large x.
template <typename Real>
struct LimitAtInfinity {
  Coefficients<Real> terms;
  Real power = 0;
  Real rate = 0;
  Real log_coefficient = 0;
};

/// (1 + x)^power exp(rate x) (log_coefficient ln(1 + x) + rational(x)).
template <typename Real>
struct RationalAef {
  LimitAtInfinity<Real> limit;
  Rational<Real> rational;

  [[nodiscard]] Real operator()(const Real& x) const {
    using std::exp;
    using std::log;
    using std::pow;
    return pow(1 + x, limit.power) * exp(limit.rate * x) *
           (limit.log_coefficient * log(1 + x) + rational(x));
  }
};

/// Takes out the limit's own form, and bridges the rest by a diagonal two-point Pade approximant.
/// That needs an odd number of terms in all; of an even number, the last at 0 is left out.
template <typename Real>
[[nodiscard]] RationalAef<Real> rational_aef(Coefficients<Real> at_zero,
                                             const LimitAtInfinity<Real>& limit,
                                             const Real& tolerance = round_off<Real>()) {
  if (at_zero.empty() || limit.terms.empty())
    throw std::invalid_argument("both limits need a term");
  if (limit.log_coefficient != 0 && limit.power != 0 && limit.terms.size() > 1) {
    throw std::invalid_argument(
        "with both a power and a logarithm, only the leading term at infinity can be matched");
  }
  if ((at_zero.size() + limit.terms.size()) % 2 == 0) at_zero.pop_back();
  // (1 + x)^power and ln(1 + x) have the same form in x as, after x^power and ln x, in 1 / x.
  const auto rest = [&](const Coefficients<Real>& series) {
    const auto log_series = logarithm(binomial_series(Real(1), Real(1), series.size() + 1));
    return add<Real>(extract_factor(series, Real(-1), limit.power), -limit.log_coefficient,
                     log_series);
  };
  Coefficients<Real> exponent(at_zero.size() + 2, Real(0));
  exponent[1] = -limit.rate;
  at_zero = multiply(at_zero, exponential(exponent), at_zero.size());
  const int degree = static_cast<int>(at_zero.size() + limit.terms.size()) / 2;
  return {limit, two_point_pade<Real>(rest(at_zero), rest(limit.terms), std::nullopt,
                                      {degree, degree}, tolerance)};
}

/// Sommerfeld's form amplitude (1 + scale x)^exponent.
template <typename Real>
struct PowerForm {
  Real amplitude;
  Real scale;
  Real exponent;

  [[nodiscard]] Real operator()(const Real& x) const {
    using std::pow;
    return amplitude * pow(1 + scale * x, exponent);
  }
};

/// From the first three terms: with a_n = c_n / c_0, scale = a_1 - 2 a_2 / a_1 = a_1 / exponent.
template <typename Real>
[[nodiscard]] PowerForm<Real> sommerfeld(const Coefficients<Real>& c) {
  if (c.size() < 3 || c[0] == 0 || c[1] == 0 || c[1] * c[1] == 2 * c[0] * c[2]) {
    throw std::invalid_argument(
        "a power form needs three terms, with c_0, c_1 and c_1^2 - 2 c_0 c_2 not 0");
  }
  const Real factor = c[1] / c[0] - 2 * c[2] / c[1];
  return {c[0], factor, c[1] / c[0] / factor};
}

}  // namespace asymptotics
