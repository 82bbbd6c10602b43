// A string u_tt = u_xx with u(0) = 0 and u_x + u + u^(1 + 2 delta) = 0 at x = 1, where the
// amplitude is 1. To first order the spring there is 2 + delta (1 - 2 ln 2), as for the cubic
// oscillator.
#include <cmath>
#include <numbers>

#include "asymptotics/summation/series.hpp"
#include "examples/support/example.hpp"

namespace examples {
namespace {

using namespace asymptotics;
using std::numbers::pi;

/// The reference, by harmonic balance: with u(1, t) = sum b_k cos(k w t) and b_1 = 1, each
/// harmonic needs (k w cot(k w) + 1) b_k + (u^3)_k = 0. Returns what the first one lacks.
double imbalance(double w) {
  constexpr int samples = 64;
  Series b{1, 0, 0};
  Series cubed(b.size());
  for (int sweep = 0; sweep < 40; ++sweep) {
    cubed.assign(b.size(), 0);
    for (int i = 0; i < samples; ++i) {
      const auto wave = [&](int j) { return std::cos((2 * j + 1) * 2 * pi * i / samples); };
      const double u = b[0] * wave(0) + b[1] * wave(1) + b[2] * wave(2);
      for (int j = 0; j < 3; ++j) cubed[j] += 2 * u * u * u * wave(j) / samples;
    }
    for (int j = 1; j < 3; ++j) {  // The cube's own share, 3/2 b_k, is taken implicitly.
      b[j] = (1.5 * b[j] - cubed[j]) / ((2 * j + 1) * w / std::tan((2 * j + 1) * w) + 2.5);
    }
  }
  return w / std::tan(w) + 1 + cubed[0];
}

std::vector<Comparison> run() {
  const double linear = root([](double w) { return w / std::tan(w) + 2; }, 2, 3);
  const double mass = 0.5 - std::sin(2 * linear) / (4 * linear);
  const double shift = (1 - 2 * std::log(2)) * std::pow(std::sin(linear), 2) / mass;
  const double frequency = evaluate(power(Series{linear * linear, shift}, 0.5), 1.0);
  return {{"frequency, first order in delta", frequency, root(imbalance, 2.15, 2.3), 0.013}};
}

const Example example(__FILE__, run);

}  // namespace
}  // namespace examples
