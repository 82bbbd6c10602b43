#pragma once

#include <optional>

namespace fem {

/// Parallel fibres in a matrix of conductivity 1.
struct FibreFamily {
  double width;
  double period;
  double stiffness = 0;  ///< Conductivity times width of a line fibre; used only at width 0.
};

/// Breaks each row into short fibres, and shifts each row against the one below.
struct Stagger {
  double length;
  double end_gap;
  double offset;  ///< Over length + end_gap, from 0 to 1.
};

/// Strips along x; a grid, with a `cross` family along y; or short fibres, with a `stagger`.
/// Where two fibres cross, the conductivity is `along` in both directions.
struct MembraneCell {
  FibreFamily fibres;
  double along;   ///< From 0 to inf.
  double across;  ///< From 0 to inf.
  std::optional<FibreFamily> cross{};
  std::optional<Stagger> stagger{};
};

/// @throws std::invalid_argument for a negative or NaN value, a width beyond its period, staggered
///         rows that touch, or a cell with both a cross family and a stagger.
void check_cell(const MembraneCell& cell);

}  // namespace fem
