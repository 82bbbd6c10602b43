#pragma once

#include <string>

#include "homogenization/input/settings.hpp"

namespace homogenization {

enum class Lattice { sc, bcc, fcc, square, hexagonal };

/// A lattice's size in the user's units, with each redundant form filled in.
struct LatticeGeometry {
  Lattice lattice;
  double fraction;
  double gap;  ///< 1 - (fraction / c_max)^(1/d), with all its digits even near contact.
  double radius;
  double period;

  [[nodiscard]] int dimension() const;
  [[nodiscard]] double neighbour_distance() const;
};

[[nodiscard]] const std::string& name_of(Lattice lattice);
[[nodiscard]] double max_fraction(Lattice lattice);

/// From the lattice, and one or two of fraction (or gap), radius and period. @throws InputError
[[nodiscard]] LatticeGeometry resolve_lattice(const Settings& settings);

/// Whether a fraction is c_max rounded up to four or more decimals; it then stands for c_max.
[[nodiscard]] bool is_rounded_max_fraction(double fraction, Lattice lattice);

}  // namespace homogenization
