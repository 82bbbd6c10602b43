#pragma once

#include <optional>

#include "asymptotics/lattice/formula.hpp"

namespace asymptotics {

inline constexpr int max_pade_order = 100;

struct PadeBridge {
  Formula formula;
  int order;  ///< The highest power of the series that it matches.

  /// The fraction at which the approximant of the order asked for has a pole. k has none below
  /// c_max, so that approximant was dropped for the next lower one without a pole.
  std::optional<double> spurious_pole;
};

/// The Pade approximant [order - order/2, order/2] in z of the low-concentration series, formed
/// with 50 digits. The order also drops while double precision cannot evaluate it to 1e-9.
///
/// @throws std::invalid_argument for an invalid inclusion, or an order outside [0, 100].
[[nodiscard]] PadeBridge pade_bridge(Lattice lattice, const Inclusion& inclusion, int order);

/// For perfect conductors: the exact singular part (see singular_factor) plus a two-point Pade
/// approximant of the rest, which has its series at c = 0 and the value -M2 at contact.
[[nodiscard]] PadeBridge two_point_pade_bridge(Lattice lattice, int order);

}  // namespace asymptotics
