#include <gtest/gtest.h>

#include "fem/lattice/lattice_solver.hpp"
#include "tests/support/reference.hpp"

namespace {

using support::number;

class LatticeReference : public testing::TestWithParam<int> {};

TEST_P(LatticeReference, ConvergesAndTheEstimateCoversTheError) {
  for (const auto& row : support::reference("lattices.csv", support::lattice_names[GetParam()])) {
    const fem::LatticeCell cell{static_cast<fem::Lattice>(GetParam()), number(row, "gap"),
                                number(row, "inclusion"), number(row, "resistance_over_radius")};
    for (const double tolerance : {1e-3, 1e-6, 1e-8}) {
      SCOPED_TRACE(testing::Message() << support::label(row) << "tolerance=" << tolerance);
      const fem::Solution solution = fem::solve_lattice(cell, tolerance);
      EXPECT_EQ(solution.stop, fem::Stop::converged);
      EXPECT_LE(solution.k.relative_error(), tolerance);
      EXPECT_LE(support::relative_error(solution.k.middle(), number(row, "k")),
                solution.k.relative_error() + number(row, "uncertainty"));
    }
  }
}

INSTANTIATE_TEST_SUITE_P(All, LatticeReference, testing::Range(0, 5),
                         [](const auto& test) { return support::lattice_names[test.param]; });

}  // namespace
