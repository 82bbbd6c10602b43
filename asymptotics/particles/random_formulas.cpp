#include "asymptotics/particles/random_formulas.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <cmath>

#include "asymptotics/particles/particle_solver.hpp"

namespace asymptotics {
namespace {

/// The dipole of either of two particles of radius 1 at a distance r, for a field along their line
/// (m = 0) or across it (m = 1).
double pair_dipole(int dimension, const Inclusion& inclusion, int m, double r) {
  constexpr int degree = 80;
  const auto log_factorial = [](int n) { return std::lgamma(n + 1); };
  Eigen::MatrixXd system = Eigen::MatrixXd::Identity(degree, degree);
  for (int j = 1; j <= degree; ++j) {
    const double beta = polarisability<double>(inclusion, dimension, j);
    for (int l = 1; l <= degree; ++l) {
      const double log_weight =
          dimension == 3 ? log_factorial(j + l) - (log_factorial(j + m) + log_factorial(j - m) +
                                                   log_factorial(l + m) + log_factorial(l - m)) /
                                                      2
                         : log_factorial(j + l - 1) - log_factorial(j) - log_factorial(l) +
                               std::log(j * l) / 2;
      system(j - 1, l - 1) -=
          (1 - 2 * m) * beta * std::exp(log_weight - (j + l + dimension - 2) * std::log(r));
    }
  }
  return polarisability<double>(inclusion, dimension, 1) *
         system.partialPivLu().solve(Eigen::VectorXd::Unit(degree, 0))[0];
}

}  // namespace

double pair_coefficient(int dimension, const Inclusion& inclusion) {
  check(inclusion);
  const double beta = polarisability<double>(inclusion, dimension, 1);
  // With r = 2 / (1 - u^2), which crowds the nodes towards contact.
  const auto excess = [&](double u) {
    const double r = 2 / (1 - u * u);
    const double mean = (pair_dipole(dimension, inclusion, 0, r) +
                         (dimension - 1) * pair_dipole(dimension, inclusion, 1, r)) /
                        dimension;
    return (mean - beta) * std::pow(r, dimension + 1) * u;
  };
  return dimension *
         (beta * beta +
          dimension * boost::math::quadrature::gauss<double, 15>::integrate(excess, 0.0, 1.0));
}

// The mean of the values from three_point_estimate at beta and -beta is off by the order of beta^2.
double three_point_parameter(ParticleCell cell) {
  const int d = cell.dimension;
  const double c = cell.fraction();
  double zeta = 0;
  for (const double beta : {0.04, -0.04}) {
    for (Particle& particle : cell.particles)
      particle.material = {(1 + (d - 1) * beta) / (1 - beta)};
    const auto tensor = solve_particles(cell, 1e-3).tensor;
    const double k = (tensor[0][0] + tensor[1][1] + (d == 3 ? tensor[2][2] : 0)) / d;
    zeta += (1 - c * beta - d * c * beta / (k - 1)) / ((d - 1) * (1 - c) * beta * beta) / 2;
  }
  return std::clamp(zeta, 0.0, 1.0);
}

double three_point_estimate(int dimension, double fraction, double beta, double zeta) {
  return 1 + dimension * fraction * beta /
                 (1 - fraction * beta - (dimension - 1) * (1 - fraction) * zeta * beta * beta);
}

Bounds three_point_bounds(int dimension, double fraction, double conductivity, double zeta) {
  const double k = std::clamp(conductivity, 1e-100, 1e100);
  const auto within = [&](double host) {
    const double shift = (dimension - 1) * host;
    return (k + shift * (fraction * k + 1 - fraction)) / (fraction + (1 - fraction) * k + shift);
  };
  return {conductivity == 0 ? 0 : within(1 / (1 - zeta + zeta / k)),
          std::isinf(conductivity) ? conductivity : within(1 - zeta + zeta * k)};
}

}  // namespace asymptotics
