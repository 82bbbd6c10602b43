#include "asymptotics/particles/harmonics.hpp"

#include <cmath>
#include <complex>
#include <numbers>
#include <utility>

namespace asymptotics {
namespace {

using Complex = std::complex<double>;

/// The share of a real harmonic in the complex one of order m, which is (cosine + i sine) / sqrt 2
/// for m > 0, and (-1)^m times its conjugate for -m.
Complex share(int m, bool is_sine) {
  if (m == 0) return is_sine ? 0 : 1;
  const double sign = m < 0 && m % 2 != 0 ? -1 : 1;
  return sign / std::numbers::sqrt2 * (is_sine ? Complex(0, m < 0 ? -1 : 1) : 1);
}

}  // namespace

void Harmonics::Terms::add(int place, double weight) {
  if (weight == 0) return;
  const int slot = weights[0] == 0 || places[0] == place ? 0 : 1;
  places.at(slot) = place;
  weights.at(slot) += weight;
}

// With complex harmonics and N_lm = sqrt((l + m)! (l - m)!), the entry between (j, k) and (l, m) is
// (-1)^j N_(j+l, k+m) / (N_jk N_lm) I_(j+l, k+m), times the conjugates of both R (Kushch 2013).
Harmonics::Terms Harmonics::sphere_terms(int j, int row, int l, int column) const {
  const auto norm = [&](int n, int m) { return root_factorials_[n + m] * root_factorials_[n - m]; };
  Terms terms;
  const int k_size = (row + 1) / 2;
  const int m_size = (column + 1) / 2;
  for (int k = -k_size; k <= k_size; k += std::max(1, 2 * k_size)) {
    for (int m = -m_size; m <= m_size; m += std::max(1, 2 * m_size)) {
      const Complex factor =
          std::conj(share(k, row > 0 && row % 2 == 0) * share(m, column > 0 && column % 2 == 0)) *
          ((j % 2 == 0 ? 1 : -1) * norm(j + l, k + m) / (norm(j, k) * norm(l, m)));
      const int sine = start(j + l) + 2 * std::abs(k + m);
      terms.add(k + m == 0 ? sine : sine - 1, (factor * share(k + m, false)).real());
      terms.add(sine, (factor * share(k + m, true)).real());
    }
  }
  return terms;
}

Harmonics::Harmonics(int dimension, int degree) : dimension_(dimension), size_(start(degree + 1)) {
  for (int n = 0; n <= 4 * degree + 4; ++n) {
    roots_.push_back(std::sqrt(n));
    inverse_roots_.push_back(n == 0 ? 0 : 1 / roots_[n]);
    root_factorials_.push_back(n == 0 ? 1 : root_factorials_.back() * roots_[n]);
  }
  // In 2D, -ln |d + u - s| = -ln |d| + Re sum (s - u)^n / (n d^n).
  const auto fibre_terms = [&](int j, int row, int l, int column) {
    if (j + l == 0) return Terms{{1, 0}};
    const auto unit = [&](int n, int part) {
      return n == 0 ? 1 : roots_[n] * (part == 0 ? 1 : Complex(0, 1));
    };
    const double binomial =
        std::pow(root_factorials_[j + l] / (root_factorials_[j] * root_factorials_[l]), 2);
    const Complex factor =
        unit(j, row) * unit(l, column) * ((j % 2 == 0 ? 1 : -1) * binomial / roots_[j + l]);
    return Terms{{factor.real(), factor.imag()}, {start(j + l), start(j + l) + 1}};
  };
  std::vector<std::pair<int, int>> modes;
  for (int l = 0; l <= degree; ++l) {
    for (int i = 0; i < start(l + 1) - start(l); ++i) modes.emplace_back(l, i);
  }
  for (const auto& [j, row] : modes) {
    for (const auto& [l, column] : modes) {
      terms_.push_back(dimension == 3 ? sphere_terms(j, row, l, column)
                                      : fibre_terms(j, row, l, column));
    }
  }
}

double Harmonics::green(const Eigen::Vector3d& r) const {
  return dimension_ == 3 ? 1 / r.norm() : -std::log(r.squaredNorm()) / 2;
}

void Harmonics::regular(const Eigen::Vector3d& r, int degree, double* values) const {
  const double square = r.squaredNorm();
  double cosine = 1;
  double sine = 0;
  values[0] = 1;
  for (int m = 0; m <= degree; ++m) {
    if (m > 0) {
      const double factor =
          dimension_ == 2 || m == 1 ? 1 : roots_[2 * m - 1] * inverse_roots_[2 * m];
      const double turned = factor * (r.x() * cosine - r.y() * sine);
      sine = factor * (r.x() * sine + r.y() * cosine);
      cosine = turned;
    }
    if (dimension_ == 2 && m > 0) {
      values[2 * m - 1] = cosine * inverse_roots_[m];
      values[2 * m] = sine * inverse_roots_[m];
    }
    double below = 0;
    double legendre = 1;
    for (int l = m; dimension_ == 3 && l <= degree; ++l) {
      values[l * l + 2 * m] = legendre * sine;
      values[l * l + std::max(0, 2 * m - 1)] = legendre * cosine;
      below = std::exchange(legendre, ((2 * l + 1) * r.z() * legendre -
                                       roots_[l - m] * roots_[l + m] * square * below) *
                                          (inverse_roots_[l + 1 - m] * inverse_roots_[l + 1 + m]));
    }
  }
}

void Harmonics::irregular(const Eigen::Vector3d& r, int degree, double* values) const {
  regular(r / r.squaredNorm(), degree, values);
  Eigen::Map<Eigen::VectorXd>(values, dimension_ == 3 ? start(degree + 1) : 1) *= green(r);
}

}  // namespace asymptotics
