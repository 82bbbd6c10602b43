// The ground state of -psi'' + x^(2 + 2 delta) psi = E psi. To first order, E - 1 is delta times
// the mean of x^2 ln x^2 in the harmonic oscillator's state.
#include <cmath>
#include <numbers>

#include "asymptotics/summation/polynomial.hpp"
#include "examples/support/example.hpp"

namespace examples {
namespace {

using namespace asymptotics;
using std::numbers::pi;

std::vector<Comparison> run() {
  const auto weighted = [](double x) { return 2 * x * x * std::log(x) * std::exp(-x * x); };
  const Series energy{1, 2 / std::sqrt(pi) * integral(weighted, 0, 10)};
  return {{"E at delta = 0.1", evaluate(energy, 0.1), ground_state(2.2), 1e-3},
          {"E at delta = 1", evaluate(energy, 1.0), ground_state(4), 0.04}};
}

const Example example(__FILE__, run);

}  // namespace
}  // namespace examples
