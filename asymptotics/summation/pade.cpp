#include "asymptotics/summation/pade.hpp"

#include <cmath>
#include <stdexcept>
#include <string>

#include "asymptotics/summation/balanced.hpp"
#include "asymptotics/summation/null_vector.hpp"
#include "asymptotics/summation/wide.hpp"

namespace asymptotics {
namespace {

using std::abs;

/// Cancels a common power of x, drops negligible leading terms, and makes q(0) = 1.
template <typename Real>
Rational<Real> reduced(Rational<Real> f, const Real& size, const Real& tolerance) {
  auto& [p, q] = f;
  const Real negligible = tolerance * largest(q);
  while (q.size() > 1 && abs(q.front()) <= negligible) {
    q.erase(q.begin());
    if (!p.empty()) p.erase(p.begin());
  }
  while (q.size() > 1 && abs(q.back()) <= negligible) q.pop_back();
  while (!p.empty() && abs(p.back()) <= negligible * size) p.pop_back();
  if (p.empty()) return {{Real(0)}};
  const Real lead = q[0];
  for (Real& term : p) term /= lead;
  for (Real& term : q) term /= lead;
  return f;
}

void require(bool condition, Degrees degrees, const std::string& complaint) {
  if (condition) return;
  throw std::invalid_argument("the approximant [" + std::to_string(degrees.numerator) + "/" +
                              std::to_string(degrees.denominator) + "] " + complaint);
}

std::string needs(Degrees degrees, std::size_t given) {
  return "needs " + std::to_string(degrees.numerator + degrees.denominator + 1) +
         " coefficients; got " + std::to_string(given);
}

/// The first `count` terms of x^power about a point, or of x^(power - degree) in powers of 1/x.
template <typename Real>
Coefficients<Real> expand_power(int power, int degree, const std::optional<Real>& point,
                                std::size_t count) {
  Coefficients<Real> terms((point ? power : degree - power) + 1, Real(0));
  terms.back() = 1;
  if (point && *point != 0) terms = shift(terms, *point);
  terms.resize(count, Real(0));
  return terms;
}

/// Rows that say q f - p = 0 to the order of `series`, for the unknowns (p, q).
template <typename Real>
Rows<Real> contact_rows(const Coefficients<Real>& series, const std::optional<Real>& point,
                        Degrees degrees) {
  const auto [m, n] = degrees;
  Rows<Real> rows(series.size());
  for (int column = 0; column < m + n + 2; ++column) {
    const bool in_p = column <= m;
    auto terms = expand_power(in_p ? column : column - m - 1, in_p ? m : n, point, series.size());
    if (!in_p) terms = multiply(terms, series, series.size());
    for (std::size_t row = 0; row < rows.size(); ++row) {
      rows[row].push_back(in_p ? -terms[row] : terms[row]);
    }
  }
  return rows;
}

}  // namespace

template <typename Real>
Rational<Real> pade(const Coefficients<Real>& series, Degrees degrees, const Real& tolerance) {
  auto [m, n] = degrees;
  require(m >= 0 && n >= 0, degrees, "has a negative degree");
  require(std::ssize(series) > m + n, degrees, needs(degrees, series.size()));
  const Real size = largest(Coefficients<Real>(series.begin(), series.begin() + m + n + 1));

  Coefficients<Real> q{Real(1)};
  while (n > 0 && m >= 0) {
    Rows<Real> toeplitz(n);
    for (int i = 0; i < n; ++i) {
      for (int j = 0; j <= n; ++j)
        toeplitz[i].push_back(m + 1 + i >= j ? series[m + 1 + i - j] : 0);
    }
    NullVector<Real> null = null_vector<Real>(toeplitz, tolerance * size);
    if (null.rank == n) {
      q = std::move(null.entries);
      break;
    }
    m -= n - null.rank;
    n = null.rank;
  }
  return reduced<Real>({multiply(series, q, std::max(0, m + 1)), q}, size, tolerance);
}

template <typename Real>
Rational<Real> two_point_pade(const Coefficients<Real>& at_zero, const Coefficients<Real>& at_other,
                              const std::optional<Real>& other, Degrees degrees,
                              const Real& tolerance) {
  const auto [m, n] = degrees;
  require(m >= 0 && n >= 0, degrees, "has a negative degree");
  const std::size_t given = at_zero.size() + at_other.size();
  require(static_cast<int>(given) == m + n + 1, degrees, needs(degrees, given));
  const Real size = std::max(largest(at_zero), largest(at_other));

  Rows<Real> rows = contact_rows<Real>(at_zero, Real(0), degrees);
  for (auto& row : contact_rows(at_other, other, degrees)) rows.push_back(std::move(row));
  const Coefficients<Real> pq = null_vector<Real>(rows, tolerance * size).entries;
  const Rational<Real> f{{pq.begin(), pq.begin() + m + 1}, {pq.begin() + m + 1, pq.end()}};

  // Where q vanishes at either point, p does too, and the conditions there say nothing of p/q.
  const Real negligible = tolerance * largest(f.denominator);
  const Real at_far_end = other ? evaluate(f.denominator, *other) : f.denominator.back();
  require(abs(f.denominator[0]) > negligible && (at_other.empty() || abs(at_far_end) > negligible),
          degrees, "does not exist for these two expansions");
  return reduced(f, size, tolerance);
}

template <typename Real>
Rational<Real> balanced_pade(const Coefficients<Real>& series, Degrees degrees, const Real& noise) {
  const Balanced<Real> balanced(series, std::max(0, degrees.numerator + degrees.denominator + 1),
                                noise);
  const Rational<Real> f = pade(balanced.series, degrees, balanced.tolerance);
  return {scale(rescale<Real>(f.numerator, 1 / balanced.unit), balanced.size),
          rescale<Real>(f.denominator, 1 / balanced.unit)};
}

template Rational<double> balanced_pade(const Coefficients<double>&, Degrees, const double&);
template Rational<Wide> balanced_pade(const Coefficients<Wide>&, Degrees, const Wide&);
template Rational<double> pade(const Coefficients<double>&, Degrees, const double&);
template Rational<Wide> pade(const Coefficients<Wide>&, Degrees, const Wide&);
template Rational<double> two_point_pade(const Coefficients<double>&, const Coefficients<double>&,
                                         const std::optional<double>&, Degrees, const double&);
template Rational<Wide> two_point_pade(const Coefficients<Wide>&, const Coefficients<Wide>&,
                                       const std::optional<Wide>&, Degrees, const Wide&);

}  // namespace asymptotics
