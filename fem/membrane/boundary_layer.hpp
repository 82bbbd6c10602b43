#pragma once

#include <vector>

#include "fem/numerics/line_basis.hpp"

namespace fem {

/// One homogeneous half-layer of a strip, scaled to 0 <= y <= 1:
///
///   -phi'' / mu^2 + phi = 0,   phi(0) = 1,   phi'(1) = 0,
///
/// by elements graded into the boundary layer of width 1 / mu.
class BoundaryLayer {
 public:
  /// The mean of phi and 1 minus that, each with its own digits.
  struct Mean {
    long double of_phi;
    long double of_rest;
  };

  /// @param mu from 0 to far beyond the range of double.
  BoundaryLayer(long double mu, int degree);

  /// From the least energy of phi, and from the complementary problem for its flux.
  [[nodiscard]] Mean upper() const { return upper_; }
  [[nodiscard]] Mean lower() const { return lower_; }

  /// The elements' ends; beyond the last, phi is below 1e-19.
  [[nodiscard]] std::vector<double> mesh() const;

  struct Value {
    long double rest;   ///< 1 - phi
    long double slope;  ///< Its derivative.
  };
  [[nodiscard]] Value at(double y) const;

  [[nodiscard]] int unknowns() const { return 2 * static_cast<int>(rest_.size()); }

 private:
  long double reach_;   // The part of the layer that is meshed.
  long double weight_;  // (mu / the mu that was solved for)^2, for tiny mu.
  std::vector<double> ends_;
  Vector points_;
  Vector rest_;
  Mean upper_{};
  Mean lower_{};
};

}  // namespace fem
