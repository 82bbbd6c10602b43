#pragma once

#include <cmath>
#include <stdexcept>
#include <vector>

#include "asymptotics/summation/pade_analysis.hpp"

// Approximate inverses f(t) of a Laplace transform F(s), from its limits.
namespace asymptotics {

/// The exact inverse of a rational transform: the sum of residue exp(pole t).
/// @throws std::invalid_argument unless it decays, and has simple poles.
template <typename Real>
[[nodiscard]] Real invert_laplace(const Rational<Real>& transform, const Real& t) {
  using std::cos;
  using std::exp;
  using std::sin;
  if (transform.numerator.size() >= transform.denominator.size())
    throw std::invalid_argument("the transform must decay");
  Real sum(0);
  for (const auto& pole : poles_and_zeros(transform).poles) {
    if (pole.is_multiple) throw std::invalid_argument("the transform has a multiple pole");
    const Real phase = pole.position.imag() * t;
    sum += exp(pole.position.real() * t) *
           (pole.residue.real() * cos(phase) - pole.residue.imag() * sin(phase));
  }
  return sum;
}

/// f as a two-point Pade approximant in t. F = sum_n large_s[n] / s^(n + 1) gives f's series at 0,
/// and `late` holds f's terms for large t: t^-decay (late[0] + late[1] / t + ...). A term
/// a s^(n - 1) ln s of F at small s is one of (-1)^n a (n - 1)! / t^n.
template <typename Real>
[[nodiscard]] Rational<Real> invert_by_two_point_pade(Coefficients<Real> large_s,
                                                      const Coefficients<Real>& late, int decay) {
  Real factorial(1);
  for (std::size_t n = 1; n < large_s.size(); ++n) large_s[n] /= factorial *= Real(n);
  const int denominator = (static_cast<int>(large_s.size() + late.size()) - 1 + decay) / 2;
  return two_point_pade<Real>(large_s, late, std::nullopt, {denominator - decay, denominator});
}

/// Slepian and Yakovlev's AEF (Andrianov and Topol 2011, section 5.1): a sum of terms with known
/// inverses, whose constants are chosen to give it the limits and singular points of F.
///
///   F = exp(-delay s) (sum a ln(1 + shift / s) + sum a (s + shift)^-power)
template <typename Real>
struct LaplaceAef {
  struct Term {
    Real amplitude;
    Real shift;
    Real power = 0;  ///< Positive; 0 stands for the logarithm.
  };
  Real delay;
  std::vector<Term> terms;

  [[nodiscard]] Real transform(const Real& s) const {
    using std::exp;
    using std::log;
    using std::pow;
    Real sum(0);
    for (const auto& [a, shift, power] : terms)
      sum += a * (power == 0 ? Real(log(1 + shift / s)) : Real(pow(s + shift, -power)));
    return exp(-delay * s) * sum;
  }

  [[nodiscard]] Real inverse(const Real& time) const {
    using std::exp;
    using std::pow;
    using std::tgamma;
    const Real t = time - delay;
    Real sum(0);
    if (t <= 0) return sum;
    for (const auto& [a, shift, power] : terms) {
      sum += a * (power == 0 ? Real((1 - exp(-shift * t)) / t)
                             : Real(pow(t, power - 1) * exp(-shift * t) / tgamma(power)));
    }
    return sum;
  }
};

}  // namespace asymptotics
