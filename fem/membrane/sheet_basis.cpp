#include "fem/membrane/sheet_basis.hpp"

#include <cmath>
#include <utility>

namespace fem {

SheetBasis::SheetBasis(Sheet sheet, int degree, double share)
    : sheet_(std::move(sheet)), degree_(degree), share_(share) {}

void SheetBasis::add(const MaterialFactors& factors) {
  Sheet sheet = sheet_;
  for (auto& [conductance, in_fibre, material] : sheet.rectangles) {
    for (int axis = 0; axis < 2; ++axis)
      conductance[axis] *= factors.at(static_cast<std::size_t>(material[axis]));
  }
  const SheetProblem problem(sheet.without_slivers(share_), degree_);
  const auto u = problem.solve();
  if (!u[0] || !u[1]) throw IllConditioned();
  add_samples(problem, *u[0]);
  add_samples(problem, *u[1]);
  node_count_ = problem.node_count();
}

// With the conductances of sheet_, since each solve leaves out other slivers.
void SheetBasis::add_samples(const SheetProblem& problem, const SheetProblem::Temperature& u) {
  ReducedBasis::Samples samples;
  for (std::size_t r = 0; r < u.size(); ++r) {
    const auto& [conductance, in_fibre, material] = sheet_.rectangles[r];
    for (int axis = 0; axis < 2; ++axis) {
      const Matrix slopes = std::sqrt(conductance[axis] / sheet_.period(0) / sheet_.period(1)) *
                            problem.slopes(u[r], axis);
      auto& own = samples.at(static_cast<std::size_t>(material[axis]));
      own.insert(own.end(), slopes.data(), slopes.data() + slopes.size());
    }
  }
  basis_.add(samples);
}

Energies SheetBasis::energies(const MaterialFactors& factors) const {
  Energies result;
  std::array<Vector, 2> best;
  for (int axis = 0; axis < 2; ++axis) {
    const auto [value, noise] = least_mean(basis_.columns(axis, factors));
    result.diagonal[axis] = std::pow(value.norm() + noise, 2);
    best[axis] = value;
  }
  if (!sheet_.has_mirror()) result.off_diagonal = best[0].dot(best[1]);
  return result;
}

}  // namespace fem
