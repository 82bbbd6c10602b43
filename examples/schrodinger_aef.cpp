// The ground state of -psi'' + x^(2N) psi = E psi. The limit for large N, with 2N shifted by a
// constant so that E(1) = 1, holds for every N.
#include <cmath>
#include <numbers>

#include "examples/support/example.hpp"

namespace examples {
namespace {

using std::numbers::pi;

std::vector<Comparison> run() {
  const auto energy = [](double n, double shift) {
    return std::pow(pi * std::tgamma(n / (n + 1)) / 2, 2) * std::pow(2 * n + shift, -2 / (n + 1));
  };
  const double shift = root([&](double alpha) { return energy(1, alpha) - 1; }, 0, 10);
  return {{"E, N = 2", energy(2, shift), ground_state(4), 0.07},
          {"E, N = 50", energy(50, shift), ground_state(100), 1e-3}};
}

const Example example(__FILE__, run);

}  // namespace
}  // namespace examples
