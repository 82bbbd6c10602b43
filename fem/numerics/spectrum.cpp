#include "fem/numerics/spectrum.hpp"

#include <Eigen/Eigenvalues>

namespace fem {

Spectrum spectrum_of(const Eigen::Matrix3d& tensor) {
  const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver(tensor);
  return {solver.eigenvalues(), solver.eigenvectors()};
}

}  // namespace fem
