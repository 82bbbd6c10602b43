#pragma once

#include <optional>

#include "fem/lattice/energy_bounds.hpp"
#include "fem/lattice/lattice_cell.hpp"
#include "fem/numerics/solution.hpp"

namespace fem {

/// Chooses degree and grading for a lattice cell. A poor choice costs time, never correctness,
/// with one exception: the first mesh must reach the scale on which the flux peaks at a contact.
///
/// On a geometrically graded mesh the error falls exponentially in both the degree and the layers.
/// Each solve splits its width into the smooth part and the contacts' cores (see EnergyBounds), and
/// the next takes as many more degrees and layers as each part is predicted to need. The rates and
/// shares in that prediction are empirical.
class Refinement {
 public:
  Refinement(const LatticeCell& cell, double tolerance);

  /// Whether a mesh within the limit on layers reaches that scale.
  [[nodiscard]] static bool can_resolve(const LatticeCell& cell);

  [[nodiscard]] Discretisation current() const { return current_; }

  /// Moves on from a solve with current() that missed the tolerance, or says why it cannot.
  [[nodiscard]] std::optional<Stop> advance(const EnergyBounds& bounds);

 private:
  [[nodiscard]] int next_layers(const EnergyBounds& bounds) const;
  [[nodiscard]] int next_degree(double smooth_error) const;
  [[nodiscard]] bool is_affordable(Discretisation discretisation) const;

  LatticeCell cell_;
  int dimension_;
  double target_;
  Discretisation current_;
  Discretisation previous_;
  double previous_smooth_error_ = 0;
  double previous_error_ = 0;
  int steps_ = 0;
};

}  // namespace fem
