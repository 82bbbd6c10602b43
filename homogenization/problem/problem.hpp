#pragma once

#include <optional>
#include <string>

#include "homogenization/input/settings.hpp"
#include "homogenization/problem/lattice_geometry.hpp"
#include "homogenization/problem/record.hpp"

namespace homogenization {

/// One validated cell, in the user's units.
struct Problem {
  LatticeGeometry cell;
  double matrix;
  double inclusion;
  double resistance;
  double tolerance;
  std::optional<int> order;
  std::optional<int> contact_terms;
  std::optional<std::string> title;

  [[nodiscard]] const LatticeGeometry& lattice() const { return cell; }

  /// inclusion / matrix; 0 or inf only if the inclusion is.
  [[nodiscard]] double contrast() const;

  /// resistance * matrix / radius; 0 only if there is no resistance or no inclusion.
  [[nodiscard]] double relative_resistance() const;
};

/// @throws InputError
[[nodiscard]] Problem resolve_problem(const Settings& settings);

/// Every input, given or derived, by parameter name.
[[nodiscard]] Record describe(const Problem& problem);

}  // namespace homogenization
