#include "fem/numerics/combination.hpp"

#include <Eigen/QR>
#include <limits>

namespace fem {
namespace {

Vector least_squares(Matrix columns, const Vector& target) {
  const Vector scale = columns.colwise().norm().cwiseMax(1e-150).cwiseInverse();
  columns *= scale.asDiagonal();
  Eigen::CompleteOrthogonalDecomposition<Matrix> qr;
  qr.setThreshold(1e-7);
  return scale.cwiseProduct(qr.compute(columns).solve(target));
}

double noise_of(const Matrix& columns, const Vector& weights) {
  return 20 * std::numeric_limits<double>::epsilon() *
         columns.colwise().norm().dot(weights.cwiseAbs());
}

}  // namespace

void SampledFields::add(Vector samples) {
  const Index n = r.cols();
  r.conservativeResizeLike(Matrix::Zero(n + 1, n + 1));
  for (int pass = 0; pass < 2; ++pass) {
    for (Index i = 0; i < n; ++i) {
      const double part = q[i].dot(samples);
      r(i, n) += part;
      samples -= part * q[i];
    }
  }
  r(n, n) = samples.norm();
  q.push_back(samples.normalized());
}

Combination nearest_combination(const Matrix& columns, const Vector& target) {
  const Vector weights = least_squares(columns, target);
  return {columns * weights, noise_of(columns, weights)};
}

Combination least_mean(const Matrix& columns) {
  // Start from the least column, and step towards the others.
  Index best = 0;
  columns.colwise().squaredNorm().minCoeff(&best);
  const Vector base = columns.col(best);
  const Matrix differences = columns.colwise() - base;
  const Vector steps = least_squares(differences, -base);
  return {base + differences * steps, noise_of(columns, steps)};
}

}  // namespace fem
