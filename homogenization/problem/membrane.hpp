#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "homogenization/input/settings.hpp"
#include "homogenization/problem/record.hpp"

namespace homogenization {

/// A sheet with fibres in its plane, in the user's units.
struct Membrane {
  enum class Pattern { strips, grid, staggered };

  struct Family {
    double width;
    double period;
    double stiffness;  ///< Conductivity times width; all that is left of a fibre of width 0.
  };

  Pattern pattern;
  Family fibres;  ///< Along x.
  double along;   ///< For line fibres these two are the matrix's, and have no effect.
  double across;
  Family cross{};     ///< Along y, for a grid.
  double length = 0;  ///< These three for staggered fibres.
  double end_gap = 0;
  double offset = 0;
  std::optional<double> wavenumber{};  ///< For strips.
};

/// @throws InputError, also for a parameter that does not belong to the pattern.
[[nodiscard]] Membrane resolve_membrane(const Settings& settings);

/// The parameters that describe the pattern named in `settings`.
[[nodiscard]] std::vector<std::string_view> membrane_parameters(const Settings& settings);

[[nodiscard]] Record describe(const Membrane& membrane, double matrix);

}  // namespace homogenization
