#pragma once

#include <array>
#include <optional>
#include <vector>

#include "fem/membrane/sheet_nodes.hpp"
#include "fem/numerics/constraints.hpp"
#include "fem/numerics/multifrontal.hpp"

namespace fem {

/// The cell problem on a Sheet, with elements of one degree.
class SheetProblem {
 public:
  /// Each rectangle's nodal values, indexed (x, y).
  using Temperature = std::vector<Matrix>;

  SheetProblem(Sheet sheet, int degree);

  /// For a mean gradient of 1 along x, and along y; nothing where a perfectly conducting path
  /// forbids it.
  /// @throws IllConditioned
  [[nodiscard]] std::array<std::optional<Temperature>, 2> solve() const;

  /// The mean of grad u . k grad v, from differences: it keeps its digits in slender rectangles.
  [[nodiscard]] double energy(const Temperature& u, const Temperature& v) const;

  /// A rectangle's derivative in one direction at its Gauss points, weighted so that the squares
  /// add up to the energy at conductance 1.
  [[nodiscard]] Matrix slopes(Matrix values, int direction) const;

  [[nodiscard]] const Sheet& sheet() const { return sheet_; }
  [[nodiscard]] const Vector& points() const { return points_; }
  [[nodiscard]] int node_count() const { return nodes_.count; }

 private:
  class Iteration;
  using Unknowns = std::vector<std::vector<NodeValue>>;  // Of each rectangle's nodes.

  [[nodiscard]] Unknowns unknowns_for(int axis, Constraints& values, EnergyForm& form) const;
  [[nodiscard]] Multifrontal factorise(const Unknowns& nodal, EnergyForm& form) const;
  [[nodiscard]] Temperature temperature(const Unknowns& nodal, const Vector& unknowns) const;
  [[nodiscard]] Vector residual(const Unknowns& nodal, const Vector& unknowns) const;
  [[nodiscard]] std::optional<Constraints> conditions(int axis) const;
  [[nodiscard]] Matrix seam_stiffness(std::size_t r) const;

  Sheet sheet_;
  Vector points_;
  SheetNodes nodes_;
  LineTable weighted_;               // At Gauss points, times the square root of their weights.
  std::array<Matrix, 2> stiffness_;  // Of the unit square, for conduction along x and along y.
};

}  // namespace fem
