#pragma once

#include <stdexcept>
#include <utility>

#include "fem/numerics/matrix.hpp"

namespace fem {

/// Round-off has made a matrix that should be positive definite indefinite.
struct IllConditioned : std::runtime_error {
  IllConditioned() : std::runtime_error("a stiffness matrix is singular to working precision") {}
};

/// Static condensation, as a partial Cholesky factorisation of the panel [A; B]. A belongs to the
/// unknowns that are condensed, and is symmetric positive definite.
class StaticCondensation {
 public:
  /// Reads the lower triangle of A. @throws IllConditioned
  explicit StaticCondensation(Matrix panel);

  /// Adds factor * B A^-1 B^T to the lower triangle of `sum`.
  void add_complement(double factor, Matrix& sum) const;

  /// A^-1 B^T x.
  [[nodiscard]] Vector solve(const Vector& x) const;

  /// The two halves of solving [A B^T; B C] (y, x) = (f, g), in place on one vector. forward()
  /// leaves g - B A^-1 f in its tail; with x put there, backward() leaves y in its head.
  void forward(Vector& values) const;
  void backward(Vector& values) const;

 private:
  Matrix panel_;  // [L; B L^-T], where A = L L^T.
};

/// Eliminates the first `interior` of `size` unknowns from a symmetric matrix, whose column j
/// write_column(j, out) writes from the diagonal down. Returns the condensation, and the lower
/// triangle of the Schur complement on the other unknowns.
template <typename WriteColumn>
[[nodiscard]] std::pair<StaticCondensation, Matrix> condense(Index size, Index interior,
                                                             const WriteColumn& write_column) {
  Matrix panel(size, interior);
  Matrix complement(size - interior, size - interior);
  for (Index j = 0; j < size; ++j) {
    write_column(j, j < interior ? &panel(j, j) : &complement(j - interior, j - interior));
  }
  StaticCondensation condensation(std::move(panel));
  condensation.add_complement(-1, complement);
  return {std::move(condensation), std::move(complement)};
}

/// Completes a stiffness matrix from its lower triangle, and resets the diagonal so that rows sum
/// to zero: a constant then costs no energy, however stiff the element.
void complete_stiffness(Matrix& stiffness);

}  // namespace fem
