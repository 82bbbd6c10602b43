#include "asymptotics/summation/pade.hpp"

#include <Eigen/LU>
#include <boost/multiprecision/eigen.hpp>
#include <cmath>
#include <stdexcept>
#include <string>

#include "asymptotics/summation/fourier_pade.hpp"
#include "asymptotics/summation/hermite_pade.hpp"
#include "asymptotics/summation/wide.hpp"

namespace asymptotics {
namespace {

using std::abs;

template <typename Real>
using Matrix = Eigen::Matrix<Real, Eigen::Dynamic, Eigen::Dynamic>;

template <typename Real>
Real largest(const Coefficients<Real>& values) {
  Real result(0);
  for (const Real& value : values) result = std::max<Real>(result, abs(value));
  return result;
}

template <typename Real>
struct NullVector {
  int rank;
  Coefficients<Real> entries;
};

/// For a matrix with more columns than rows. Pivots up to `negligible` count as zero.
template <typename Real>
NullVector<Real> null_vector(const Matrix<Real>& matrix, const Real& negligible) {
  const Eigen::FullPivLU<Matrix<Real>> lu(matrix);
  const Matrix<Real>& upper = lu.matrixLU();
  int rank = 0;
  while (rank < upper.rows() && abs(upper(rank, rank)) > negligible) ++rank;
  Coefficients<Real> permuted(rank + 1, Real(0));
  permuted[rank] = 1;
  NullVector<Real> result{rank, Coefficients<Real>(matrix.cols(), Real(0))};
  for (int i = rank; i >= 0; --i) {
    for (int j = i + 1; j <= rank; ++j) permuted[i] -= upper(i, j) * permuted[j] / upper(i, i);
    result.entries[lu.permutationQ().indices()[i]] = permuted[i];
  }
  return result;
}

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
Matrix<Real> contact_rows(const Coefficients<Real>& series, const std::optional<Real>& point,
                          Degrees degrees) {
  const auto [m, n] = degrees;
  Matrix<Real> rows(series.size(), m + n + 2);
  for (int column = 0; column < rows.cols(); ++column) {
    const bool in_p = column <= m;
    auto terms = expand_power(in_p ? column : column - m - 1, in_p ? m : n, point, series.size());
    if (!in_p) terms = multiply(terms, series, series.size());
    for (int row = 0; row < rows.rows(); ++row) rows(row, column) = in_p ? -terms[row] : terms[row];
  }
  return rows;
}

/// A series in x / unit whose first and last terms are of size 1.
template <typename Real>
struct Balanced {
  Balanced(const Coefficients<Real>& given, std::size_t count, Real noise)
      : series(given.begin(),
               given.begin() + static_cast<std::ptrdiff_t>(std::min(count, given.size()))),
        tolerance(std::move(noise)) {
    using std::pow;
    const auto is_set = [](const Real& term) { return term != 0; };
    const auto first = std::find_if(series.begin(), series.end(), is_set);
    if (first == series.end()) return;
    size = abs(*first);
    // Of the last three, since one may be a zero, or noise in place of one.
    Real growth(0);
    for (auto term = series.end() - 1; term > first && (series.end() - term <= 3 || growth == 0);
         --term) {
      growth = std::max<Real>(growth, pow(abs(*term) / size, 1 / Real(term - first)));
    }
    if (growth > 0) unit = 1 / growth;
    size *= pow(unit, static_cast<int>(first - series.begin()));
    series = scale<Real>(rescale(series, unit), 1 / size);
    tolerance /= largest(series);
  }

  Coefficients<Real> series;
  Real tolerance;
  Real unit{1};
  Real size{1};
};

}  // namespace

template <typename Real>
Rational<Real> pade(const Coefficients<Real>& series, Degrees degrees, const Real& tolerance) {
  auto [m, n] = degrees;
  require(m >= 0 && n >= 0, degrees, "has a negative degree");
  require(std::ssize(series) > m + n, degrees, needs(degrees, series.size()));
  const Real size = largest(Coefficients<Real>(series.begin(), series.begin() + m + n + 1));

  Coefficients<Real> q{Real(1)};
  while (n > 0 && m >= 0) {
    Matrix<Real> toeplitz(n, n + 1);
    for (int i = 0; i < n; ++i) {
      for (int j = 0; j <= n; ++j) toeplitz(i, j) = m + 1 + i >= j ? series[m + 1 + i - j] : 0;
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

  Matrix<Real> rows(given, given + 1);
  rows.topRows(at_zero.size()) = contact_rows<Real>(at_zero, Real(0), degrees);
  rows.bottomRows(at_other.size()) = contact_rows(at_other, other, degrees);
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

template <typename Real>
AlgebraicFunction<Real> hermite_pade(const Coefficients<Real>& series, int branches, int degree,
                                     const Real& tolerance) {
  const int count = (branches + 1) * (degree + 1) - 1;
  if (branches < 1 || degree < 0 || std::ssize(series) < count) {
    throw std::invalid_argument("this Hermite-Pade approximant needs " + std::to_string(count) +
                                " coefficients; got " + std::to_string(series.size()));
  }
  const Balanced<Real> balanced(series, count, tolerance);
  Matrix<Real> rows = Matrix<Real>::Zero(count, count + 1);
  Coefficients<Real> power{Real(1)};
  for (int j = 0; j <= branches; ++j, power = multiply(power, balanced.series, count)) {
    for (int i = 0; i <= degree; ++i) {
      for (int n = 0; n < std::ssize(power) && n + i < count; ++n)
        rows(n + i, j * (degree + 1) + i) = power[n];
    }
  }
  const NullVector<Real> null = null_vector<Real>(rows, tolerance);
  if (null.rank < count && degree > 0) return hermite_pade(series, branches, degree - 1, tolerance);

  AlgebraicFunction<Real> f;
  Real factor = 1 / largest(null.entries);
  for (int j = 0; j <= branches; ++j, factor /= balanced.size) {
    Coefficients<Real> p(null.entries.begin() + j * (degree + 1),
                         null.entries.begin() + (j + 1) * (degree + 1));
    for (Real& term : p)
      term = abs(term) <= 100 * tolerance * largest(null.entries) ? Real(0) : term;
    while (p.size() > 1 && p.back() == 0) p.pop_back();
    f.polynomials.push_back(scale(rescale<Real>(p, 1 / balanced.unit), factor));
  }
  return f;
}

template <typename Real>
FourierPade<Real> fourier_pade(const Coefficients<Real>& harmonics, Parity parity,
                               Degrees degrees) {
  const int m = degrees.numerator;
  const int n = degrees.denominator;
  require(m >= 0 && n >= 0 && std::ssize(harmonics) > m + 2 * n, degrees,
          "needs the harmonics up to m + 2n");
  const bool is_odd = parity == Parity::sines;
  const auto two_sided = [&](int k) -> Real {
    return k == 0 ? Real(harmonics[0] * (is_odd ? 0 : 2))
                  : Real(harmonics[std::abs(k)] * (is_odd && k < 0 ? -1 : 1));
  };
  // Harmonic k of cos(j x) f.
  const auto product = [&](int k, int j) -> Real {
    return (two_sided(k - j) + two_sided(k + j)) / (k == 0 ? 4 : 2);
  };
  Matrix<Real> rows(n, n + 1);
  for (int i = 0; i < n; ++i) {
    for (int j = 0; j <= n; ++j) rows(i, j) = product(m + 1 + i, j);
  }
  FourierPade<Real> f{parity, Coefficients<Real>(m + 1, Real(0)), {Real(1)}};
  if (n > 0)
    f.denominator =
        null_vector<Real>(rows, std::numeric_limits<Real>::epsilon() * largest(harmonics)).entries;
  for (int k = 0; k <= m; ++k) {
    for (int j = 0; j <= n; ++j) f.numerator[k] += f.denominator[j] * product(k, j);
  }
  return f;
}

template FourierPade<double> fourier_pade(const Coefficients<double>&, Parity, Degrees);
template FourierPade<Wide> fourier_pade(const Coefficients<Wide>&, Parity, Degrees);
template Rational<double> balanced_pade(const Coefficients<double>&, Degrees, const double&);
template Rational<Wide> balanced_pade(const Coefficients<Wide>&, Degrees, const Wide&);
template AlgebraicFunction<double> hermite_pade(const Coefficients<double>&, int, int,
                                                const double&);
template AlgebraicFunction<Wide> hermite_pade(const Coefficients<Wide>&, int, int, const Wide&);
template Rational<double> pade(const Coefficients<double>&, Degrees, const double&);
template Rational<Wide> pade(const Coefficients<Wide>&, Degrees, const Wide&);
template Rational<double> two_point_pade(const Coefficients<double>&, const Coefficients<double>&,
                                         const std::optional<double>&, Degrees, const double&);
template Rational<Wide> two_point_pade(const Coefficients<Wide>&, const Coefficients<Wide>&,
                                       const std::optional<Wide>&, Degrees, const Wide&);

}  // namespace asymptotics
