#pragma once

#include <array>
#include <vector>

#include "fem/membrane/membrane_cell.hpp"

namespace fem {

/// A periodic cell cut into rectangles by lines along x and y.
///
/// A rectangle is known by its conductances, k_xx h_y / h_x and k_yy h_x / h_y. A line fibre is
/// then a row of height 0 with the conductances (stiffness / h_x, inf): the line term of the weak
/// form, and a temperature that is continuous across it.
struct Sheet {
  /// Whose conductivity a conductance is proportional to; a line fibre counts as matrix.
  enum class Material { matrix, along, across };

  struct Rectangle {
    std::array<double, 2> conductance;
    bool in_fibre;
    std::array<Material, 2> material{};
  };

  std::array<std::vector<double>, 2> lines;  ///< Ascending from 0 to the periods.
  std::vector<Rectangle> rectangles;         ///< x runs fastest.

  /// The cell above lies this far to the right. If so, `seam` holds the x of the lines that go on
  /// into it; between them the temperature on the top edge is one polynomial.
  double shift = 0;
  std::vector<double> seam;

  [[nodiscard]] int count(int axis) const { return static_cast<int>(lines[axis].size()) - 1; }
  [[nodiscard]] double period(int axis) const { return lines[axis].back(); }

  [[nodiscard]] bool has_mirror() const { return shift == 0 || 2 * shift == period(0); }

  /// The problem for the stream function, whose tensor D gives this one's as D / det D (Keller).
  [[nodiscard]] Sheet dual() const;

  /// With the temperature made constant across slender rectangles that hold less than `share` of
  /// their row's or column's resistance. That only restricts the space, so bounds stay bounds; it
  /// removes the stiffest terms, which round-off could not carry.
  [[nodiscard]] Sheet without_slivers(double share) const;
};

/// Graded towards every corner and fibre end, in `layers` steps below the cell's smallest feature.
/// Negative `layers` give no grading.
[[nodiscard]] Sheet make_sheet(const MembraneCell& cell, int layers);

}  // namespace fem
