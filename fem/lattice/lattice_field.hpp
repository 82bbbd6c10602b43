#pragma once

#include <iosfwd>

#include "fem/lattice/lattice_cell.hpp"
#include "fem/numerics/solution.hpp"

namespace fem {

struct FieldUnits {
  double neighbour_distance;  ///< Between the centres of nearest inclusions.
  double matrix;              ///< Conductivity.
};

/// Writes temperature and heat flux -k grad T over the Wigner-Seitz cell as curved VTU, for a mean
/// temperature gradient of 1 along x. Returns the bounds on k that these fields give.
///
/// @throws std::invalid_argument for an invalid cell.
/// @throws std::runtime_error if round-off defeats the solve.
Interval write_lattice_field(const LatticeCell& cell, Discretisation discretisation,
                             FieldUnits units, std::ostream& out);

}  // namespace fem
