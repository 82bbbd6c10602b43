#pragma once

#include "asymptotics/particles/harmonics.hpp"

namespace asymptotics {

/// Calls visit(r + n * box) for each image of r within `reach`, but not at 0. The box's third edge
/// is 0 in two dimensions.
template <typename Visit>
void for_each_image(const Eigen::Vector3d& r, const Eigen::Vector3d& box, double reach,
                    const Visit& visit) {
  if (r.squaredNorm() > reach * reach) return;  // r is the nearest one.
  std::array<int, 3> first{};
  std::array<int, 3> last{};
  for (int axis = 0; axis < 3 && box[axis] > 0; ++axis) {
    first[axis] = -static_cast<int>((reach + r[axis]) / box[axis]);
    last[axis] = static_cast<int>((reach - r[axis]) / box[axis]);
  }
  for (int x = first[0]; x <= last[0]; ++x) {
    for (int y = first[1]; y <= last[1]; ++y) {
      for (int z = first[2]; z <= last[2]; ++z) {
        const Eigen::Vector3d image = r + box.cwiseProduct(Eigen::Vector3d(x, y, z));
        if (image.squaredNorm() <= reach * reach && image.squaredNorm() > 0) visit(image);
      }
    }
  }
}

/// The irregular harmonics of degree 2 and up, summed over all images by Ewald's (1921) method:
///
///   sum I_l(r) Q(l + d/2 - 1, alpha^2 r^2)
///     + (Omega / V) sum R_l(-i k) exp(i k r - k^2 / (4 alpha^2)) / (k^2 prod_(n<l) (2n + d - 2)),
///
/// with Q the incomplete gamma function, and Omega = 4 pi or 2 pi. Each R is even or odd along each
/// axis, so the waves k of one octant are enough.
class EwaldSum {
 public:
  EwaldSum(const Harmonics& harmonics, const Eigen::Vector3d& box, int degree, double accuracy);

  /// Adds the sums at r, which must be the nearest image.
  void add(const Eigen::Vector3d& r, Eigen::VectorXd& sums);

 private:
  void add_waves(const Eigen::Vector3d& r, Eigen::VectorXd& sums);

  struct Line {
    int y;
    int z;
    int length;  ///< Of its waves, along x from 0.
  };

  const Harmonics& harmonics_;
  Eigen::Vector3d box_;
  int degree_;
  double alpha_;
  double reach_;
  std::vector<Line> lines_;
  std::vector<int> parities_;               // Bit `axis` is set if the harmonic is odd along it.
  Eigen::MatrixXd weights_;                 // A row for each wave, and a column for each harmonic.
  std::array<Eigen::MatrixX2d, 3> phases_;  // Cosines and sines.
  Eigen::MatrixXd products_;
  Eigen::VectorXd values_;
};

}  // namespace asymptotics
