#include "fem/numerics/tensor_product.hpp"

#include <cblas.h>

namespace fem {
namespace {

/// Appends a slower axis with `count` entries, `stride` apart.
void append_axis(std::vector<int>& offsets, Index count, Index stride) {
  const std::size_t faster = offsets.size();
  for (Index i = 1; i < count; ++i) {
    for (std::size_t k = 0; k < faster; ++k) {
      offsets.push_back(offsets[k] + static_cast<int>(i * stride));
    }
  }
}

}  // namespace

Vector apply_factors(const Factors& factors, const Vector& x) {
  Vector current = x;
  for (const Matrix* factor : factors) {
    if (factor == nullptr) break;
    // Contract the fastest axis and make it the slowest; d such turns restore the order.
    const auto in = static_cast<blasint>(factor->cols());
    const auto out = static_cast<blasint>(factor->rows());
    const auto rest = static_cast<blasint>(current.size() / in);
    Vector next(Index{rest} * out);
    cblas_dgemm(CblasColMajor, CblasTrans, CblasTrans, rest, out, in, 1, current.data(), in,
                factor->data(), out, 0, next.data(), rest);
    current.swap(next);
  }
  return current;
}

Gram::Gram(const Factors& f, const Factors& g, const Vector& weight) {
  std::array<Matrix, 3> products;
  Factors factors{};
  Index stride = 1;
  for (int axis = 0; axis < 3 && f[axis] != nullptr; ++axis) {
    const Index rows = f[axis]->cols();
    const Index columns = g[axis]->cols();
    products[axis].resize(rows * columns, f[axis]->rows());
    for (Index j = 0; j < columns; ++j) {
      products[axis].middleRows(j * rows, rows) =
          (g[axis]->col(j).asDiagonal() * *f[axis]).transpose();
    }
    factors[axis] = &products[axis];
    append_axis(row_offset_, rows, stride);
    append_axis(column_offset_, columns, stride * rows);
    stride *= rows * columns;
  }
  entries_ = apply_factors(factors, weight);
}

Gram& Gram::operator+=(const Gram& other) {
  entries_ += other.entries_;
  return *this;
}

}  // namespace fem
