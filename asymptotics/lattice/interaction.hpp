#pragma once

#include <Eigen/Core>
#include <vector>

#include "asymptotics/lattice/rayleigh_system.hpp"

namespace asymptotics {

/// The lower triangle of W_ij t^(l_i + l_j + d - 2) (see Coupling) at one gap.
[[nodiscard]] Eigen::MatrixXd interaction_matrix(Lattice lattice, double gap,
                                                 const std::vector<Mode>& modes);

/// eta, with cosh eta = 1 / t. The multipoles of two neighbours fall at least like exp(-eta l).
[[nodiscard]] double decay_rate(double gap);

}  // namespace asymptotics
