#include "fem/lattice/contrast_family.hpp"

#include <gtest/gtest.h>

#include "fem/lattice/lattice_solver.hpp"
#include "tests/support/reference.hpp"

namespace {

using support::number;

// The reference's contrasts hide among others, so that most come from the reduced basis.
TEST(ContrastFamily, MeetsTheReferenceWithinItsEstimates) {
  for (const int lattice : {0, 2, 4}) {
    for (const auto& row : support::reference("lattices.csv", support::lattice_names[lattice])) {
      if (number(row, "gap") > 0.2 || number(row, "gap") < 0.02) continue;
      std::vector<double> inclusions{number(row, "inclusion"), 1};
      for (int i = -9; i <= 12; ++i) inclusions.push_back(1.1 * std::pow(10, i / 3.0));
      const fem::LatticeCell cell{static_cast<fem::Lattice>(lattice), number(row, "gap"), 0,
                                  number(row, "resistance_over_radius")};
      std::vector<int> reports(inclusions.size());
      fem::solve_contrasts(
          cell, inclusions, 1e-6, [&](std::size_t i, const fem::Solution& solution) {
            ++reports[i];
            EXPECT_LE(solution.k.relative_error(), 1e-6);
            if (i > 0) return;
            EXPECT_LE(support::relative_error(solution.k.middle(), number(row, "k")),
                      solution.k.relative_error() + 1e-11)
                << support::label(row);
          });
      EXPECT_EQ(reports, std::vector<int>(inclusions.size(), 1));
    }
  }
}

TEST(ContrastFamily, TouchingFibresAgreeWithSingleSolves) {
  std::vector<double> inclusions;
  for (int i = -12; i <= 12; ++i) inclusions.push_back(1.1 * std::pow(10, i / 4.0));
  std::size_t reports = 0;
  fem::solve_contrasts(
      {fem::Lattice::hexagonal, 0, 1}, inclusions, 1e-6,
      [&](std::size_t i, const fem::Solution& solution) {
        const fem::Interval k =
            fem::solve_lattice({fem::Lattice::hexagonal, 0, inclusions[i]}, 1e-9).k;
        EXPECT_TRUE(solution.k.lower <= k.upper && k.lower <= solution.k.upper) << inclusions[i];
        EXPECT_LE(solution.relative_error(), 1e-6);
        ++reports;
      });
  EXPECT_EQ(reports, inclusions.size());
}

}  // namespace
