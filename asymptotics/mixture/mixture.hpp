#pragma once

#include <vector>

// Estimates for any number of isotropic phases, from their fractions alone. These must add up to
// 1 within 0.001. Functions throw std::invalid_argument otherwise, or for a negative value.
namespace asymptotics {

struct MixturePhase {
  double fraction;
  double conductivity;  ///< Finite; may be 0.
};

/// 1 / <1 / (k + (d - 1) host)> - (d - 1) host. With the best or the worst conductor as the host,
/// this is Hashin and Shtrikman's (1962) upper or lower bound; with the matrix, Maxwell's estimate.
[[nodiscard]] double embedded_in(double host, int dimension,
                                 const std::vector<MixturePhase>& phases);

/// Bruggeman's estimate: the host that gives itself back.
[[nodiscard]] double self_consistent(int dimension, const std::vector<MixturePhase>& phases);

}  // namespace asymptotics
