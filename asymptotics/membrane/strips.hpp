#pragma once

#include "asymptotics/summation/polynomial.hpp"

// A membrane of conductivity 1 with fibres along x, under the load cos(qx). K(q) is its apparent
// conductivity; it falls from the arithmetic mean at q = 0, where homogenization holds, to the
// harmonic mean. Functions throw std::invalid_argument for input outside the stated ranges.
namespace asymptotics {

struct Strips {
  double width;  ///< From 0 (line fibres) to the period.
  double period;
  double along;
  double across;
  double line_stiffness = 0;  ///< Used only at width 0.

  /// Conductivity times width, in both cases.
  [[nodiscard]] double stiffness() const { return width == 0 ? line_stiffness : along * width; }
};

struct Diagonal {
  double xx;
  double yy;
};

void check(const Strips& strips);

/// The arithmetic mean along the fibres, and the harmonic mean across them. Exact.
[[nodiscard]] Diagonal laminate_means(const Strips& strips);

/// With f each phase's share of the period, k its conductivity along x, Y = tanh(mu) / mu, and
/// mu = q (half its width) sqrt(along / across):
///
///   1 / K = sum f (1 - Y) / k + (sum f Y)^2 / sum f k Y.
[[nodiscard]] double closed_form(const Strips& strips, double wavenumber);

/// That with tanh = 1: boundary layers that do not meet. Its error falls exponentially in q.
[[nodiscard]] double short_wave(const Strips& strips, double wavenumber);

/// That with each Y replaced by its two-point Pade approximant of degree `order` (2 to 12), which
/// has Y's series at mu = 0 and its 1 / mu at infinity. K is then rational in q, has both the
/// long-wave series and the short-wave limit, and is as good for any width and contrast.
[[nodiscard]] double wave_bridge(const Strips& strips, double wavenumber, int order);

/// The series of K in (q period)^2 through that power `order`. Needs finite, positive fibres.
[[nodiscard]] Coefficients<double> long_wave_series(const Strips& strips, int order);

/// The series of K(q) in e, where the width is e times the real one, at fixed stiffness and
/// `across`. It is the expansion of the fibres in delta functions and their derivatives
/// (Andrianov and Topol 2011, eqs. 79 to 82), whose first term is the line fibre. Sum it at e = 1.
/// Needs finite, positive fibres if order > 0.
[[nodiscard]] Coefficients<double> finite_width_series(const Strips& strips, double wavenumber,
                                                       int order);

/// The same expansion of the conductivity across the fibres.
[[nodiscard]] Coefficients<double> finite_width_series_across(const Strips& strips, int order);

}  // namespace asymptotics
