#include "fem/sample/descent.hpp"

#include <algorithm>
#include <cmath>

namespace fem {

DescentResult descend(Descent& problem, const DescentLimits& limits) {
  constexpr int max_iterations = 20000;
  constexpr int max_restarts = 12;
  constexpr double round_off = 2e-14;
  const double target = std::max(limits.tolerance - round_off, round_off);

  DescentResult result{problem.refresh(), HUGE_VAL, 0};
  for (int restart = 0; restart < max_restarts && result.error > target; ++restart) {
    // The running energy is a difference, so start again from the field once it has lost 9 digits.
    const double lowest = std::max(limits.floor, 1e-9 * result.energy);
    double energy = result.energy;
    double product = problem.precondition();
    double beta = 0;
    double phi = 1;
    const auto bound = [&] { return std::abs(product) * phi / limits.least_eigenvalue; };
    while (bound() > target / 2 * energy && energy > lowest && result.iterations < max_iterations) {
      const double length = product / problem.turn(beta);
      if (!(length > 0 && std::isfinite(length))) break;
      problem.step(length);
      energy -= length * product;
      const double next = problem.precondition();
      beta = next / product;
      phi /= phi + beta;
      product = next;
      ++result.iterations;
    }
    result.energy = problem.refresh();
    if (result.energy <= limits.floor) return {0, 0, result.iterations};
    // The two energies part if the running residual has drifted from the true one.
    const double excess = bound() + std::abs(result.energy - energy);
    result.error = excess < result.energy ? excess / (result.energy - excess) : HUGE_VAL;
  }
  result.error += round_off;
  return result;
}

}  // namespace fem
