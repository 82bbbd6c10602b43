#pragma once

#include <iosfwd>
#include <vector>

#include "fem/elements/grid.hpp"

namespace fem {

/// A curved cell's values at (order + 1)^dimension evenly spaced reference points, first axis
/// fastest.
struct FieldCell {
  VectorSamples position;
  Vector temperature;
  VectorSamples flux;
  int phase;
};

/// Writes VTK Lagrange cells with the arrays `temperature`, `flux` and `phase`. Cells share no
/// points, so jumps stay sharp, and may have either orientation.
void write_vtu(const std::vector<FieldCell>& cells, int dimension, int order, std::ostream& out);

/// The points of a FieldCell along one axis.
[[nodiscard]] LineRule even_rule(int order);

}  // namespace fem
