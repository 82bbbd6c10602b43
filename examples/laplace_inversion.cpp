// K0(s) is the transform of 1 / sqrt(t^2 - 1) for t > 1. An AEF with its singular points takes two
// constants from K0's value at small s and from its integral, pi / 2.
#include <cmath>
#include <numbers>

#include "asymptotics/summation/laplace.hpp"
#include "examples/support/example.hpp"

namespace examples {
namespace {

using namespace asymptotics;
using std::numbers::pi;

std::vector<Comparison> run() {
  const auto aef_for = [](double beta) -> LaplaceAef<double> {
    const double alpha = std::exp(std::log(2) - std::numbers::egamma - std::sqrt(pi / (2 * beta)));
    return {1, {{1, alpha}, {std::sqrt(pi / 2), beta, 0.5}}};
  };
  const auto excess = [&](double beta) {
    return integral([&](double s) { return aef_for(beta).transform(s); }, 0, 50) - pi / 2;
  };
  const LaplaceAef<double> aef = aef_for(root(excess, 0.8, 1.2));

  // 1 / sqrt(1 + t^2) has the transform 1/s - 1/s^3 + ..., which is -ln s for small s.
  const Rational<double> bridge = invert_by_two_point_pade<double>({1, 0, -1}, {1}, 1);
  return {{"beta, against its corrected value", aef.terms[1].shift, 0.99473, 1e-5},
          {"inverse of K0 at t = 2", aef.inverse(2), 1 / std::sqrt(3), 0.08},
          {"(1 + t^2)^(-1/2) at t = 2, two-point Pade", bridge(2.0), 1 / std::sqrt(5), 0.12}};
}

const Example example(__FILE__, run);

}  // namespace
}  // namespace examples
