#include "fem/membrane/membrane_family.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "tests/support/reference.hpp"

namespace {

using fem::MembraneCell;
using fem::MembraneSolution;

/// For 41 conductivities from 1e-4 to 1e4, among them 1. `across` is kept if `fixes_across`.
std::vector<MembraneCell> contrasts_of(MembraneCell cell, bool fixes_across) {
  std::vector<MembraneCell> cells;
  for (int i = -20; i <= 20; ++i) {
    cell.along = std::pow(10, i / 5.0);
    if (!fixes_across) cell.across = cell.along;
    cells.push_back(cell);
  }
  return cells;
}

std::vector<MembraneSolution> solve_all(const std::vector<MembraneCell>& cells, double tolerance) {
  std::vector<MembraneSolution> solutions(cells.size());
  std::vector<int> reports(cells.size());
  fem::solve_membranes(cells, tolerance, [&](std::size_t i, const MembraneSolution& solution) {
    ++reports[i];
    solutions[i] = solution;
    EXPECT_LE(solution.relative_error(), tolerance);
  });
  EXPECT_EQ(reports, std::vector<int>(cells.size(), 1));
  return solutions;
}

TEST(MembraneFamily, EnclosesObnosovsGrid) {
  auto cells = contrasts_of({{0.5, 1}, 1, 1, fem::FibreFamily{0.5, 1}}, false);
  cells.push_back(cells[0]);
  cells.back().along = cells.back().across = 0;
  for (const double tolerance : {1e-3, 1e-7}) {
    const auto solutions = solve_all(cells, tolerance);
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const double k = cells[i].along;
      const double exact = k * std::sqrt((k + 3) / (3 * k + 1));
      for (const auto& [lower, upper] : solutions[i].diagonal)
        EXPECT_TRUE(lower <= exact && exact <= upper) << k;
    }
  }
}

TEST(MembraneFamily, AgreesWithSingleSolvesOnAnisotropicAndObliqueCells) {
  const MembraneCell grid{{0.2, 1}, 1, 3, fem::FibreFamily{0.05, 2}};
  const MembraneCell oblique{{0.6, 1}, 1, 1, {}, fem::Stagger{0.9, 1.2, 0.3}};
  for (const auto& cells : {contrasts_of(grid, true), contrasts_of(oblique, false)}) {
    const auto solutions = solve_all(cells, 1e-4);
    for (std::size_t i = 3; i < cells.size(); i += 6) {
      const MembraneSolution single = fem::solve_membrane(cells[i], 1e-6);
      const auto& [xx, yy] = single.diagonal;
      const double error = solutions[i].relative_error() + single.relative_error();
      EXPECT_LE(support::relative_error(solutions[i].diagonal[0].middle(), xx.middle()), error);
      EXPECT_LE(support::relative_error(solutions[i].diagonal[1].middle(), yy.middle()), error);
      EXPECT_NEAR(solutions[i].off_diagonal, single.off_diagonal,
                  error * std::sqrt(xx.upper * yy.upper));
    }
  }
}

}  // namespace
