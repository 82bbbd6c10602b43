#pragma once

#include <array>

#include "fem/membrane/sheet_bounds.hpp"
#include "fem/membrane/sheet_problem.hpp"
#include "fem/numerics/reduced_basis.hpp"

namespace fem {

/// A conductivity for each Sheet::Material, over the one that a sheet was made with.
using MaterialFactors = std::array<double, 3>;

/// An upper bound on a sheet's tensor for any conductivities of its fibres, from its temperatures
/// for a few. Any mean of those is admissible, so the one of least energy gives a bound.
class SheetBasis {
 public:
  /// `share` is for Sheet::without_slivers.
  SheetBasis(Sheet sheet, int degree, double share);

  /// @throws IllConditioned
  void add(const MaterialFactors& factors);

  [[nodiscard]] Energies energies(const MaterialFactors& factors) const;
  [[nodiscard]] int node_count() const { return node_count_; }

 private:
  void add_samples(const SheetProblem& problem, const SheetProblem::Temperature& u);

  Sheet sheet_;
  int degree_;
  double share_;
  int node_count_ = 0;
  ReducedBasis basis_;  // Its regions are the materials, and its pairs loaded along x and y.
};

}  // namespace fem
