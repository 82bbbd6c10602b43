#pragma once

#include <complex>
#include <stdexcept>
#include <vector>

#include "asymptotics/summation/complex_roots.hpp"
#include "asymptotics/summation/pade.hpp"

namespace asymptotics {

/// The algebraic function sum_j polynomials[j](x) f^j = 0.
template <typename Real>
struct AlgebraicFunction {
  std::vector<Coefficients<Real>> polynomials;

  /// All values of f at x.
  [[nodiscard]] std::vector<std::complex<Real>> branches(const Real& x) const {
    Coefficients<Real> in_f;
    for (const auto& polynomial : polynomials) in_f.push_back(evaluate(polynomial, x));
    return roots(in_f);
  }

  /// Where branches meet: the roots of the discriminant. A double root is a crossing, not a branch
  /// point. @throws std::invalid_argument unless there are two or three branches.
  [[nodiscard]] std::vector<std::complex<Real>> branch_points() const {
    const std::size_t branch_count = polynomials.size() - 1;
    std::size_t size = 1;
    for (const auto& polynomial : polynomials)
      size = std::max(size, (2 * branch_count - 2) * polynomial.size());
    Coefficients<Real> discriminant(size, Real(0));
    const auto add_term = [&](int factor, std::initializer_list<int> indices) {
      Coefficients<Real> term{Real(1)};
      for (const int j : indices) term = multiply(term, polynomials[j], size);
      discriminant = add(discriminant, Real(factor), term);
    };
    if (branch_count == 2) {
      add_term(1, {1, 1});
      add_term(-4, {0, 2});
    } else if (branch_count == 3) {
      add_term(1, {1, 1, 2, 2});
      add_term(-4, {1, 1, 1, 3});
      add_term(-4, {0, 2, 2, 2});
      add_term(-27, {0, 0, 3, 3});
      add_term(18, {0, 1, 2, 3});
    } else {
      throw std::invalid_argument("branch points need two or three branches");
    }
    return roots(discriminant);
  }
};

/// Polynomials of at most `degree` with sum_j P_j f^j = O(x^N), j = 0 ... branches, where
/// N = (branches + 1)(degree + 1) - 1. The degree drops while they are not unique.
/// @throws std::invalid_argument for fewer than N coefficients.
template <typename Real>
[[nodiscard]] AlgebraicFunction<Real> hermite_pade(const Coefficients<Real>& series, int branches,
                                                   int degree,
                                                   const Real& tolerance = round_off<Real>());

}  // namespace asymptotics
