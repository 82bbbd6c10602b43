#pragma once

#include <cmath>
#include <optional>
#include <stdexcept>
#include <vector>

#include "asymptotics/summation/pade.hpp"
#include "asymptotics/summation/series.hpp"

// Continued fractions, exponentials and roots that have a given series. They need f(0) != 0.
namespace asymptotics {

/// head / (1 + a_1 x^(m_1) / (1 + a_2 x^(m_2) / ...)).
template <typename Real>
struct CFraction {
  struct Link {
    Real coefficient;
    int power;
  };
  Real head;
  std::vector<Link> links;

  [[nodiscard]] Real operator()(const Real& x) const {
    using std::pow;
    Real tail(1);
    for (std::size_t i = links.size(); i > 0; --i)
      tail = 1 + links[i - 1].coefficient * pow(x, links[i - 1].power) / tail;
    return head / tail;
  }
};

/// By Viskovatov's algorithm. It ends early for a rational function.
template <typename Real>
[[nodiscard]] CFraction<Real> c_fraction(const Coefficients<Real>& series,
                                         const Real& tolerance = round_off<Real>()) {
  using std::abs;
  if (series.empty() || series[0] == 0)
    throw std::invalid_argument("a continued fraction needs f(0) != 0");
  CFraction<Real> fraction{series[0], {}};
  // What is left to expand is upper / lower, and both start with 1.
  Coefficients<Real> upper(series.size(), Real(0));
  upper[0] = 1;
  Coefficients<Real> lower = scale<Real>(series, 1 / series[0]);
  while (true) {
    std::size_t m = 1;
    while (m < lower.size() && abs(upper[m] - lower[m]) <= tolerance * abs(lower[m])) ++m;
    if (m == lower.size()) return fraction;
    Coefficients<Real> rest = add<Real>(lower, Real(-1), upper);
    rest.erase(rest.begin(), rest.begin() + static_cast<std::ptrdiff_t>(m));
    fraction.links.push_back({-rest[0], static_cast<int>(m)});
    upper = std::move(lower);
    lower = scale<Real>(rest, 1 / rest[0]);
  }
}

/// The C-fraction, if it is Stieltjes's: every power 1, and every coefficient positive.
template <typename Real>
[[nodiscard]] std::optional<CFraction<Real>> s_fraction(const Coefficients<Real>& series) {
  if (series.empty() || !(series[0] > 0)) return std::nullopt;
  CFraction<Real> fraction = c_fraction(series);
  for (const auto& link : fraction.links) {
    if (link.power != 1 || link.coefficient < 0) return std::nullopt;
  }
  return fraction;
}

namespace detail {

/// a_0, a_1, ... of f = a_0 F(a_1 x F(a_2 x ...)), given the inverse of F on series.
template <typename Real, typename Inverse>
Coefficients<Real> peel(Coefficients<Real> series, const Inverse& inverse) {
  Coefficients<Real> factors;
  while (!series.empty()) {
    if (series[0] == 0) {
      if (std::ranges::all_of(series, [](const Real& term) { return term == 0; })) break;
      throw std::invalid_argument("a coefficient vanishes, so this continued form does not exist");
    }
    factors.push_back(series[0]);
    series = inverse(scale<Real>(series, 1 / series[0]));
    series.erase(series.begin());
  }
  return factors;
}

}  // namespace detail

/// a_0 exp(a_1 x exp(a_2 x ...)).
template <typename Real>
struct ContinuedExponential {
  explicit ContinuedExponential(const Coefficients<Real>& series)
      : factors(detail::peel(series, logarithm<Real>)) {}

  [[nodiscard]] Real operator()(const Real& x) const {
    using std::exp;
    Real value(0);
    for (std::size_t n = factors.size(); n > 0; --n) value = factors[n - 1] * exp(x * value);
    return value;
  }

  Coefficients<Real> factors;
};

/// a_0 (1 + a_1 x (1 + a_2 x ...)^exponent)^exponent.
template <typename Real>
struct ContinuedRoot {
  explicit ContinuedRoot(const Coefficients<Real>& series, Real root_exponent = Real(0.5))
      : exponent(std::move(root_exponent)),
        factors(detail::peel(
            series, [&](const Coefficients<Real>& f) { return power<Real>(f, 1 / exponent); })) {}

  [[nodiscard]] Real operator()(const Real& x) const {
    using std::pow;
    Real value(0);
    for (std::size_t n = factors.size(); n > 0; --n)
      value = factors[n - 1] * pow(1 + x * value, exponent);
    return value;
  }

  Real exponent;
  Coefficients<Real> factors;
};

}  // namespace asymptotics
