#include "asymptotics/particles/ewald_sum.hpp"

#include <bit>
#include <cmath>
#include <numbers>

namespace asymptotics {
namespace {

constexpr double two_pi = 2 * std::numbers::pi;

std::vector<int> parities_of(const Harmonics& harmonics, int degree) {
  Eigen::VectorXd plain(harmonics.start(degree + 1));
  Eigen::VectorXd mirrored = plain;
  std::vector<int> parities(plain.size());
  for (int axis = 0; axis < 3; ++axis) {
    Eigen::Vector3d point(0.7391, 0.4142, 0.5772);
    harmonics.regular(point, degree, plain.data());
    point[axis] *= -1;
    harmonics.regular(point, degree, mirrored.data());
    for (Eigen::Index h = 0; h < plain.size(); ++h)
      parities[h] += plain[h] * mirrored[h] < 0 ? 1 << axis : 0;
  }
  return parities;
}

}  // namespace

EwaldSum::EwaldSum(const Harmonics& harmonics, const Eigen::Vector3d& box, int degree,
                   double accuracy)
    : harmonics_(harmonics),
      box_(box),
      degree_(degree),
      parities_(parities_of(harmonics, degree)),
      values_(harmonics.start(degree + 1)) {
  const int d = harmonics.dimension();
  const double volume = box.head(d).prod();
  const double widths =
      std::sqrt(degree - std::log(accuracy));  // Of the Gaussians, at both cut-offs.
  alpha_ = 4.5 / std::pow(volume, 1.0 / d);
  reach_ = widths / alpha_;
  const double largest = 2 * alpha_ * widths;
  Eigen::Vector3d step = Eigen::Vector3d::Constant(2 * largest);
  step.head(d) = two_pi * box.head(d).cwiseInverse();
  for (int axis = 0; axis < 3; ++axis)
    phases_[axis].resize(static_cast<int>(largest / step[axis]) + 1, 2);
  std::vector<Eigen::Vector3d> waves;
  for (int z = 0; z < phases_[2].rows(); ++z) {
    for (int y = 0; y < phases_[1].rows() && std::hypot(y * step[1], z * step[2]) <= largest; ++y) {
      Line& line = lines_.emplace_back(Line{y, z, 0});
      for (Eigen::Vector3d k(0, y * step[1], z * step[2]);
           line.length < phases_[0].rows() && k.norm() <= largest; k[0] = ++line.length * step[0])
        waves.push_back(k);
    }
  }
  weights_.setZero(std::ssize(waves), values_.size());
  products_.resize(std::ssize(waves), 1 << d);
  for (Eigen::Index w = 1; w < weights_.rows(); ++w) {
    const double square = waves[w].squaredNorm();
    harmonics.regular(waves[w], degree, values_.data());
    double factor = (d - 1) * two_pi / volume * std::exp(-square / (4 * alpha_ * alpha_)) / square *
                    (1 << (waves[w].array() > 0).count());
    for (int l = 2; l <= degree; ++l) {
      factor /= 2 * l + d - 4;
      for (int h = harmonics.start(l); h < harmonics.start(l + 1); ++h) {
        const int quarter_turns = 3 * l + std::popcount(static_cast<unsigned>(parities_[h]));
        weights_(w, h) = (quarter_turns % 4 == 0 ? factor : -factor) * values_[h];
      }
    }
  }
}

void EwaldSum::add_waves(const Eigen::Vector3d& r, Eigen::VectorXd& sums) {
  for (int axis = 0; axis < 3; ++axis) {
    const double angle = box_[axis] > 0 ? two_pi * r[axis] / box_[axis] : 0;
    const double cosine = std::cos(angle);
    const double sine = std::sin(angle);
    Eigen::MatrixX2d& phase = phases_[axis];
    phase.row(0) << 1, 0;
    for (Eigen::Index n = 1; n < phase.rows(); ++n) {
      phase(n, 0) = phase(n - 1, 0) * cosine - phase(n - 1, 1) * sine;
      phase(n, 1) = phase(n - 1, 1) * cosine + phase(n - 1, 0) * sine;
    }
  }
  for (int parity = 0; parity < products_.cols(); ++parity) {
    double* product = products_.col(parity).data();
    const double* along_x = phases_[0].col(parity % 2).data();
    for (const auto& [y, z, length] : lines_) {
      const double across = phases_[1](y, parity / 2 % 2) * phases_[2](z, parity / 4);
      for (int x = 0; x < length; ++x) *product++ = across * along_x[x];
    }
  }
  for (int h = harmonics_.start(2); h < weights_.cols(); ++h)
    sums[h] += weights_.col(h).dot(products_.col(parities_[h]));
}

void EwaldSum::add(const Eigen::Vector3d& r, Eigen::VectorXd& sums) {
  add_waves(r, sums);
  const bool is_spatial = harmonics_.dimension() == 3;
  for_each_image(r, box_, reach_, [&](const Eigen::Vector3d& image) {
    // Q(s + 1, x) = Q(s, x) + x^s exp(-x) / Gamma(s + 1), by DLMF 8.8.2.
    const double x = alpha_ * alpha_ * image.squaredNorm();
    double s = is_spatial ? 0.5 : 0;
    double q = is_spatial ? std::erfc(std::sqrt(x)) : 0;
    double term = std::exp(-x) * (is_spatial ? 2 * std::sqrt(x / std::numbers::pi) : 1);
    harmonics_.irregular(image, degree_, values_.data());
    for (int l = 1; l <= degree_; ++l) {
      q += term;
      term *= x / ++s;
      for (int h = harmonics_.start(l); l > 1 && h < harmonics_.start(l + 1); ++h)
        sums[h] += q * values_[h];
    }
  });
}

}  // namespace asymptotics
