#include "fem/numerics/static_condensation.hpp"

#include <cblas.h>
#include <f77blas.h>

namespace fem {
namespace {

/// Factorises `columns` columns of a panel by halves. OpenBLAS's own dpotrf and dtrsm reach a
/// third of the speed of its dgemm at these sizes, so they get only the narrow leaves.
void factorise(double* panel, blasint rows, blasint columns, blasint stride) {
  constexpr blasint leaf_width = 32;
  if (columns <= leaf_width) {
    char triangle = 'L';
    blasint failed_column = 0;
    dpotrf_(&triangle, &columns, panel, &stride, &failed_column);
    if (failed_column != 0) throw IllConditioned();
    cblas_dtrsm(CblasColMajor, CblasRight, CblasLower, CblasTrans, CblasNonUnit, rows - columns,
                columns, 1, panel, stride, panel + columns, stride);
    return;
  }
  const blasint left = (columns / 2 + 7) / 8 * 8;
  const blasint right = columns - left;
  double* corner = panel + left + Index{left} * stride;
  factorise(panel, rows, left, stride);
  cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, right, left, -1, panel + left, stride, 1,
              corner, stride);
  cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, rows - columns, right, left, -1,
              panel + columns, stride, panel + left, stride, 1, corner + right, stride);
  factorise(corner, rows - left, right, stride);
}

}  // namespace

StaticCondensation::StaticCondensation(Matrix panel) : panel_(std::move(panel)) {
  const auto rows = static_cast<blasint>(panel_.rows());
  if (panel_.cols() > 0) factorise(panel_.data(), rows, static_cast<blasint>(panel_.cols()), rows);
}

void StaticCondensation::add_complement(double factor, Matrix& sum) const {
  const auto rows = static_cast<blasint>(panel_.rows());
  const auto n = static_cast<blasint>(panel_.cols());
  if (n == 0 || rows == n) return;
  cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, rows - n, n, factor, panel_.data() + n, rows,
              1, sum.data(), rows - n);
}

void StaticCondensation::forward(Vector& values) const {
  const auto rows = static_cast<blasint>(panel_.rows());
  const auto n = static_cast<blasint>(panel_.cols());
  if (n == 0) return;
  cblas_dtrsv(CblasColMajor, CblasLower, CblasNoTrans, CblasNonUnit, n, panel_.data(), rows,
              values.data(), 1);
  cblas_dgemv(CblasColMajor, CblasNoTrans, rows - n, n, -1, panel_.data() + n, rows, values.data(),
              1, 1, values.data() + n, 1);
}

void StaticCondensation::backward(Vector& values) const {
  const auto rows = static_cast<blasint>(panel_.rows());
  const auto n = static_cast<blasint>(panel_.cols());
  if (n == 0) return;
  cblas_dgemv(CblasColMajor, CblasTrans, rows - n, n, -1, panel_.data() + n, rows,
              values.data() + n, 1, 1, values.data(), 1);
  cblas_dtrsv(CblasColMajor, CblasLower, CblasTrans, CblasNonUnit, n, panel_.data(), rows,
              values.data(), 1);
}

Vector StaticCondensation::solve(const Vector& x) const {
  Vector values = Vector::Zero(panel_.rows());
  values.tail(x.size()) = -x;
  backward(values);
  return values.head(panel_.cols());
}

void complete_stiffness(Matrix& stiffness) {
  for (Index j = 0; j < stiffness.cols(); ++j) {
    for (Index i = 0; i < j; ++i) stiffness(i, j) = stiffness(j, i);
    stiffness(j, j) = 0;
    stiffness(j, j) = -stiffness.col(j).sum();
  }
}

}  // namespace fem
