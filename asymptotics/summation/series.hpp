#pragma once

#include <cmath>
#include <stdexcept>

#include "asymptotics/summation/polynomial.hpp"

// Truncated power series. A result has as many terms as its argument fixes; see polynomial.hpp for
// sums, products and quotients. Functions throw std::invalid_argument outside their stated domain.
namespace asymptotics {

/// f^exponent, for f(0) > 0, or f(0) < 0 with a whole exponent. From g' f = exponent f' g.
template <typename Real>
[[nodiscard]] Coefficients<Real> power(const Coefficients<Real>& f, const Real& exponent) {
  using std::floor;
  using std::pow;
  if (f.empty() || f[0] == 0 || (f[0] < 0 && floor(exponent) != exponent)) {
    throw std::invalid_argument("this power of the series has no series");
  }
  Coefficients<Real> g(f.size(), Real(0));
  g[0] = pow(f[0], exponent);
  for (std::size_t n = 1; n < f.size(); ++n) {
    for (std::size_t k = 1; k <= n; ++k)
      g[n] += (exponent * Real(k) - Real(n - k)) * f[k] * g[n - k];
    g[n] /= Real(n) * f[0];
  }
  return g;
}

template <typename Real>
[[nodiscard]] Coefficients<Real> exponential(const Coefficients<Real>& f) {
  using std::exp;
  Coefficients<Real> g(f.size(), Real(0));
  g.at(0) = exp(f[0]);
  for (std::size_t n = 1; n < f.size(); ++n) {
    for (std::size_t k = 1; k <= n; ++k) g[n] += Real(k) * f[k] * g[n - k];
    g[n] /= Real(n);
  }
  return g;
}

/// For f(0) > 0.
template <typename Real>
[[nodiscard]] Coefficients<Real> logarithm(const Coefficients<Real>& f) {
  using std::log;
  if (f.empty() || !(f[0] > 0)) throw std::invalid_argument("a logarithm needs f(0) > 0");
  Coefficients<Real> g{log(f[0])};
  for (const Real& term : divide(derivative(f), f, f.size() - 1))
    g.push_back(term / Real(g.size()));
  return g;
}

/// The first `count` terms of (1 + a x)^exponent.
template <typename Real>
[[nodiscard]] Coefficients<Real> binomial_series(const Real& a, const Real& exponent,
                                                 std::size_t count) {
  Coefficients<Real> terms(count, Real(1));
  for (std::size_t n = 1; n < count; ++n)
    terms[n] = terms[n - 1] * a * (exponent - Real(n - 1)) / Real(n);
  return terms;
}

/// f(g(x)), for g(0) = 0.
template <typename Real>
[[nodiscard]] Coefficients<Real> compose(const Coefficients<Real>& f, const Coefficients<Real>& g) {
  if (g.empty() || g[0] != 0) throw std::invalid_argument("the inner series must vanish at 0");
  const std::size_t count = std::min(f.size(), g.size());
  Coefficients<Real> result;
  for (std::size_t n = count; n > 0; --n) {
    result = multiply(result, g, count);
    result[0] += f[n - 1];
  }
  return result;
}

/// The inverse function, for f(0) = 0 and f'(0) != 0. Lagrange: g_n = [x^(n-1)] (x / f)^n / n.
template <typename Real>
[[nodiscard]] Coefficients<Real> revert(const Coefficients<Real>& f) {
  if (f.size() < 2 || f[0] != 0 || f[1] == 0)
    throw std::invalid_argument("reversion needs f(0) = 0 and f'(0) != 0");
  const Coefficients<Real> ratio = divide<Real>({Real(1)}, {f.begin() + 1, f.end()}, f.size() - 1);
  Coefficients<Real> g{Real(0)};
  Coefficients<Real> product{Real(1)};
  for (std::size_t n = 1; n < f.size(); ++n) {
    product = multiply(product, ratio, ratio.size());
    g.push_back(product[n - 1] / Real(n));
  }
  return g;
}

/// f as a series in u = x / (1 - x / singularity)^exponent. Euler's transformation, the exponent 1,
/// moves the singularity to infinity.
template <typename Real>
[[nodiscard]] Coefficients<Real> euler_transform(const Coefficients<Real>& f,
                                                 const Real& singularity,
                                                 const Real& exponent = Real(1)) {
  if (f.size() < 2) return f;
  const auto factor = binomial_series<Real>(-1 / singularity, -exponent, f.size());
  return compose(f, revert(multiply<Real>({Real(0), Real(1)}, factor, f.size())));
}

/// g in f = (1 - x / singularity)^exponent g.
template <typename Real>
[[nodiscard]] Coefficients<Real> extract_factor(const Coefficients<Real>& f,
                                                const Real& singularity, const Real& exponent) {
  return multiply(f, binomial_series<Real>(-1 / singularity, -exponent, f.size()), f.size());
}

/// g in f = amplitude (1 - x / singularity)^exponent + g.
template <typename Real>
[[nodiscard]] Coefficients<Real> extract_term(const Coefficients<Real>& f, const Real& singularity,
                                              const Real& exponent, const Real& amplitude) {
  return add<Real>(f, -amplitude, binomial_series<Real>(-1 / singularity, exponent, f.size()));
}

}  // namespace asymptotics
