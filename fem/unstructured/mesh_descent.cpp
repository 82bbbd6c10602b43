#include "fem/unstructured/mesh_descent.hpp"

#include <algorithm>
#include <cmath>

namespace fem {

MeshDescent::MeshDescent(const Mesh& mesh, const MeshNodes& nodes, const Conductivities& phases,
                         int degree, MeshUnknowns unknowns, const Team& team)
    : mesh_(mesh),
      nodes_(nodes),
      phases_(phases),
      unknowns_(std::move(unknowns)),
      // Multigrid needs some rows on each member.
      team_(unknowns_.count < 200 * team.size() ? Team() : team),
      volume_(volume_of(bounding_box(mesh), mesh.dimension)),
      first_(team_.share_start(unknowns_.count, team_.rank())),
      w_(team_.share_start(unknowns_.count, team_.rank() + 1) - first_) {
  std::vector<std::pair<int, Element>> sorted;
  for (std::size_t b = 0; b < mesh.blocks.size(); ++b) {
    rules_.emplace_back(mesh, mesh.blocks[b], degree);
    for (std::size_t e = 0;
         e < mesh.blocks[b].tags.size() && phases[mesh.blocks[b].phase].trace() > 0; ++e) {
      const std::vector<int> own = unknowns_of({b, e, false});
      const int highest = std::ranges::max(own);
      const bool is_counted = highest < 0 ? team_.rank() == 0 : owns(highest);
      if (!is_counted && std::ranges::none_of(own, [&](int unknown) { return owns(unknown); }))
        continue;
      sorted.push_back({highest, {b, e, is_counted}});
      std::ranges::copy_if(own, std::back_inserter(needed_),
                           [](int unknown) { return unknown >= 0; });
    }
  }
  // In the order of the unknowns, for the cache.
  std::ranges::stable_sort(sorted, {}, [](const auto& entry) { return entry.first; });
  for (const auto& entry : sorted) elements_.push_back(entry.second);
  std::ranges::sort(needed_);
  needed_ = {needed_.begin(), std::unique(needed_.begin(), needed_.end())};
  if (unknowns_.count > 0) system_.emplace(team_, unknowns_.count, assemble(), needed_, degree);
}

std::vector<int> MeshDescent::unknowns_of(const Element& element) const {
  const auto nodes = nodes_.of(element.block, element.index);
  std::vector<int> unknowns(nodes.size());
  std::ranges::transform(nodes, unknowns.begin(),
                         [&](int node) { return unknowns_.of_node[node]; });
  return unknowns;
}

SparseRows MeshDescent::assemble() const {
  SparseRows rows{std::vector<std::vector<int>>(w_.size()),
                  std::vector<std::vector<double>>(w_.size())};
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
    for (Index i = 0; i < stiffness.rows(); ++i) {
      for (Index j = 0; j < stiffness.cols() && owns(unknowns[i]); ++j) {
        if (unknowns[j] < 0) continue;
        auto& columns = rows.columns[unknowns[i] - first_];
        auto& values = rows.values[unknowns[i] - first_];
        const auto at = std::ranges::lower_bound(columns, unknowns[j]) - columns.begin();
        if (at == std::ssize(columns) || columns[at] != unknowns[j]) {
          columns.insert(columns.begin() + at, unknowns[j]);
          values.insert(values.begin() + at, 0);
        }
        values[at] += stiffness(j, i);
      }
    }
  }
  return rows;
}

DescentResult MeshDescent::solve(int axis, double tolerance) {
  axis_ = axis;
  w_.setZero();
  p_ = w_;
  if (!system_) return {refresh(), 0, 0};
  // Multigrid may miss the mode of a good conductor that floats in a poor one, whose eigenvalue is
  // then about the inverse of their contrast.
  const auto [least, most] = principal_range(phases_);
  return descend(*this, {tolerance, 1e-2 * least / most, 0});
}

double MeshDescent::refresh() {
  const Vector gathered = system_ ? system_->gather(w_) : Vector();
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
    std::ranges::transform(unknowns, local.begin(), [&](int unknown) {
      return unknown < 0 ? 0
                         : gathered[std::ranges::lower_bound(needed_, unknown) - needed_.begin()];
    });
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
  for (int axis = 0; axis < 3; ++axis) flux_[axis] = team_.sum(static_cast<double>(flux_sum[axis]));
  return team_.sum(static_cast<double>(energy));
}

double MeshDescent::precondition() {
  work_ = system_->precondition(r_);
  return dot(r_, work_);
}

double MeshDescent::turn(double beta) {
  p_ = work_ + beta * p_;
  work_ = system_->multiply(p_);
  return dot(p_, work_);
}

void MeshDescent::step(double length) {
  w_ += length * p_;
  r_ -= length * work_;
}

}  // namespace fem
