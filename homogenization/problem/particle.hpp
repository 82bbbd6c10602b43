#pragma once

#include <compare>
#include <string_view>
#include <vector>

#include "homogenization/input/settings.hpp"
#include "homogenization/problem/record.hpp"

namespace homogenization {

/// What a sphere or fibre is made of, wherever it lies.
///
/// Code that hands it to a solver unpacks it by a structured binding, so that a new member does not
/// compile until each solver has been told of it.
struct Particle {
  double conductivity;
  double resistance;  ///< Of its surface.

  /// In the units in which the matrix's conductivity and the radius are 1. A property is 0 or inf
  /// only if it is so here, or for a resistance if the radius is 0.
  [[nodiscard]] Particle relative_to(double matrix, double radius) const;

  auto operator<=>(const Particle&) const = default;
};

/// @throws InputError
[[nodiscard]] Particle resolve_particle(const Settings& settings);

[[nodiscard]] std::vector<std::string_view> particle_parameters();

[[nodiscard]] Record describe(const Particle& particle);

}  // namespace homogenization
