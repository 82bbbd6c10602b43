#pragma once

#include <optional>

#include "fem/numerics/conjugate_gradients.hpp"
#include "fem/voxels/uniform_medium.hpp"
#include "fem/voxels/voxel_operator.hpp"

namespace fem {

/// The temperature problem of an image as FFT solvers pose it: with one value at every node, and
/// preconditioned by a uniform medium. That is the fastest way for moderate contrasts.
class FourierProblem final : public QuadraticEnergy {
 public:
  FourierProblem(const VoxelGrid& grid, const Conductivities& phases);

  /// For a mean gradient of 1 along `axis`.
  IterationResult solve(int axis, IterationLimits limits);

  [[nodiscard]] const Matrix& fluctuation() const { return w_; }
  [[nodiscard]] const Matrix& residual() const { return r_; }
  [[nodiscard]] const Eigen::Vector3d& mean_flux() const { return flux_; }

  /// Over the own nodes of all ranks.
  template <typename Other>
  [[nodiscard]] double dot(const Matrix& a, const Other& b) const {
    double sum = 0;
    for (Index z = 0; z < grid_.own_planes(); ++z) {
      sum += a.col(z)
                 .head(grid_.plane_size())
                 .dot(b.col(z).head(grid_.plane_size()).template cast<double>());
    }
    return grid_.communicator.sum(sum);
  }

 private:
  double recompute_residual() override;
  Products precondition() override;
  double update_direction(double beta) override;
  void step(double length) override;
  void clear_electrodes(Matrix& forces) const;

  const VoxelGrid& grid_;
  VoxelOperator stiffness_;
  Eigen::Vector3d reference_ = Eigen::Vector3d::Zero();
  double least_ratio_ = HUGE_VAL;  // Of a conducting phase to the reference medium.
  bool has_void_ = false;
  int axis_ = 0;
  std::optional<UniformMedium> medium_;
  Matrix w_;
  Matrix r_;
  Matrix p_;
  Matrix work_;
  Eigen::Vector3d flux_;
};

}  // namespace fem
