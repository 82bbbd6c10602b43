#include "fem/voxels/fourier_problem.hpp"

#include <algorithm>
#include <cmath>

namespace fem {

FourierProblem::FourierProblem(const VoxelGrid& grid, const Conductivities& phases)
    : grid_(grid), stiffness_(grid, phases), w_(grid.zero_vector()), r_(w_), p_(w_), work_(w_) {
  // Only the medium's anisotropy matters to conjugate gradients, not its level.
  for (const Eigen::Matrix3d& k : phases) {
    if (k.trace() > 0) reference_ += k.diagonal() / k.trace();
  }
  const Eigen::Vector3d scale = reference_.cwiseSqrt().cwiseInverse();
  Conductivities relative;
  for (const Eigen::Matrix3d& k : phases) {
    has_void_ = has_void_ || k.trace() == 0;
    if (k.trace() > 0) relative.emplace_back(scale.asDiagonal() * k * scale.asDiagonal());
  }
  least_ratio_ = principal_range(relative).first;
}

IterationResult FourierProblem::solve(int axis, IterationLimits limits) {
  axis_ = axis;
  w_.setZero();
  if (std::isinf(least_ratio_)) return {0, 0, 0};
  const bool has_unknowns = grid_.boundary == Boundary::periodic || grid_.size[axis] > 1;
  if (!has_unknowns) return {recompute_residual(), 0, 0};
  if (!medium_ || grid_.boundary != Boundary::periodic) medium_.emplace(grid_, reference_, axis);

  // Without voids the least eigenvalue is that of the worst conductor. With them it depends on the
  // narrowest neck, and is taken as that of one voxel between two halves of the image.
  const auto longest = static_cast<double>(std::ranges::max(grid_.size));
  limits.eigenvalue_is_proved = !has_void_;
  limits.least_eigenvalue = 0.99 * least_ratio_ / (has_void_ ? longest * longest : 1);

  // Any path that conducts at all does better than a hundredth of a chain through every voxel.
  const double length = static_cast<double>(grid_.size[axis]) * grid_.spacing[axis];
  const double weakest =
      least_ratio_ *
      (reference_.array() / Eigen::Array3d(grid_.spacing.data()).square()).minCoeff();
  limits.floor = has_void_ ? 0.01 * weakest * std::pow(length / grid_.voxel_count(), 2) : 0;
  return conjugate_gradients(*this, limits);
}

void FourierProblem::clear_electrodes(Matrix& forces) const {
  if (grid_.boundary == Boundary::periodic) return;
  for (Index z = 0; z < grid_.own_planes(); ++z) {
    auto plane = forces.col(z).head(grid_.plane_size()).reshaped(grid_.nodes(0), grid_.nodes(1));
    for (const Index end : {Index{0}, grid_.size[axis_]}) {
      if (axis_ == 0) plane.row(end).setZero();
      if (axis_ == 1) plane.col(end).setZero();
      if (axis_ == 2 && z + grid_.first_plane(grid_.communicator.rank()) == end) plane.setZero();
    }
  }
}

double FourierProblem::recompute_residual() {
  const VoxelMeans means = stiffness_.apply(w_, Eigen::Vector3d::Unit(axis_), r_);
  r_ *= -1;
  clear_electrodes(r_);
  flux_ = means.flux;
  return means.energy;
}

QuadraticEnergy::Products FourierProblem::precondition() {
  medium_->solve(r_, work_);
  clear_electrodes(work_);
  return {dot(r_, work_)};
}

double FourierProblem::update_direction(double beta) {
  p_ = work_ + beta * p_;
  stiffness_.apply(p_, Eigen::Vector3d::Zero(), work_);
  clear_electrodes(work_);
  return dot(p_, work_);
}

void FourierProblem::step(double length) {
  w_ += length * p_;
  r_ -= length * work_;
}

}  // namespace fem
