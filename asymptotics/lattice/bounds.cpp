#include "asymptotics/lattice/bounds.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>

#include "asymptotics/check_range.hpp"
#include "asymptotics/lattice/interaction.hpp"

namespace asymptotics {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

/// Rayleigh's system is k = 1 + c e^T (1 / (conductivity - 1) + 1 - V)^-1 e, with e the dipole
/// and V this symmetric matrix (lower triangle), whose spectrum lies in [0, 1].
MatrixXd spectral_matrix(Lattice lattice, double gap, const std::vector<Mode>& modes) {
  VectorXd scale(std::ssize(modes));
  for (Index i = 0; i < scale.size(); ++i) {
    const double l = modes[i].degree;
    scale[i] = std::sqrt(l / (2 * l + dimension(lattice) - 2));
  }
  MatrixXd matrix =
      scale.asDiagonal() * interaction_matrix(lattice, gap, modes) * scale.asDiagonal();
  matrix.diagonal().array() += 1 - scale.array().square();
  return matrix;
}

/// Lanczos's process on V gives the continued fraction's coefficients z_n = (1 - p_(n-1)) p_n,
/// from z_1 = c, diagonal entries z_(2j-1) + z_2j, and squared off-diagonal ones z_2j z_(2j+1).
/// Unlike a Pade table from the series' coefficients, it loses no digits.
std::vector<double> canonical_moments(const MatrixXd& matrix, double fraction, int count) {
  std::vector<double> p{fraction};
  double z = fraction;
  MatrixXd basis = MatrixXd::Identity(matrix.rows(), count / 2 + 2);
  VectorXd next;
  for (int n = 2; n <= count; ++n) {
    const Index j = n / 2;
    if (n % 2 == 0) {
      next = matrix.selfadjointView<Eigen::Lower>() * basis.col(j - 1);
      z = next.dot(basis.col(j - 1)) - z;
    } else {
      for (int pass = 0; pass < 2; ++pass) {
        next -= basis.leftCols(j) * (basis.leftCols(j).transpose() * next);
      }
      basis.col(j) = next.normalized();
      z = next.squaredNorm() / z;
    }
    p.push_back(std::clamp(z / (1 - p.back()), 0.0, 1.0));
    if (p.back() < 1e-28 || p.back() == 1) break;  // The measure is used up.
  }
  return p;
}

double change(double a, double b) { return a == b ? 0 : std::abs(a - b); }

}  // namespace

Bounds stieltjes_bounds(const std::vector<double>& canonical, double conductivity) {
  check({conductivity});
  for (const double moment : canonical) check_range("a canonical moment", moment, 0, 1);
  // With y_n = (1 - p_n) / p_n (y_(n+1) + r) / (y_(n+1) + 1), k = (y_1 + 1) / (y_1 + r): no term
  // is negative. Far beyond the range of double, r stands for 0 or inf without special cases.
  const long double r = std::clamp(1.0L / std::abs(conductivity), 1e-2000L, 1e2000L);
  const auto ended_by = [&](long double ratio) {
    for (std::size_t n = canonical.size(); n > 0; --n) {
      const long double y = (1.0L - canonical[n - 1]) / canonical[n - 1] * ratio;
      ratio = std::isinf(y) ? 1 : (y + r) / (y + 1);
    }
    return static_cast<double>(1 / ratio);
  };
  const auto [lower, upper] = std::minmax({ended_by(1), ended_by(r)});
  return {lower, upper};
}

Bounds wiener_bounds(double fraction, double conductivity) {
  check_range("fraction", fraction, 0, 1);
  return stieltjes_bounds({fraction}, conductivity);
}

Bounds hashin_shtrikman_bounds(int dimension, double fraction, double conductivity) {
  check_range("dimension", dimension, 2, 3);
  check_range("fraction", fraction, 0, 1);
  return stieltjes_bounds({fraction, 1 - 1.0 / dimension}, conductivity);
}

std::vector<Bounds> pade_brackets(Lattice lattice, Packing packing, double conductivity,
                                  int order) {
  check_order(order, 1, max_bounds_order);
  check(lattice, packing);
  const double gap = packing.gap;
  std::vector<Bounds> bounds{wiener_bounds(packing.fraction, conductivity)};
  if (order == 1) return bounds;
  bounds.push_back(hashin_shtrikman_bounds(dimension(lattice), packing.fraction, conductivity));
  if (order == 2 || packing.fraction == 0) return bounds;

  // A second truncation of the multipoles shows what the first does to each bound.
  const double limit = dimension(lattice) == 3 ? 121 : 1501;
  const auto degree = static_cast<int>(std::min(limit, 24 + 27 / decay_rate(gap)));
  const MatrixXd matrix = spectral_matrix(lattice, gap, modes_up_to(lattice, degree));
  const Index fewer = std::ssize(modes_up_to(lattice, 2 * degree / 3));
  const auto fine = canonical_moments(matrix, packing.fraction, order);
  const auto coarse =
      canonical_moments(matrix.topLeftCorner(fewer, fewer), packing.fraction, order);

  for (Index n = 3; n <= std::min(std::ssize(fine), std::ssize(coarse)); ++n) {
    if (std::abs(fine[n - 1] - coarse[n - 1]) > 1e-3) break;
    const Bounds a = stieltjes_bounds({fine.begin(), fine.begin() + n}, conductivity);
    const Bounds b = stieltjes_bounds({coarse.begin(), coarse.begin() + n}, conductivity);
    const double round_off = 2e-15 * (4 + a.lower + 1 / a.upper);
    const double lower = a.lower - 2 * change(a.lower, b.lower) - round_off * a.lower;
    const double upper = a.upper + 2 * change(a.upper, b.upper) + round_off * a.upper;
    bounds.push_back({lower, upper});
    if (a.upper - a.lower <= round_off * a.lower) break;
  }
  return bounds;
}

std::vector<Bounds> pade_bounds(Lattice lattice, Packing packing, double conductivity, int order) {
  std::vector<Bounds> bounds = pade_brackets(lattice, packing, conductivity, order);
  for (std::size_t n = 2; n < bounds.size(); ++n) {
    bounds[n] = {std::max(bounds[n - 1].lower, bounds[n].lower),
                 std::min(bounds[n - 1].upper, bounds[n].upper)};
  }
  return bounds;
}

}  // namespace asymptotics
