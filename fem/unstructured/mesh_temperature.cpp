#include "fem/unstructured/mesh_temperature.hpp"

#include <Eigen/Cholesky>
#include <Eigen/LU>

#include "fem/unstructured/weak_periodicity.hpp"

namespace fem {

MeshTemperature::MeshTemperature(const ConductingMesh& sample, int degree, bool is_checked,
                                 const Communicator& communicator)
    : sample_(sample),
      degree_(degree),
      is_checked_(is_checked),
      communicator_(communicator),
      nodes_(sample.mesh, sample.cell.faces, even_nodes(sample.mesh, degree),
             [&](const Joint& joint) { return !is_checked || sample.conducts(joint); }),
      tables_(tabulate(degree)),
      couplings_(weak_periodicity(sample, nodes_, degree)) {}

std::vector<MeshTemperature::Table> MeshTemperature::tabulate(int rule_degree) const {
  std::vector<Table> tables;
  for (const Mesh::Block& block : sample_.mesh.blocks) {
    const LagrangeBasis basis(sample_.mesh, block, degree_);
    Table& table = tables.emplace_back(Table{{sample_.mesh, block, rule_degree}, {}});
    for (const Eigen::Vector3d& point : table.rule.points())
      table.gradients.push_back(basis.at(point).gradients);
  }
  return tables;
}

Matrix MeshTemperature::factor(const std::vector<Table>& tables, int element) const {
  const auto& [rule, gradients] = tables[sample_.block_of(element)];
  const NodeVectors positions = sample_.positions(element);
  const Eigen::Matrix3d root = sample_.k(element).llt().matrixU();
  Matrix g(3 * rule.size(), gradients[0].cols() + 3);
  for (Index q = 0; q < std::ssize(gradients); ++q) {
    const Eigen::Matrix3d jacobian = rule.jacobian(positions, q);
    const Eigen::Matrix3d weighted =
        std::sqrt(rule.weight(q) * std::abs(jacobian.determinant()) / sample_.cell.volume) * root;
    const Eigen::Matrix3d from_reference = weighted * jacobian.inverse().transpose();
    g.middleRows<3>(3 * q) << from_reference.lazyProduct(gradients[q]), weighted;
  }
  return g;
}

Eigen::Vector3d MeshTemperature::energies(const std::vector<Table>& tables) const {
  Eigen::Matrix<long double, 3, 1> sums(0, 0, 0);
  const auto add = [&](std::span<const int> nodes, const Matrix& left, const Vector& right) {
    for (int other = 0; other <= axis_; ++other) {
      if (fluctuations_[other].size() > 0)
        sums[other] += right.dot(left * element_values(nodes, fluctuations_[other], other));
    }
  };
  for (int e = communicator_.rank(); e < sample_.cell.faces.count(); e += communicator_.size()) {
    if (!sample_.conducts(e)) continue;
    const Matrix g = factor(tables, e);
    add(nodes_.of(e), g, g * element_values(nodes_.of(e), fluctuations_[axis_], axis_));
  }
  for (const auto& [nodes, energy] : couplings_) {
    if (communicator_.rank() == 0)
      add(nodes, energy, element_values(nodes, fluctuations_[axis_], axis_));
  }
  return communicator_.sum(sums.cast<double>());
}

TrialField MeshTemperature::solve(int axis, const IterationLimits& limits) {
  if (axis != axis_) {
    if (sample_.cell.boundary != Boundary::periodic) {
      problem_.reset();
      fluctuations_ = {};
    }
    fluctuations_[axis].setZero(nodes_.count());
    axis_ = axis;
  }
  if (!problem_) {
    problem_.emplace(
        sample_, nodes_, axis, [&](int e) { return factor(tables_, e); }, couplings_, degree_,
        communicator_);
  }
  TrialField field{problem_->solve(axis, fluctuations_[axis], limits)};
  field.energies = energies(is_checked_ ? tabulate(degree_ + 1) : tables_);
  field.uncertainty = std::abs(field.iteration.energy / field.energies[axis] - 1);
  return field;
}

Vector MeshTemperature::nodal_values(int element) const {
  Vector values(std::ssize(nodes_.of(element)));
  std::ranges::transform(nodes_.of(element), values.begin(),
                         [&](int node) { return fluctuations_[axis_][node]; });
  return values;
}

}  // namespace fem
