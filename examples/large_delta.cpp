// x'' + x^n = 0 with x'(0) = 1. For small l = 2 / (n + 1), the period is 4 (pi / (2 sqrt l))^l.
#include <cmath>
#include <numbers>

#include "examples/support/example.hpp"

namespace examples {
namespace {

using std::numbers::pi;

std::vector<Comparison> run() {
  const auto compare = [](int n, double limit) -> Comparison {
    const double l = 2.0 / (n + 1);
    const double exact =
        2 * next_zero([&](const State& s) { return -std::pow(s.y, n); }, {0, 0, 1}).t;
    return {"period, n = " + std::to_string(n), 4 * std::pow(pi / (2 * std::sqrt(l)), l), exact,
            limit};
  };
  return {compare(3, 0.05), compare(51, 0.01)};
}

const Example example(__FILE__, run);

}  // namespace
}  // namespace examples
