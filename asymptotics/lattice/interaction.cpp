#include "asymptotics/lattice/interaction.hpp"

#include <cmath>

namespace asymptotics {

Eigen::MatrixXd interaction_matrix(Lattice lattice, double gap, const std::vector<Mode>& modes) {
  const auto coupling = Coupling<long double>::shared(lattice, 2 * modes.back().degree);
  const auto size = std::ssize(modes);
  std::vector<long double> power(size);
  for (Eigen::Index i = 0; i < size; ++i) {
    const long double exponent = modes[i].degree + (dimension(lattice) - 2) / 2.0L;
    power[i] = std::exp(exponent * std::log1p(-static_cast<long double>(gap)));
  }
  Eigen::MatrixXd matrix = Eigen::MatrixXd::Zero(size, size);
  for (Eigen::Index j = 0; j < size; ++j) {
    for (Eigen::Index i = j; i < size; ++i) {
      const long double entry = (*coupling)(modes[i], modes[j]) * power[i] * power[j];
      // Far smaller entries matter to nothing, and would slow the solve with subnormal numbers.
      if (std::abs(entry) > 1e-30L) matrix(i, j) = static_cast<double>(entry);
    }
  }
  return matrix;
}

double decay_rate(double gap) { return std::atanh(std::sqrt(gap * (2 - gap))); }

}  // namespace asymptotics
