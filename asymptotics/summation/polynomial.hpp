#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

namespace asymptotics {

/// Coefficients in ascending powers, of a polynomial or of a truncated power series.
template <typename Real>
using Coefficients = std::vector<Real>;

template <typename Real, typename Argument>
[[nodiscard]] Argument evaluate(const Coefficients<Real>& polynomial, const Argument& x) {
  Argument sum(0);
  for (auto term = polynomial.rbegin(); term != polynomial.rend(); ++term) sum = sum * x + *term;
  return sum;
}

/// The largest absolute value.
template <typename Real>
[[nodiscard]] Real largest(const Coefficients<Real>& values) {
  using std::abs;
  Real result(0);
  for (const Real& value : values) result = std::max<Real>(result, abs(value));
  return result;
}

/// a + factor b, as long as a.
template <typename Real>
[[nodiscard]] Coefficients<Real> add(Coefficients<Real> a, const Real& factor,
                                     const Coefficients<Real>& b) {
  for (std::size_t n = 0; n < std::min(a.size(), b.size()); ++n) a[n] += factor * b[n];
  return a;
}

template <typename Real>
[[nodiscard]] Coefficients<Real> scale(Coefficients<Real> a, const Real& factor) {
  for (Real& term : a) term *= factor;
  return a;
}

template <typename Real>
[[nodiscard]] Coefficients<Real> derivative(const Coefficients<Real>& a) {
  Coefficients<Real> result;
  for (std::size_t n = 1; n < a.size(); ++n) result.push_back(Real(n) * a[n]);
  return result;
}

/// The first `count` coefficients of a b.
template <typename Real>
[[nodiscard]] Coefficients<Real> multiply(const Coefficients<Real>& a, const Coefficients<Real>& b,
                                          std::size_t count) {
  Coefficients<Real> product(count, Real(0));
  for (std::size_t i = 0; i < std::min(a.size(), count); ++i) {
    for (std::size_t j = 0; j < std::min(b.size(), count - i); ++j) product[i + j] += a[i] * b[j];
  }
  return product;
}

/// The first `count` coefficients of a / b, for b(0) other than 0.
template <typename Real>
[[nodiscard]] Coefficients<Real> divide(Coefficients<Real> a, const Coefficients<Real>& b,
                                        std::size_t count) {
  a.resize(count, Real(0));
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = 1; j <= i && j < b.size(); ++j) a[i] -= b[j] * a[i - j];
    a[i] /= b.at(0);
  }
  return a;
}

/// p(factor x).
template <typename Real>
[[nodiscard]] Coefficients<Real> rescale(Coefficients<Real> polynomial, const Real& factor) {
  Real power(1);
  for (Real& term : polynomial) {
    term *= power;
    power *= factor;
  }
  return polynomial;
}

/// p(origin + x).
template <typename Real>
[[nodiscard]] Coefficients<Real> shift(Coefficients<Real> polynomial, const Real& origin) {
  for (std::size_t done = 0; done + 1 < polynomial.size(); ++done) {
    for (std::size_t i = polynomial.size() - 1; i > done; --i) {
      polynomial[i - 1] += origin * polynomial[i];
    }
  }
  return polynomial;
}

template <typename To, typename From>
[[nodiscard]] Coefficients<To> convert(const Coefficients<From>& polynomial) {
  Coefficients<To> result;
  result.reserve(polynomial.size());
  for (const From& term : polynomial) result.push_back(static_cast<To>(term));
  return result;
}

template <typename Real>
struct Rational {
  Coefficients<Real> numerator;
  Coefficients<Real> denominator{Real(1)};

  template <typename Argument>
  [[nodiscard]] Argument operator()(const Argument& x) const {
    return evaluate(numerator, x) / evaluate(denominator, x);
  }
};

}  // namespace asymptotics
