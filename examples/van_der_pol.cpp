// The period of x'' + e (x^2 - 1) x' + x = 0 is 2 pi (1 + e^2 / 16) for small e, and (3 - 2 ln 2) e
// for large e.
#include <cmath>
#include <numbers>

#include "asymptotics/summation/pade.hpp"
#include "examples/support/example.hpp"

namespace examples {
namespace {

using namespace asymptotics;
using std::numbers::pi;

std::vector<Comparison> run() {
  const auto bridge = two_point_pade<double>({2 * pi, 0, pi / 8, 0}, {3 - 2 * std::log(2), 0},
                                             std::nullopt, {3, 2});
  const auto compare = [&](int e, double limit) -> Comparison {
    const Acceleration equation = [&](const State& s) {
      return e * (1 - s.y * s.y) * s.slope - s.y;
    };
    State zero{0, 2, 0};
    for (int half_turn = 0; half_turn < 8; ++half_turn) zero = next_zero(equation, zero);
    return {"period, e = " + std::to_string(e), bridge(1.0 * e),
            2 * (next_zero(equation, zero).t - zero.t), limit};
  };
  return {compare(1, 0.01), compare(5, 0.07), compare(100, 0.008)};
}

const Example example(__FILE__, run);

}  // namespace
}  // namespace examples
