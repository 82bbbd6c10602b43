#include "fem/numerics/reduced_basis.hpp"

#include <cmath>
#include <limits>

// NOLINTNEXTLINE(readability-identifier-naming): LAPACK's name.
extern "C" void dgelsy_(const int* m, const int* n, const int* nrhs, double* a, const int* lda,
                        double* b, const int* ldb, int* jpvt, const double* rcond, int* rank,
                        double* work, const int* lwork, int* info);

namespace fem {
namespace {

Vector least_squares(Matrix columns, Vector target) {
  const Vector scale = columns.colwise().norm().cwiseMax(1e-150).cwiseInverse();
  columns *= scale.asDiagonal();
  // LAPACK's complete orthogonal decomposition; Eigen's takes ten seconds to compile.
  const auto rows = static_cast<int>(columns.rows());
  const auto count = static_cast<int>(columns.cols());
  const int one = 1;
  const double threshold = 1e-7;
  std::vector<int> pivots(count);
  const int room = 4 * count + 1;
  Vector work(room);
  int rank = 0;
  int status = 0;
  dgelsy_(&rows, &count, &one, columns.data(), &rows, target.data(), &rows, pivots.data(),
          &threshold, &rank, work.data(), &room, &status);
  return scale.cwiseProduct(target.head(count));
}

double noise_of(const Matrix& columns, const Vector& weights) {
  return 20 * std::numeric_limits<double>::epsilon() *
         columns.colwise().norm().dot(weights.cwiseAbs());
}

}  // namespace

void ReducedBasis::add(const Samples& field) {
  for (std::size_t region = 0; region < regions_.size(); ++region) {
    auto& [q, r] = regions_[region];
    Vector samples = Vector::Map(field[region].data(), std::ssize(field[region]));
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
}

Matrix ReducedBasis::columns(int which, const std::array<double, 3>& factors) const {
  const Index count = regions_[0].r.cols();
  Matrix result(3 * count, count / 2);
  for (int region = 0; region < 3; ++region) {
    result.middleRows(region * count, count) =
        std::sqrt(factors[region]) *
        regions_[region].r(Eigen::all, Eigen::seqN(which, count / 2, 2));
  }
  return result;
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
