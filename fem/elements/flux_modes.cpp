#include "fem/elements/flux_modes.hpp"

#include <algorithm>
#include <utility>

namespace fem {

FluxModes::FluxModes(int dimension, int degree) : dimension_(dimension), degree_(degree) {
  std::vector<Mode> boundary;
  for (int k = 0; k < (dimension == 3 ? degree : 1); ++k) {
    for (int j = 0; j < degree; ++j) {
      for (int i = 0; i < degree; ++i) add_modes({i, j, k}, boundary);
    }
  }
  const auto components = [](const Mode& mode) { return std::pair(mode[0].axis, mode[1].axis); };
  std::ranges::stable_sort(modes_, {}, components);
  std::ranges::stable_sort(boundary, {}, components);
  interior_size_ = size();
  modes_.insert(modes_.end(), boundary.begin(), boundary.end());
  for (Index m = 1; m <= size(); ++m) {
    if (m == size() || components(modes_[m]) != components(modes_[m - 1])) run_ends_.push_back(m);
  }
}

FluxModes::Product FluxModes::product(int axis, const std::array<int, 3>& orders) const {
  int index = 0;
  for (int a = dimension_ - 1; a >= 0; --a) {
    index = index * (degree_ + (a == axis ? 1 : 0)) + orders[a];
  }
  return {axis, index};
}

// Each component has one product with the divergence L_i L_j L_k, so differences of two have none.
// Such a product crosses no face unless its own order (i for x) is 0. Products that are constant
// along their axis have no divergence by themselves.
void FluxModes::add_modes(const std::array<int, 3>& divergence, std::vector<Mode>& boundary) {
  const auto with_divergence = [&](int axis) {
    auto orders = divergence;
    ++orders[axis];
    return product(axis, orders);
  };
  int pivot = dimension_ - 1;
  while (pivot > 0 && divergence[pivot] == 0) --pivot;
  for (int axis = 0; axis < dimension_; ++axis) {
    const bool crosses_face = divergence[axis] == 0;
    if (crosses_face) boundary.push_back({product(axis, divergence), Product{}});
    if (axis == pivot) continue;
    (crosses_face ? boundary : modes_).push_back({with_divergence(axis), with_divergence(pivot)});
  }
}

FluxModes::Field FluxModes::field(const Vector& amplitudes) const {
  const Vector zero = Vector::Zero(Index{degree_ + 1} * degree_ * (dimension_ == 3 ? degree_ : 1));
  Field result{zero, zero, zero};
  for (Index m = 0; m < size(); ++m) {
    const auto& [plus, minus] = modes_[m];
    result[plus.axis][plus.index] += amplitudes[m];
    if (minus.axis >= 0) result[minus.axis][minus.index] -= amplitudes[m];
  }
  return result;
}

// Within a run each of the four pairs of products reads one block, so the inner loops are plain.
void FluxModes::write_column(const Blocks& blocks, Index column, double* out) const {
  std::fill_n(out, size() - column, 0.0);
  Index first = column;
  for (const Index last : run_ends_) {
    if (last <= first) continue;
    for (int pair = 0; pair < 4; ++pair) {
      const int side = pair % 2;
      const int axis = modes_[first][side].axis;
      const Product own = modes_[column][pair / 2];
      if (axis < 0 || own.axis < 0) continue;
      const double sign = side == pair / 2 ? 1 : -1;
      const bool transposed = axis < own.axis;
      const Gram& block = transposed ? blocks[own.axis][axis] : blocks[axis][own.axis];
      const double* line = block.entries() + (transposed ? block.row_offset(own.index)
                                                         : block.column_offset(own.index));
      for (Index m = first; m < last; ++m) {
        const int index = modes_[m][side].index;
        out[m - column] +=
            sign * line[transposed ? block.column_offset(index) : block.row_offset(index)];
      }
    }
    first = last;
  }
}

std::pair<StaticCondensation, Matrix> FluxModes::condense(const Blocks& blocks) const {
  return fem::condense(size(), interior_size_,
                       [&](Index column, double* out) { write_column(blocks, column, out); });
}

}  // namespace fem
