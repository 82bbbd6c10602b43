#include "fem/field/vtu.hpp"

#include <deal.II/base/data_out_base.h>

#include <Eigen/LU>
#include <ostream>
#include <string>
#include <tuple>

namespace fem {
namespace {

bool is_inverted(const FieldCell& cell, int dimension, int order) {
  // At the far corner, since cells at a contact are flat at the first.
  const Index last = cell.position.rows() - 1;
  Eigen::Matrix3d edges = Eigen::Matrix3d::Identity();
  Index stride = 1;
  for (int axis = 0; axis < dimension; ++axis, stride *= order + 1) {
    edges.row(axis) = (cell.position.row(last) - cell.position.row(last - stride)).normalized();
  }
  return edges.determinant() < 0;
}

template <int Dim>
dealii::DataOutBase::Patch<Dim, Dim> to_patch(const FieldCell& cell, int order) {
  dealii::DataOutBase::Patch<Dim, Dim> patch;
  patch.reference_cell = dealii::ReferenceCells::get_hypercube<Dim>();
  patch.n_subdivisions = order;
  patch.points_are_available = true;
  patch.data.reinit(2 + 2 * Dim, cell.position.rows());
  const bool inverted = is_inverted(cell, Dim, order);
  for (Index point = 0; point < cell.position.rows(); ++point) {
    const Index q = inverted ? point + order - 2 * (point % (order + 1)) : point;
    patch.data(0, point) = static_cast<float>(cell.temperature[q]);
    patch.data(1, point) = static_cast<float>(cell.phase);
    for (int axis = 0; axis < Dim; ++axis) {
      patch.data(2 + axis, point) = static_cast<float>(cell.flux(q, axis));
      patch.data(2 + Dim + axis, point) = static_cast<float>(cell.position(q, axis));
    }
  }
  return patch;
}

template <int Dim>
void write(const std::vector<FieldCell>& cells, int order, std::ostream& out) {
  std::vector<dealii::DataOutBase::Patch<Dim, Dim>> patches;
  patches.reserve(cells.size());
  for (const FieldCell& cell : cells) {
    patches.push_back(to_patch<Dim>(cell, order));
    patches.back().patch_index = patches.size() - 1;
  }
  std::vector<std::string> names{"temperature", "phase"};
  names.insert(names.end(), Dim, "flux");
  dealii::DataOutBase::VtkFlags flags;
  flags.write_higher_order_cells = true;
  flags.print_date_and_time = false;
  flags.compression_level = dealii::DataOutBase::VtkFlags::best_speed;
  const auto flux = std::tuple(2U, 1U + Dim, std::string("flux"),
                               dealii::DataComponentInterpretation::component_is_part_of_vector);
  dealii::DataOutBase::write_vtu(patches, names, {flux}, flags, out);
}

}  // namespace

void write_vtu(const std::vector<FieldCell>& cells, int dimension, int order, std::ostream& out) {
  if (dimension == 2) {
    write<2>(cells, order, out);
  } else {
    write<3>(cells, order, out);
  }
}

LineRule even_rule(int order) {
  return {Vector::LinSpaced(order + 1, 0, 1), Vector::Ones(order + 1)};
}

}  // namespace fem
