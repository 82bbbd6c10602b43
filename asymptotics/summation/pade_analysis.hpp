#pragma once

#include <cmath>
#include <complex>
#include <optional>
#include <vector>

#include "asymptotics/summation/complex_roots.hpp"
#include "asymptotics/summation/continued.hpp"
#include "asymptotics/summation/pade.hpp"

namespace asymptotics {

/// table[m][n] is [m/n], for all m + n below the number of coefficients.
template <typename Real>
[[nodiscard]] std::vector<std::vector<Rational<Real>>> pade_table(
    const Coefficients<Real>& series, const Real& tolerance = round_off<Real>()) {
  std::vector<std::vector<Rational<Real>>> table(series.size());
  for (int m = 0; m < std::ssize(series); ++m) {
    for (int n = 0; m + n < std::ssize(series); ++n)
      table[m].push_back(pade(series, {m, n}, tolerance));
  }
  return table;
}

template <typename Real>
struct Pole {
  std::complex<Real> position;
  std::complex<Real> residue;  ///< Meaningless for a multiple pole.
  bool is_multiple;

  /// A zero lies far closer to it than any other pole does: a Froissart doublet, which belongs to
  /// the approximant or to noise, not to the function.
  bool is_spurious;
};

template <typename Real>
struct PolesAndZeros {
  std::vector<Pole<Real>> poles;
  std::vector<std::complex<Real>> zeros;
};

template <typename Real>
[[nodiscard]] PolesAndZeros<Real> poles_and_zeros(const Rational<Real>& f,
                                                  double doublet_ratio = 1e-3) {
  const auto distance = [](const std::complex<Real>& z) {
    return std::hypot(static_cast<long double>(z.real()), static_cast<long double>(z.imag()));
  };
  PolesAndZeros<Real> result{{}, roots(f.numerator)};
  const auto positions = roots(f.denominator);
  const Coefficients<Real> slope = derivative(f.denominator);
  for (const auto& position : positions) {
    long double to_pole = distance(position);
    long double to_zero = HUGE_VALL;
    for (const auto& other : positions) {
      if (&other != &position) to_pole = std::min(to_pole, distance(other - position));
    }
    for (const auto& zero : result.zeros) to_zero = std::min(to_zero, distance(zero - position));
    const bool is_multiple = to_pole < 1e-7 * distance(position);
    result.poles.push_back(
        {position,
         is_multiple ? std::complex<Real>()
                     : evaluate_complex(f.numerator, position) / evaluate_complex(slope, position),
         is_multiple, to_zero < doublet_ratio * to_pole});
  }
  return result;
}

/// (q p + Q P) / (q^2 + Q^2) for two neighbouring approximants p/q and P/Q at a real x: a mean that
/// follows each where the other has a pole.
template <typename Real>
[[nodiscard]] Real smoothed(const Rational<Real>& f, const Rational<Real>& previous,
                            const Real& x) {
  const Real q = evaluate(f.denominator, x);
  const Real other = evaluate(previous.denominator, x);
  return (q * evaluate(f.numerator, x) + other * evaluate(previous.numerator, x)) /
         (q * q + other * other);
}

/// If f = int dm(t) / (1 + x t) for a positive measure on t >= 0, then at x >= 0 it lies between
/// the last two convergents of its S-fraction, which are the approximants [n/n] and [n-1/n] or
/// [n/n+1]. Nothing if the coefficients show that f is no such Stieltjes function.
template <typename Real>
[[nodiscard]] std::optional<std::pair<Real, Real>> stieltjes_enclosure(
    const Coefficients<Real>& series, const Real& x) {
  auto fraction = s_fraction(series);
  if (!fraction || series.size() < 2 || x < 0) return std::nullopt;
  const Real last = (*fraction)(x);
  if (fraction->links.size() + 1 == series.size()) fraction->links.pop_back();
  return std::minmax({last, (*fraction)(x)});
}

}  // namespace asymptotics
