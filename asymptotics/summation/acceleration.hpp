#pragma once

#include <cmath>
#include <stdexcept>
#include <vector>

#include "asymptotics/summation/pade.hpp"

// Transformations that remove geometric terms from a sequence S_0, S_1, ...
namespace asymptotics {

/// S_(n+2) - (S_(n+2) - S_(n+1))^2 / (S_(n+2) - 2 S_(n+1) + S_n): two terms shorter.
/// Where the denominator vanishes, the sequence's own term stands.
template <typename Real>
[[nodiscard]] std::vector<Real> aitken(const std::vector<Real>& s) {
  std::vector<Real> result;
  for (std::size_t n = 2; n < s.size(); ++n) {
    const Real step = s[n] - s[n - 1];
    const Real bend = step - (s[n - 1] - s[n - 2]);
    result.push_back(bend == 0 ? s[n] : Real(s[n] - step * step / bend));
  }
  return result;
}

/// Shanks's e_k of the last 2k + 1 terms: exact if S_n is its limit plus k geometric sequences.
/// His quotient of determinants is Cramer's rule for the approximant [k/k] of the differences.
/// @throws std::invalid_argument for too few terms.
template <typename Real>
[[nodiscard]] Real shanks(const std::vector<Real>& s, int k,
                          const Real& tolerance = round_off<Real>()) {
  if (k < 0 || std::ssize(s) <= 2 * k)
    throw std::invalid_argument("Shanks's e_k needs 2k + 1 terms");
  const std::size_t first = s.size() - 2 * k - 1;
  Coefficients<Real> steps{Real(0)};
  for (std::size_t n = first + 1; n < s.size(); ++n) steps.push_back(s[n] - s[n - 1]);
  return s[first] + pade(steps, {k, k}, tolerance)(Real(1));
}

/// The even columns of Wynn's table e_(k+1)^n = e_(k-1)^(n+1) + 1 / (e_k^(n+1) - e_k^n), so that
/// result[k][n] is Shanks's e_k of S_n ... S_(n+2k); for partial sums, the approximant [n+k/k].
/// It ends where neighbours agree to `tolerance`, since the next column would be noise.
template <typename Real>
[[nodiscard]] std::vector<std::vector<Real>> wynn(const std::vector<Real>& s,
                                                  const Real& tolerance = round_off<Real>()) {
  using std::abs;
  std::vector<std::vector<Real>> even{s};
  std::vector<Real> before(s.size(), Real(0));
  std::vector<Real> column = s;
  for (int k = 1; column.size() > 1; ++k) {
    std::vector<Real> next;
    for (std::size_t n = 0; n + 1 < column.size(); ++n) {
      const Real step = column[n + 1] - column[n];
      if (abs(step) <= tolerance * abs(column[n])) return even;
      next.push_back(before[n + 1] + 1 / step);
    }
    before = std::move(column);
    column = std::move(next);
    if (k % 2 == 0) even.push_back(column);
  }
  return even;
}

}  // namespace asymptotics
