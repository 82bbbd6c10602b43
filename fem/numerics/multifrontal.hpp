#pragma once

#include <vector>

#include "fem/numerics/elimination_tree.hpp"
#include "fem/numerics/energy_form.hpp"
#include "fem/numerics/static_condensation.hpp"

namespace fem {

/// The Cholesky factorisation of a form's matrix, worked on the dense element blocks, so that the
/// matrix is never assembled.
class Multifrontal {
 public:
  /// @throws IllConditioned
  explicit Multifrontal(const EnergyForm& form);

  /// The matrix's inverse times `values`.
  [[nodiscard]] Vector solve(Vector values) const;

 private:
  std::vector<Front> fronts_;
  std::vector<StaticCondensation> condensations_;
};

/// Factors for a preconditioner. Where round-off makes the matrix indefinite, springs are added to
/// `form` that raise its diagonal by a few roundings. @throws IllConditioned if that fails too.
[[nodiscard]] Multifrontal shifted_factors(EnergyForm& form);

/// The unknowns of least energy. @throws IllConditioned
[[nodiscard]] Vector minimise(const EnergyForm& form);

}  // namespace fem
