#pragma once

#include <array>
#include <memory>

#include "fem/voxels/voxel_grid.hpp"

struct fftw_plan_s;

namespace fem {

/// The transform across axes 0 and 1 that makes a uniform medium's stiffness diagonal: Fourier's
/// if periodic; otherwise cosines between sealed sides, and sines between electrodes.
class PlaneTransform {
 public:
  /// `load` is the axis with the electrodes, if the grid is not periodic.
  PlaneTransform(const VoxelGrid& grid, int load);

  /// The number of real values in a spectrum.
  [[nodiscard]] Index size() const { return spectrum_.size(); }

  /// The phase step from node to node of the wave that entry `index` belongs to.
  [[nodiscard]] std::array<double, 2> angles(Index index) const;

  /// Of a forward and a backward transform together.
  [[nodiscard]] double gain() const;

  /// From nodal forces into spectrum().
  void forward(const double* plane);
  [[nodiscard]] Vector& spectrum() { return spectrum_; }
  /// From spectrum(), which it spoils, to nodal values.
  void backward(double* plane);

 private:
  using Plan = std::unique_ptr<fftw_plan_s, void (*)(fftw_plan_s*)>;

  const VoxelGrid& grid_;
  std::array<Index, 2> skipped_{};  // 1 where the first and last node are electrodes.
  Matrix values_;
  Vector spectrum_;
  Plan forward_;
  Plan backward_;
};

}  // namespace fem
