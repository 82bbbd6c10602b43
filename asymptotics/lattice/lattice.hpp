#pragma once

// Throughout this folder the matrix has conductivity 1, c is the volume fraction, and
// t = 1 - gap = (c / c_max)^(1/d) is the diameter over the distance between neighbours.
namespace asymptotics {

/// Cubic arrays of spheres, and plane arrays of parallel fibres (across their axis).
enum class Lattice { sc, bcc, fcc, square, hexagonal };

struct Inclusion {
  double conductivity;    ///< From 0 to inf.
  double resistance = 0;  ///< Of the interface, times the matrix's conductivity, over the radius.

  [[nodiscard]] bool is_perfect() const;
};

/// A cell's size in both forms, since each loses its digits where the other is small.
struct Packing {
  double fraction;
  double gap;
};

[[nodiscard]] int dimension(Lattice lattice);
[[nodiscard]] int neighbour_count(Lattice lattice);
[[nodiscard]] double max_fraction(Lattice lattice);

/// @throws std::invalid_argument outside [0, 1], or [0, c_max].
[[nodiscard]] Packing from_gap(Lattice lattice, double gap);
[[nodiscard]] Packing from_fraction(Lattice lattice, double fraction);

/// @throws std::invalid_argument for a negative or NaN property.
void check(const Inclusion& inclusion);

/// @throws std::invalid_argument unless both forms give the same cell of this lattice.
void check(Lattice lattice, Packing packing);

/// @throws std::invalid_argument unless least <= order <= most.
void check_order(int order, int least, int most);

/// beta_l: a field of degree l outside the inclusion induces the multipole -beta_l times itself.
///
///   beta_l = l (k_l - 1) / (l k_l + l + d - 2),  1 / k_l = 1 / conductivity + l resistance.
template <typename Real>
[[nodiscard]] Real polarisability(const Inclusion& inclusion, int dimension, int degree) {
  const Real l(degree);
  const Real outside = l + (dimension - 2);
  if (inclusion.conductivity < 1e-200 || inclusion.resistance > 1e200) return -l / outside;
  const Real own = inclusion.conductivity > 1e200 ? Real(0) : 1 / Real(inclusion.conductivity);
  const Real resistivity = own + l * Real(inclusion.resistance);
  return l * (1 - resistivity) / (l + outside * resistivity);
}

}  // namespace asymptotics
