#include "fem/sample/sample.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>

namespace fem {

std::pair<double, double> principal_range(const Conductivities& phases) {
  double least = HUGE_VAL;
  double most = 0;
  for (const Eigen::Matrix3d& k : phases) {
    if (k.trace() == 0) continue;
    const Eigen::Vector3d principal = k.selfadjointView<Eigen::Lower>().eigenvalues();
    least = std::min(least, principal[0]);
    most = std::max(most, principal[2]);
  }
  return {least, most};
}

}  // namespace fem
