#include "fem/voxels/uniform_medium.hpp"

#include <cmath>
#include <utility>

namespace fem {
namespace {

/// Subnormal numbers would slow everything that they touch.
double flushed(double value) { return std::abs(value) < 1e-100 ? 0 : value; }

}  // namespace

UniformMedium::UniformMedium(const VoxelGrid& grid, const Eigen::Vector3d& conductivity, int load)
    : grid_(grid),
      load_(load),
      transform_(grid, load),
      ratio_(transform_.size()),
      gain_(transform_.size()),
      chunk_((transform_.size() + grid.communicator.size() - 1) / grid.communicator.size()),
      crossing_(Matrix::Zero(grid.communicator.size(), chunk_)),
      end_to_end_(Vector::Zero(chunk_)) {
  const Eigen::Array3d weight =
      conductivity.array() / Eigen::Array3d(grid.spacing.data()).square() / grid.voxel_count();
  for (Index wave = 0; wave < ratio_.size(); ++wave) {
    const auto [first, second] = transform_.angles(wave);
    const Eigen::Array2d stiff = 4 * (Eigen::Array2d(first, second) / 2).sin().square();
    const Eigen::Array2d mass = 1 - stiff / 6;
    // On a line, a wave of phase step t turns the stiffness (-1, 2, -1) into 4 sin^2(t / 2), and
    // the mass (1, 4, 1) / 6 into 1 less a sixth of that. What is left along axis 2 is the system
    // a (-1, 2, -1) + b (1, 4, 1) / 6. A tiny b stands in for the singular b = 0.
    const double a = weight[2] * mass[0] * mass[1];
    double b = weight[0] * stiff[0] * mass[1] + weight[1] * mass[0] * stiff[1];
    if (b == 0) b = a * std::pow(0.01 / static_cast<double>(grid.size[2]), 2);
    // With its diagonal D and off-diagonal -O, a unit force on an endless line gives the values
    // ratio^distance / root: root^2 = D^2 - 4 O^2, and ratio is the root of O (x^2 + 1) = D x
    // that lies within (-1, 1).
    const double root = std::sqrt(b * (4 * a + b / 3));
    ratio_[wave] = (2 * a - b / 3) / (2 * a + 2 * b / 3 + root);
    gain_[wave] = 1 / (root * transform_.gain());
  }
  for (Index i = 0, wave = chunk_ * grid.communicator.rank(); i < chunk_ && wave < ratio_.size();
       ++i, ++wave) {
    for (int rank = 0; rank < grid.communicator.size(); ++rank) {
      crossing_(rank, i) =
          flushed(std::pow(ratio_[wave], grid.first_plane(rank + 1) - grid.first_plane(rank)));
    }
    end_to_end_[i] = flushed(std::pow(ratio_[wave], grid.size[2]));
  }
}

// A transpose gives each rank some waves from all slabs. For these it carries the sums through the
// slabs, once to find what reaches the ends, and again with what comes back from beyond them.
void UniformMedium::exchange(Eigen::ArrayXd& upwards, Eigen::ArrayXd& downwards) const {
  const int ranks = grid_.communicator.size();
  Matrix parts = Matrix::Zero(2, chunk_ * ranks);
  parts.row(0).head(upwards.size()) = upwards;
  parts.row(1).head(upwards.size()) = downwards;
  grid_.communicator.transpose({parts.data(), static_cast<std::size_t>(parts.size())});

  for (Index i = 0, wave = chunk_ * grid_.communicator.rank(); i < chunk_ && wave < ratio_.size();
       ++i, ++wave) {
    const auto rank_at = [&](int way, int step) { return way == 0 ? step : ranks - 1 - step; };
    Eigen::Vector2d arriving(0, 0);  // At the last plane, and at the first.
    for (int way = 0; way < 2; ++way) {
      for (int step = 0; step < ranks; ++step) {
        const int rank = rank_at(way, step);
        arriving[way] = arriving[way] * crossing_(rank, i) + parts(way, rank * chunk_ + i);
      }
    }
    // The periodic or mirror images beyond both ends sum as geometric series.
    const double t = end_to_end_[i];
    const double mirror = load_ == 2 ? -1 : 1;
    for (int way = 0; way < 2; ++way) {
      double entering = grid_.boundary == Boundary::periodic
                            ? ratio_[wave] * arriving[way] / (1 - t)
                            : (mirror * arriving[1 - way] + t * arriving[way]) / (1 - t * t);
      for (int step = 0; step < ranks; ++step) {
        const int rank = rank_at(way, step);
        const double leaving = std::exchange(parts(way, rank * chunk_ + i), entering);
        entering = entering * crossing_(rank, i) + ratio_[wave] * leaving;
      }
    }
  }
  grid_.communicator.transpose({parts.data(), static_cast<std::size_t>(parts.size())});
  upwards = parts.row(0).head(upwards.size());
  downwards = parts.row(1).head(upwards.size());
}

// The value at plane z is gain (sum over z' >= z, plus sum over z' < z) of ratio^|z - z'| f(z').
// The first pass transforms, and finds what leaves this slab. The second forms the first sum in
// place, from the top down. The third adds the other, from the bottom up, and transforms back; it
// recovers f(z) as the first sum at z less ratio times that at z + 1.
void UniformMedium::solve(const Matrix& forces, Matrix& values) {
  const Index planes = grid_.own_planes();
  const auto waves = [&](Index z) { return values.col(z).head(ratio_.size()).array(); };
  auto spectrum = transform_.spectrum().array();
  Eigen::ArrayXd upwards = Eigen::ArrayXd::Zero(ratio_.size());
  Eigen::ArrayXd downwards = upwards;
  Eigen::ArrayXd power = Eigen::ArrayXd::Ones(ratio_.size());
  for (Index z = 0; z < planes; ++z) {
    transform_.forward(forces.col(z).data());
    waves(z) = spectrum;
    upwards = ratio_ * upwards + spectrum;
    downwards += power * spectrum;
    power *= ratio_;
    if (z % 8 == 7) power = power.unaryExpr(&flushed);
  }
  exchange(upwards, downwards);

  waves(planes - 1) += downwards;
  for (Index z = planes - 1; z > 0; --z) waves(z - 1) += ratio_ * waves(z);
  for (Index z = 0; z < planes; ++z) {
    spectrum = gain_ * (waves(z) + upwards);
    if (z + 1 < planes) upwards = ratio_ * (upwards + waves(z) - ratio_ * waves(z + 1));
    transform_.backward(values.col(z).data());
  }
}

}  // namespace fem
