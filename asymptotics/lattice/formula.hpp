#pragma once

#include "asymptotics/lattice/lattice.hpp"
#include "asymptotics/summation/polynomial.hpp"

namespace asymptotics {

/// The form that every series and bridge of a lattice takes:
///
///   spheres:  k = regular(z) + singular(gap) ln(gap) / divisor(z),  z = c^(1/3),
///   fibres:   k = regular(z) + singular(s^2) / s / divisor(z),      z = c, s^2 = 1 - c / c_max.
struct Formula {
  Lattice lattice;
  Rational<double> regular;
  Coefficients<double> singular{};
  Coefficients<double> divisor{1};

  /// @throws std::invalid_argument for the packing of another lattice.
  [[nodiscard]] double operator()(Packing packing) const;
};

/// z, as above.
[[nodiscard]] double series_variable(Lattice lattice, double fraction);

/// A polynomial in x = z / z_max (see concentration_series) as one in z.
[[nodiscard]] Coefficients<double> in_series_variable(Lattice lattice,
                                                      const Coefficients<long double>& in_x);

}  // namespace asymptotics
