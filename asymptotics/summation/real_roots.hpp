#pragma once

#include <cmath>
#include <optional>
#include <utility>

#include "asymptotics/summation/polynomial.hpp"

namespace asymptotics {
namespace detail {

/// A polynomial lies between its least and greatest Bernstein coefficient; de Casteljau's
/// algorithm gives those of both halves of the interval.
template <typename Real>
std::optional<double> first_root(Coefficients<Real> bernstein, double from, double width) {
  const auto [least, greatest] = std::minmax_element(bernstein.begin(), bernstein.end());
  if (*least > 0 || *greatest < 0) return std::nullopt;
  if (width < 1e-13) return from;
  Coefficients<Real> left;
  for (std::size_t size = bernstein.size(); size > 0; --size) {
    left.push_back(bernstein[0]);
    for (std::size_t i = 0; i + 1 < size; ++i) bernstein[i] = (bernstein[i] + bernstein[i + 1]) / 2;
  }
  if (const auto root = first_root(std::move(left), from, width / 2)) return root;
  return first_root(std::move(bernstein), from + width / 2, width / 2);
}

}  // namespace detail

/// The least root in [0, 1], to 1e-13. Unlike a scan for sign changes, this misses neither double
/// roots nor close pairs.
template <typename Real>
[[nodiscard]] std::optional<double> first_root_in_unit_interval(Coefficients<Real> polynomial) {
  if (polynomial.empty()) return 0.0;
  // b_k = sum_(i <= k) binomial(k, i) / binomial(n, i) a_i.
  const std::size_t n = polynomial.size() - 1;
  Real binomial(1);
  for (std::size_t i = 1; i <= n; ++i) {
    binomial = binomial * Real(n + 1 - i) / Real(i);
    polynomial[i] /= binomial;
  }
  for (std::size_t done = 0; done < n; ++done) {
    for (std::size_t k = n; k > done; --k) polynomial[k] += polynomial[k - 1];
  }
  return detail::first_root(std::move(polynomial), 0, 1);
}

}  // namespace asymptotics
