#pragma once

#include <array>

#include "homogenization/report/report.hpp"

namespace homogenization {

/// k, and then the tensor's diagonal.
inline constexpr std::array<std::string_view, 4> quantities{"k", "k_xx", "k_yy", "k_zz"};

/// What a report shows of one point.
struct Reading {
  Reading() = default;
  explicit Reading(const Outcome& outcome);

  /// Without a value if the point has no such number.
  [[nodiscard]] Report::Sample sample(std::size_t quantity, Report::Curve::Role role) const;

  Status status = Status::missing;
  bool is_outside_range = false;
  bool is_bounds_alone = false;
  double estimate = 0;
  double standard_error = 0;
  std::array<std::array<double, 3>, 4>
      values{};  ///< For each quantity: it, its lower and its upper bound.
};

/// One method along x.
struct Readings {
  std::string method;
  std::vector<Reading> points;
};

/// The curves of a quantity: each method's value, in order, and then bounds and components.
[[nodiscard]] std::vector<Report::Curve> curves_of(const std::vector<Readings>& methods,
                                                   std::size_t quantity);

/// Whether the entries of the diagonal differ anywhere, beyond the error of a converged solve.
[[nodiscard]] bool is_anisotropic(const std::vector<Readings>& methods);

}  // namespace homogenization
