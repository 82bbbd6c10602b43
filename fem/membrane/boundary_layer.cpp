#include "fem/membrane/boundary_layer.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

namespace fem {
namespace {

// Beyond these, the problem only changes its scale: by errors of mu^2 and of exp(-2 mu).
constexpr long double least_mu = 1e-9L;
constexpr long double most_mu = 45;

/// Values and derivatives of all basis functions at all Gauss points, times the root of the weight.
struct Samples {
  Matrix value;
  Matrix slope;
  Vector one;
  Vector y;
};

Samples sample(const std::vector<double>& ends, const Vector& points) {
  const Index degree = points.size() - 1;
  const Index count = std::ssize(ends) - 1;
  const LineRule gauss = gauss_rule(static_cast<int>(degree) + 1);
  const LineTable table = lagrange_table(points, gauss.points);
  const Matrix zero = Matrix::Zero(count * (degree + 1), count * degree + 1);
  Samples samples{zero, zero, Vector(zero.rows()), Vector(zero.rows())};
  for (Index e = 0; e < count; ++e) {
    const double size = ends[e + 1] - ends[e];
    const Vector roots = (size * gauss.weights).cwiseSqrt();
    const Index row = e * (degree + 1);
    samples.value.block(row, e * degree, degree + 1, degree + 1) = roots.asDiagonal() * table.value;
    samples.slope.block(row, e * degree, degree + 1, degree + 1) =
        roots.asDiagonal() * table.derivative / size;
    samples.one.segment(row, degree + 1) = roots;
    samples.y.segment(row, degree + 1) = roots.array() * (ends[e] + size * gauss.points.array());
  }
  return samples;
}

/// The least |f'|^2 + mu^2 |f - target|^2, with f(0) = 0, and f(1) = 0 if `both_ends`.
Vector minimise(const Samples& samples, double mu, const Vector& target, bool both_ends) {
  const Index free = samples.value.cols() - (both_ends ? 2 : 1);
  const Matrix value = samples.value.middleCols(1, free);
  const Matrix slope = samples.slope.middleCols(1, free);
  const Matrix system = slope.transpose() * slope + mu * mu * value.transpose() * value;
  Vector f = Vector::Zero(samples.value.cols());
  f.segment(1, free) = system.llt().solve(mu * mu * value.transpose() * target);
  return f;
}

}  // namespace

BoundaryLayer::BoundaryLayer(long double mu, int degree)
    : reach_(std::min(1.0L, most_mu / mu)),
      weight_(std::min(1.0L, std::pow(mu / least_mu, 2))),
      ends_{0},
      points_(lobatto_rule(degree + 1).points) {
  const auto m = static_cast<double>(std::clamp(mu, least_mu, most_mu));
  for (int width = 1; 1.5 * width < m; width *= 2) ends_.push_back(width / m);
  ends_.push_back(1);
  const Samples samples = sample(ends_, points_);

  // The mean of 1 - phi is the largest 2 <psi> - <psi^2> - <psi'^2> / mu^2.
  rest_ = minimise(samples, m, samples.one, false);
  const Vector psi = samples.value * rest_;
  const double bending = (samples.slope * rest_).squaredNorm() / (m * m);
  const double of_rest = psi.dot(2 * samples.one - psi) - bending;
  const double of_phi = (samples.one - psi).squaredNorm() + bending;

  // 1 / <phi> is the least <tau'^2 + mu^2 tau^2> with tau(0) = 1, tau(1) = 0; tau = 1 - y - f.
  const Vector line = samples.one - samples.y;
  const Vector f = minimise(samples, m, line, true);
  const double excess =
      (samples.slope * f).squaredNorm() + m * m * (line - samples.value * f).squaredNorm();

  const auto rescaled = [&](long double phi, long double rest) -> Mean {
    if (reach_ < 1) return {phi * reach_, 1 - phi * reach_};
    return {phi, rest * weight_};
  };
  upper_ = rescaled(of_phi, of_rest);
  lower_ = rescaled(1 / (1 + excess), excess / (1 + excess));
}

std::vector<double> BoundaryLayer::mesh() const {
  std::vector<double> mesh;
  mesh.reserve(ends_.size());
  for (const double end : ends_) mesh.push_back(static_cast<double>(end * reach_));
  return mesh;
}

BoundaryLayer::Value BoundaryLayer::at(double y) const {
  const auto scaled = static_cast<double>(std::min(y / reach_, 1.0L));
  const auto e = std::upper_bound(ends_.begin() + 1, ends_.end() - 1, scaled) - ends_.begin() - 1;
  const double size = ends_[e + 1] - ends_[e];
  const LineTable table = lagrange_table(points_, Vector::Constant(1, (scaled - ends_[e]) / size));
  const Vector nodal = rest_.segment(e * (points_.size() - 1), points_.size());
  const long double slope = scaled == 1 ? 0 : table.derivative.row(0).dot(nodal) / size / reach_;
  return {weight_ * table.value.row(0).dot(nodal), weight_ * slope};
}

}  // namespace fem
