#pragma once

#include <Eigen/Core>

namespace fem {

using Index = Eigen::Index;
using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;

}  // namespace fem
