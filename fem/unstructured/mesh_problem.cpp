#include "fem/unstructured/mesh_problem.hpp"

#include <algorithm>
#include <cmath>

namespace fem {

MeshProblem::MeshProblem(const Mesh& mesh, const MeshNodes& nodes, const Conductivities& phases,
                         int degree, MeshUnknowns unknowns, const Communicator& communicator)
    : mesh_(mesh),
      nodes_(nodes),
      phases_(phases),
      unknowns_(std::move(unknowns)),
      // Multigrid needs some rows on each rank.
      communicator_(unknowns_.count < 200 * communicator.size() ? Communicator() : communicator),
      volume_(volume_of(bounding_box(mesh), mesh.dimension)),
      first_(communicator_.share_start(unknowns_.count, communicator_.rank())),
      w_(communicator_.share_start(unknowns_.count, communicator_.rank() + 1) - first_) {
  std::vector<std::pair<int, Element>> sorted;
  for (std::size_t b = 0; b < mesh.blocks.size(); ++b) {
    rules_.emplace_back(mesh, mesh.blocks[b], degree);
    for (std::size_t e = 0;
         e < mesh.blocks[b].tags.size() && phases[mesh.blocks[b].phase].trace() > 0; ++e) {
      const std::vector<int> own = unknowns_of({b, e, false});
      const int highest = std::ranges::max(own);
      const bool is_counted = highest < 0 ? communicator_.rank() == 0 : owns(highest);
      if (!is_counted && std::ranges::none_of(own, [&](int unknown) { return owns(unknown); }))
        continue;
      sorted.push_back({highest, {b, e, is_counted}});
    }
  }
  // In the order of the unknowns, for the cache.
  std::ranges::stable_sort(sorted, {}, [](const auto& entry) { return entry.first; });
  for (const auto& entry : sorted) elements_.push_back(entry.second);
  if (unknowns_.count > 0) assemble(degree);
}

std::vector<int> MeshProblem::unknowns_of(const Element& element) const {
  const auto nodes = nodes_.of(element.block, element.index);
  std::vector<int> unknowns(nodes.size());
  std::ranges::transform(nodes, unknowns.begin(),
                         [&](int node) { return unknowns_.of_node[node]; });
  return unknowns;
}

void MeshProblem::assemble(int degree) {
  std::vector<std::vector<int>> pattern;
  for (const Element& element : elements_) pattern.push_back(unknowns_of(element));
  system_.emplace(communicator_, unknowns_.count, std::exchange(pattern, {}));
  Matrix stiffness;
  for (const Element& element : elements_) {
    const ElementRule& rule = rules_[element.block];
    const NodeVectors nodes = rule.nodes_of(element.index);
    const std::vector<int> unknowns = unknowns_of(element);
    stiffness.setZero(std::ssize(unknowns), std::ssize(unknowns));
    for (std::size_t q = 0; q < rule.size(); ++q) {
      const auto [gradients, volume] = rule.sample(nodes, q);
      const NodeVectors fluxes =
          (std::abs(volume) / volume_ * phases_[mesh_.blocks[element.block].phase])
              .lazyProduct(gradients);
      stiffness += gradients.transpose().lazyProduct(fluxes);
    }
    system_->add(unknowns, stiffness);
  }
  system_->set_up_multigrid(degree > 1);
}

IterationResult MeshProblem::solve(int axis, double tolerance) {
  axis_ = axis;
  w_.setZero();
  p_ = w_;
  if (!system_) return {recompute_residual(), 0, 0};
  // Multigrid may miss the mode of a good conductor that floats in a poor one, whose eigenvalue is
  // then about the inverse of their contrast.
  const auto [least, most] = principal_range(phases_);
  return conjugate_gradients(*this, {tolerance, 1e-2 * least / most});
}

double MeshProblem::recompute_residual() {
  const Vector gathered = communicator_.gather(w_);
  r_.setZero(w_.size());
  long double energy = 0;
  Eigen::Matrix<long double, 3, 1> flux_sum(0, 0, 0);
  Vector local;
  Vector forces;
  for (const Element& element : elements_) {
    const ElementRule& rule = rules_[element.block];
    const NodeVectors nodes = rule.nodes_of(element.index);
    const std::vector<int> unknowns = unknowns_of(element);
    local.resize(std::ssize(unknowns));
    std::ranges::transform(unknowns, local.begin(),
                           [&](int unknown) { return unknown < 0 ? 0 : gathered[unknown]; });
    local.array() -= double{local[0]};
    forces.setZero(local.size());
    for (std::size_t q = 0; q < rule.size(); ++q) {
      const auto [gradients, volume] = rule.sample(nodes, q);
      const Eigen::Vector3d gradient = Eigen::Vector3d::Unit(axis_) + gradients.lazyProduct(local);
      const Eigen::Vector3d flux =
          std::abs(volume) / volume_ * (phases_[mesh_.blocks[element.block].phase] * gradient);
      forces += gradients.transpose().lazyProduct(flux);
      if (!element.is_counted) continue;
      energy += flux.dot(gradient);
      flux_sum += flux.cast<long double>();
    }
    for (Index i = 0; i < forces.size(); ++i) {
      if (owns(unknowns[i])) r_[unknowns[i] - first_] -= forces[i];
    }
  }
  for (int axis = 0; axis < 3; ++axis)
    flux_[axis] = communicator_.sum(static_cast<double>(flux_sum[axis]));
  return communicator_.sum(static_cast<double>(energy));
}

QuadraticEnergy::Products MeshProblem::precondition() {
  work_ = system_->precondition(r_);
  return {dot(r_, work_)};
}

double MeshProblem::update_direction(double beta) {
  p_ = work_ + beta * p_;
  work_ = system_->multiply(p_);
  return dot(p_, work_);
}

void MeshProblem::step(double length) {
  w_ += length * p_;
  r_ -= length * work_;
}

}  // namespace fem
