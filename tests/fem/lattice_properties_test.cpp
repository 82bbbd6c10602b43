#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <stdexcept>

#include "fem/lattice/energy_bounds.hpp"
#include "fem/lattice/lattice_solver.hpp"
#include "tests/support/reference.hpp"

namespace {

using fem::Interval;
using fem::Lattice;
using fem::LatticeCell;
using support::inf;

constexpr std::array all_lattices{Lattice::sc, Lattice::bcc, Lattice::fcc, Lattice::square,
                                  Lattice::hexagonal};

int dimension(Lattice lattice) { return lattice < Lattice::square ? 3 : 2; }

double fraction(const LatticeCell& cell) {
  using std::numbers::pi, std::numbers::sqrt2, std::numbers::sqrt3;
  constexpr std::array packing{pi / 6, sqrt3 * pi / 8, sqrt2 * pi / 6, pi / 4, pi / (2 * sqrt3)};
  return packing.at(static_cast<int>(cell.lattice)) *
         std::pow(1 - cell.gap, dimension(cell.lattice));
}

Interval solve(const LatticeCell& cell, double tolerance = 1e-6) {
  const fem::Solution solution = fem::solve_lattice(cell, tolerance);
  EXPECT_EQ(solution.stop, fem::Stop::converged) << cell.gap << ' ' << cell.inclusion;
  return solution.k;
}

/// Finite elements alone, without the closed forms that solve_lattice adds.
Interval on_mesh(const LatticeCell& cell, int degree, int layers) {
  return fem::energy_bounds(fem::solve_wedge(cell, {degree, layers})).k;
}

testing::AssertionResult overlap(const Interval& a, const Interval& b) {
  if (a.lower <= b.upper && b.lower <= a.upper) return testing::AssertionSuccess();
  return testing::AssertionFailure() << std::setprecision(16) << a.lower << ".." << a.upper
                                     << " misses " << b.lower << ".." << b.upper;
}

Interval reciprocal(const Interval& k) { return {1 / k.upper, 1 / k.lower}; }

TEST(LatticeProperties, KellerReciprocity) {
  support::Random random(1);
  for (int i = 0; i < 40; ++i) {
    const Lattice lattice = i % 2 == 0 ? Lattice::square : Lattice::hexagonal;
    const double gap = random.log_uniform(2e-8, 0.9);  // Where both are solved directly.
    const double contrast = random.log_uniform(1, 1e6);
    EXPECT_TRUE(overlap(solve({lattice, gap, contrast}, 1e-8),
                        reciprocal(solve({lattice, gap, 1 / contrast}, 1e-8))));
  }
}

TEST(LatticeProperties, BoundsHoldWhereRoundOffSpoilsTheSolve) {
  for (const double gap : {1e-10, 1e-11, 1e-12, 1e-13}) {
    const Interval exact = reciprocal(solve({Lattice::hexagonal, gap, inf}, 1e-11));
    for (const int degree : {6, 9, 12, 16}) {
      EXPECT_TRUE(overlap(on_mesh({Lattice::hexagonal, gap, 0}, degree, 16), exact))
          << gap << ' ' << degree;
    }
  }
}

TEST(LatticeProperties, WithinHashinShtrikmanBounds) {
  support::Random random(2);
  for (int i = 0; i < 20; ++i) {
    const LatticeCell cell{all_lattices.at(i % 5), random.log_uniform(1e-3, 0.3),
                           random.log_uniform(1e-3, 1e3)};
    const double c = fraction(cell);
    const auto bound = [&](double host) {
      const double shift = (dimension(cell.lattice) - 1) * host;
      return 1 / ((1 - c) / (1 + shift) + c / (cell.inclusion + shift)) - shift;
    };
    const auto [lower, upper] = std::minmax({bound(1), bound(cell.inclusion)});
    EXPECT_TRUE(overlap(solve(cell), {lower, upper}));
  }
}

TEST(LatticeProperties, MonotoneInFractionContrastAndResistance) {
  support::Random random(3);
  for (const Lattice lattice : all_lattices) {
    const double gap = random.log_uniform(0.01, 0.5);
    const double contrast = random.log_uniform(2, 100);
    const Interval k = solve({lattice, gap, contrast});
    EXPECT_GT(solve({lattice, 0.99 * gap, contrast}).lower, k.upper);
    EXPECT_GT(solve({lattice, gap, 1.01 * contrast}).lower, k.upper);
    EXPECT_LT(solve({lattice, gap, contrast, 1e-3}).upper, k.lower);
    EXPECT_LT(solve({lattice, 0.99 * gap, 1 / contrast}).upper,
              solve({lattice, gap, 1 / contrast}).lower);
  }
}

// A uniform gradient meets the interface conditions when resistance = 1 - 1 / contrast.
TEST(LatticeProperties, CriticalResistanceHidesTheInclusions) {
  for (const Lattice lattice : all_lattices) {
    for (const double contrast : {1.0, 4.0, inf}) {
      const Interval k = on_mesh({lattice, 0.05, contrast, 1 - 1 / contrast}, 5, 1);
      EXPECT_TRUE(overlap(k, {1, 1}));
      EXPECT_LT(k.relative_error(), 1e-7);
    }
  }
}

// Maxwell's formula is right up to O(c^(13/3)) for spheres, and O(c^5) for fibres.
TEST(LatticeProperties, DiluteCellsFollowMaxwell) {
  for (const Lattice lattice : all_lattices) {
    const double d = dimension(lattice);
    for (const double gap : {0.95, 0.99, 0.999, 1 - 1e-7}) {
      const LatticeCell cell{lattice, gap, 10};
      const double dipole = fraction(cell) * 9 / (9 + d);
      const double maxwell = 1 + d * dipole / (1 - dipole);
      EXPECT_TRUE(overlap(solve(cell, 1e-8), {maxwell - 1e-13, maxwell + 1e-13}));
      if (gap == 0.99) {
        EXPECT_TRUE(overlap(on_mesh(cell, 5, 0), {maxwell, maxwell}));
      }
    }
  }
}

TEST(LatticeProperties, ExactCases) {
  const auto exactly = [](const LatticeCell& cell, double value) {
    const Interval k = solve(cell);
    return k.lower == value && k.upper == value && k.relative_error() == 0;
  };
  for (const Lattice lattice : all_lattices) {
    EXPECT_TRUE(exactly({lattice, 0.01, 1}, 1));
    EXPECT_TRUE(exactly({lattice, 1, inf}, 1));
    EXPECT_TRUE(exactly({lattice, 0, inf}, inf));
  }
  EXPECT_TRUE(exactly({Lattice::square, 0, 0}, 0));
}

// The narrow gap is resolved by its mesh, and the touching cell's is not.
TEST(LatticeProperties, TouchingIsTheLimitOfNarrowGaps) {
  for (const LatticeCell& cell : {LatticeCell{Lattice::sc, 0, 0},
                                  {Lattice::sc, 0, 20},
                                  {Lattice::fcc, 0, inf, 0.01},
                                  {Lattice::square, 0, 0.1},
                                  {Lattice::hexagonal, 0, 300},
                                  {Lattice::hexagonal, 0, 50, 3}}) {
    LatticeCell narrow = cell;
    narrow.gap = 1e-11;
    ASSERT_TRUE(fem::resolves_gap(narrow, 12));
    const Interval limit = on_mesh(narrow, dimension(cell.lattice) == 3 ? 5 : 8, 12);
    ASSERT_LT(limit.relative_error(), 1e-6);
    for (const double tolerance : {1e-2, 1e-4, 1e-6}) {
      EXPECT_TRUE(overlap(solve(cell, tolerance), limit)) << cell.inclusion << ' ' << tolerance;
    }
  }
}

TEST(LatticeProperties, ExtremePropertiesReachTheirLimits) {
  for (const Lattice lattice : {Lattice::fcc, Lattice::square}) {
    const auto k = [&](double inclusion, double resistance) {
      return solve({lattice, 0.05, inclusion, resistance}, 1e-7);
    };
    EXPECT_TRUE(overlap(k(1e300, 0), k(inf, 0)));
    EXPECT_TRUE(overlap(k(1e15, 1e-15), k(inf, 0)));
    EXPECT_TRUE(overlap(k(1e-300, 0), k(0, 0)));
    EXPECT_TRUE(overlap(k(10, 1e-300), k(10, 0)));
    EXPECT_TRUE(overlap(k(0.1, 1e15), k(0, 0)));
    EXPECT_TRUE(overlap(k(inf, 1e300), k(0, 0)));
  }
}

TEST(LatticeProperties, AnUnreachableToleranceIsReported) {
  const fem::Solution solution = fem::solve_lattice({Lattice::square, 0.2, 10}, 1e-18);
  EXPECT_EQ(solution.stop, fem::Stop::round_off);
  EXPECT_LT(solution.k.relative_error(), 1e-12);
  EXPECT_NEAR(solution.k.middle(), 2.429042192177, 1e-11);  // From lattices.csv.
}

TEST(LatticeProperties, AContactBelowTheFinestMeshGivesOneBound) {
  const fem::Solution solution = fem::solve_lattice({Lattice::square, 1e-200, inf}, 1e-6);
  EXPECT_EQ(solution.stop, fem::Stop::unresolved);
  EXPECT_GT(solution.k.lower, 1e15);
  EXPECT_EQ(solution.k.relative_error(), inf);
}

TEST(LatticeProperties, RejectsInvalidCells) {
  EXPECT_THROW(solve({Lattice::sc, -0.1, 2}), std::invalid_argument);
  EXPECT_THROW(solve({Lattice::sc, 0.1, std::nan("")}), std::invalid_argument);
  EXPECT_THROW(solve({Lattice::sc, 0.1, 2, -1}), std::invalid_argument);
  EXPECT_THROW(solve({Lattice::sc, 0.1, 2}, 0), std::invalid_argument);
}

}  // namespace
