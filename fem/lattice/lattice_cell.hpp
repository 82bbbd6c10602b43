#pragma once

namespace fem {

/// Cubic arrays of spheres, and plane arrays of parallel fibres.
enum class Lattice { sc, bcc, fcc, square, hexagonal };

/// One inclusion of radius a in a matrix of conductivity 1.
struct LatticeCell {
  Lattice lattice;
  double gap;        ///< Between neighbours, over their centres' distance: 0 touching, 1 empty.
  double inclusion;  ///< Conductivity, from 0 to inf.
  double resistance = 0;  ///< Of the interface, times the matrix's conductivity, over a.
};

}  // namespace fem
