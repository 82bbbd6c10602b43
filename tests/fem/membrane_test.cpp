#include <gtest/gtest.h>

#include "fem/membrane/membrane_solver.hpp"
#include "fem/membrane/wave_problem.hpp"
#include "tests/support/reference.hpp"

namespace {

using fem::FibreFamily;
using fem::MembraneCell;
using fem::Stagger;
using support::inf;
using support::number;
using support::relative_error;

struct Tensor {
  double xx;
  double yy;
  double xy;
};

Tensor solve(const MembraneCell& cell, double tolerance = 1e-7) {
  const auto solution = fem::solve_membrane(cell, tolerance);
  EXPECT_EQ(solution.stop, fem::Stop::converged);
  return {solution.diagonal[0].middle(), solution.diagonal[1].middle(), solution.off_diagonal};
}

TEST(Membrane, WavesMeetTheReferenceWithinTheEstimate) {
  for (const auto& row : support::reference("membrane.csv")) {
    const MembraneCell cell{{number(row, "width"), 1}, number(row, "along"), number(row, "across")};
    for (const double tolerance : {1e-3, 1e-8, 1e-12}) {
      const fem::Interval k = fem::solve_wave(cell, number(row, "wavenumber"), tolerance).k;
      EXPECT_LE(k.relative_error(), tolerance);
      EXPECT_LE(relative_error(k.middle(), number(row, "k")), k.relative_error() + 5e-13)
          << support::label(row);
    }
  }
}

TEST(Membrane, TheSquareGridMeetsObnosovWithinTheEstimate) {
  for (const double k : {0.01, 10.0, 1000.0}) {
    for (const double tolerance : {1e-2, 1e-4, 1e-6, 1e-8}) {
      const auto solution = fem::solve_membrane({{0.5, 1}, k, k, FibreFamily{0.5, 1}}, tolerance);
      EXPECT_LE(solution.relative_error(), tolerance);
      for (const fem::Interval& entry : solution.diagonal) {
        EXPECT_LE(relative_error(entry.middle(), k * std::sqrt((k + 3) / (3 * k + 1))),
                  entry.relative_error());
      }
    }
  }
}

TEST(Membrane, StripsAndFibresWithoutEndGapsAreLaminates) {
  for (const auto& stagger : {std::optional<Stagger>(), std::optional(Stagger{3, 0, 0.3})}) {
    const Tensor k = solve({{0.4, 2}, 50, 4, {}, stagger}, 1e-12);
    EXPECT_NEAR(k.xx, 0.8 + 0.2 * 50, 1e-12);
    EXPECT_NEAR(k.yy, 1 / (0.8 + 0.2 / 4), 1e-13);
    EXPECT_EQ(k.xy, 0);
  }
  EXPECT_NEAR(solve({{0.4, 2}, 50, 4, {}, Stagger{3, 1e-7, 0.3}}, 1e-5).xx, 10.8, 2e-4);
}

TEST(Membrane, PerfectPathsGiveInfAndBlockedOnesZero) {
  EXPECT_EQ(solve({{0.1, 1}, inf, inf}).xx, inf);
  EXPECT_NEAR(solve({{0.1, 1}, inf, inf}).yy, 1 / 0.9, 1e-13);
  EXPECT_NEAR(solve({{0.1, 1}, 0, 0}).xx, 0.9, 1e-13);
  EXPECT_EQ(solve({{0.1, 1}, 0, 0}).yy, 0);
  EXPECT_EQ(solve({{0.1, 1}, 0, 0, FibreFamily{0.2, 3}}).xx, 0);
  EXPECT_EQ(solve({{0.1, 1}, inf, inf, FibreFamily{0.2, 3}}).yy, inf);
  EXPECT_EQ(solve({{0, 1, inf}, 1, 1}).xx, inf);
}

// Square inclusions that fill a quarter of the cell: Obnosov's formula with the phases swapped.
TEST(Membrane, IsolatedPerfectAndInsulatingFibres) {
  EXPECT_NEAR(solve({{0.5, 1}, inf, inf, {}, Stagger{0.5, 0.5, 0}}).xx, std::sqrt(3), 2e-7);
  EXPECT_NEAR(solve({{0.5, 1}, 0, 0, {}, Stagger{0.5, 0.5, 0}}).yy, 1 / std::sqrt(3), 1e-7);
}

// Rows of squares shifted by half are also columns shifted by half, on a mesh with another seam.
TEST(Membrane, TheSeamHasNoPreferredDirection) {
  const Tensor rows = solve({{0.3, 1}, 20, 20, {}, Stagger{0.6, 2.4, 0.5}});
  const Tensor columns = solve({{0.6, 1.5}, 20, 20, {}, Stagger{0.3, 1.7, 0.5}});
  EXPECT_LT(relative_error(rows.xx, columns.yy), 2e-7);
  EXPECT_LT(relative_error(rows.yy, columns.xx), 2e-7);
}

// The lattice of (5, 0) and (2, 1) is a turned square one, which squares fill with a quarter turn's
// symmetry; that of (3, 0) and (1, 1) is its own image in the diagonal.
TEST(Membrane, ObliqueRowsHaveTheSymmetryOfTheirLattice) {
  const Tensor isotropic = solve({{0.8, 1}, 30, 30, {}, Stagger{0.8, 4.2, 0.4}});
  EXPECT_LT(relative_error(isotropic.xx, isotropic.yy), 2e-7);
  EXPECT_NEAR(isotropic.xy, 0, 2e-7);
  const Tensor diagonal = solve({{0.8, 1}, 30, 30, {}, Stagger{0.8, 2.2, 1 / 3.0}});
  EXPECT_LT(relative_error(diagonal.xx, diagonal.yy), 2e-7);
  EXPECT_GT(diagonal.xy, 0.01);  // The squares nearly touch along (1, 1).
  EXPECT_NEAR(solve({{0.8, 1}, 30, 30, {}, Stagger{0.8, 2.2, 2 / 3.0}}).xy, -diagonal.xy, 4e-7);
}

TEST(Membrane, RandomCellsConvergeWithinTheirEstimates) {
  support::Random random(10);
  for (int i = 0; i < 12; ++i) {
    const double k = random.log_uniform(1e-4, 1e4);
    MembraneCell cell{{random.log_uniform(1e-3, 0.9), 1}, k, k};
    if (i % 3 == 0) {
      cell.cross = {random.log_uniform(1e-3, 0.5), random.uniform(0.5, 3)};
    } else {
      cell.stagger = {random.log_uniform(0.1, 30), random.log_uniform(1e-2, 3),
                      random.uniform(0, 1)};
    }
    const Tensor fine = solve(cell, 1e-6);
    const auto coarse = fem::solve_membrane(cell, 1e-2);
    EXPECT_LE(relative_error(coarse.diagonal[0].middle(), fine.xx), coarse.relative_error() + 1e-6);
    EXPECT_LE(relative_error(coarse.diagonal[1].middle(), fine.yy), coarse.relative_error() + 1e-6);
    EXPECT_LE(std::abs(coarse.off_diagonal - fine.xy),
              (coarse.relative_error() + 1e-6) * std::sqrt(fine.xx * fine.yy));
  }
}

// Mostly the laminate's 11; the ends take a little.
TEST(Membrane, VeryLongThinFibresDoNotDefeatTheLinearSolver) {
  EXPECT_NEAR(solve({{1e-3, 1}, 1e4, 1e4, {}, Stagger{1000, 1, 0.3}}, 1e-6).xx, 10.95, 0.05);
}

TEST(Membrane, LineFibresAreTheLimitOfThinOnes) {
  const Tensor grid = solve({{0, 1, 3}, 1, 1, FibreFamily{0, 2, 5}});
  EXPECT_NEAR(grid.xx, 4, 1e-13);
  EXPECT_NEAR(grid.yy, 3.5, 1e-13);

  // The blunt ends of short fibres make the error w ln w.
  const Stagger stagger{2, 0.5, 0.5};
  const double line = solve({{0, 1, 4}, 1, 1, {}, stagger}).xx;
  const auto error = [&](double w) { return solve({{w, 1}, 4 / w, 4 / w, {}, stagger}).xx - line; };
  EXPECT_NEAR(std::log10(error(1e-3) / error(1e-4)), 0.9, 0.1);
}

}  // namespace
