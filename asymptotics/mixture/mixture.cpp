#include "asymptotics/mixture/mixture.hpp"

#include <algorithm>
#include <boost/math/tools/roots.hpp>

#include "asymptotics/check_range.hpp"

namespace asymptotics {
namespace {

void check(int dimension, const std::vector<MixturePhase>& phases) {
  check_range("dimension", dimension, 2, 3);
  double total = 0;
  for (const auto& [fraction, conductivity] : phases) {
    check_range("fraction", fraction, 0, 1.001);
    check_range("conductivity", conductivity, 0, largest_finite);
    total += fraction;
  }
  check_range("the sum of the fractions", total, 0.999, 1.001);
}

}  // namespace

double embedded_in(double host, int dimension, const std::vector<MixturePhase>& phases) {
  check(dimension, phases);
  check_range("host", host, 0, largest_finite);
  // As a weighted mean, in which nothing cancels.
  double sum = 0;
  double weights = 0;
  for (const auto& [fraction, conductivity] : phases) {
    if (fraction == 0) continue;
    if (host == 0 && conductivity == 0) return 0;
    const double weight = fraction / (conductivity + (dimension - 1) * host);
    sum += weight * conductivity;
    weights += weight;
  }
  return sum / weights;
}

double self_consistent(int dimension, const std::vector<MixturePhase>& phases) {
  check(dimension, phases);
  const double best = std::ranges::max(phases, {}, &MixturePhase::conductivity).conductivity;
  const auto excess = [&](double host) { return embedded_in(host, dimension, phases) - host; };
  const double least = 1e-30 * best;
  if (!(excess(least) > 0)) return 0;  // The conductors do not percolate.
  const auto [low, high] = boost::math::tools::bisect(excess, least, 2 * best,
                                                      boost::math::tools::eps_tolerance<double>());
  return (low + high) / 2;
}

}  // namespace asymptotics
