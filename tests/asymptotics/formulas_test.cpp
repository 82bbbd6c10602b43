#include <gtest/gtest.h>

#include <numbers>

#include "asymptotics/lattice/aef.hpp"
#include "asymptotics/lattice/bounds.hpp"
#include "asymptotics/lattice/contact_law.hpp"
#include "asymptotics/lattice/dilute_formulas.hpp"
#include "asymptotics/lattice/multipole.hpp"
#include "asymptotics/lattice/pade_bridge.hpp"
#include "tests/support/reference.hpp"

namespace {

using asymptotics::Formula;
using asymptotics::Inclusion;
using asymptotics::Lattice;
using support::inf;
using support::relative_error;

constexpr std::array spheres{Lattice::sc, Lattice::bcc, Lattice::fcc};

double error_at(const Formula& formula, double gap, const Inclusion& inclusion) {
  return relative_error(formula(from_gap(formula.lattice, gap)),
                        multipole(formula.lattice, gap, inclusion, 1e-14).k);
}

/// The power of t = 1 - gap with which the error vanishes, between t and 1.25 t.
double order_of_error(const Formula& formula, double t, const Inclusion& inclusion) {
  return std::log(error_at(formula, 1 - 1.25 * t, inclusion) /
                  error_at(formula, 1 - t, inclusion)) /
         std::log(1.25);
}

// Table 6 of Andrianov and Topol (2011) to its digits, with longer values where it is misprinted.
TEST(SanganiAcrivos, TheDerivationGivesThePublishedConstants) {
  const std::array<std::array<const char*, 6>, 3> table{
      {{"1.304718", "0.235044", "0.405", "0.0723", "0.153", "0.0105"},
       {"0.129297", "-0.413", "0.764", "0.257", "0.013127", "0.00562"},
       {"0.075287", "0.697", "-0.74154", "0.241947", "0.0231", "0.00000091"}}};
  for (int i = 0; i < 3; ++i) {
    const auto derived = sangani_acrivos_constants(spheres.at(i));
    for (int j = 0; j < 6; ++j) {
      const std::string printed = table.at(i).at(j);
      const double unit = std::pow(10.0, -static_cast<int>(printed.size() - printed.find('.') - 1));
      EXPECT_NEAR(derived.at(j), std::stod(printed), unit) << i << ' ' << j;
    }
  }
}

// Rayleigh's 0.305827 beta^2 c^4 for the square array.
TEST(Series, StartsWithRayleighsTerms) {
  const auto k = series_formula(Lattice::square, {3}, 5).regular.numerator;
  const double beta = 0.5;
  for (int n = 1; n <= 4; ++n) EXPECT_NEAR(k[n], 2 * std::pow(beta, n), 1e-15);
  EXPECT_NEAR(k[5], 2 * std::pow(beta, 5) + 2 * 0.305827 * std::pow(beta, 3), 1e-6);
}

TEST(Series, SumsToTheMultipoleValue) {
  support::Random random(7);
  for (int i = 0; i < 25; ++i) {
    const Inclusion inclusion{random.log_uniform(1e-2, 1e3), i % 2 * random.log_uniform(1e-2, 3)};
    const Formula series = series_formula(static_cast<Lattice>(i % 5), inclusion, 160);
    EXPECT_LT(error_at(series, random.uniform(0.17, 0.4), inclusion), 1e-12);
  }
}

TEST(Formulas, HaveTheirOrderOfErrorAtLowConcentration) {
  const Inclusion finite{10, 0.05};
  EXPECT_NEAR(order_of_error(maxwell(Lattice::sc, finite), 0.2, finite), 13, 0.2);
  EXPECT_NEAR(order_of_error(maxwell(Lattice::square, finite), 0.1, finite), 10, 0.2);
  EXPECT_NEAR(order_of_error(maxwell(Lattice::hexagonal, finite), 0.2, finite), 14, 0.2);
  EXPECT_NEAR(order_of_error(series_formula(Lattice::bcc, finite, 8), 0.1, finite), 9, 0.1);
  EXPECT_NEAR(order_of_error(sangani_acrivos(Lattice::bcc), 0.42, {inf}), 28, 1.5);
  EXPECT_NEAR(order_of_error(pade_bridge(Lattice::sc, finite, 12).formula, 0.2, finite), 13, 0.2);
  EXPECT_NEAR(order_of_error(aef(Lattice::sc, 7), 0.05, {inf}), 8, 0.3);
  EXPECT_NEAR(order_of_error(aef_classic(Lattice::fcc, 7), 0.05, {inf}), 8, 0.3);
  const auto bridge = two_point_pade_bridge(Lattice::square, 4);
  EXPECT_NEAR(order_of_error(bridge.formula, 0.1, {inf}), 2 * (bridge.order + 1), 0.3);
}

TEST(Formulas, HasselmanJohnson) {
  // k = (k_i (1 + 2r) + 2 + 2c (k_i (1 - r) - 1)) / (k_i (1 + 2r) + 2 - c (k_i (1 - r) - 1)).
  EXPECT_NEAR(maxwell(Lattice::fcc, {10, 0.2})(from_fraction(Lattice::fcc, 0.3)), 20.2 / 13.9,
              1e-14);
}

TEST(Formulas, BruggemanSolvesItsEquation) {
  support::Random random(8);
  for (int i = 0; i < 100; ++i) {
    const int d = 2 + i % 2;
    const double c = random.uniform(0, 1);
    const double own = random.log_uniform(1e-9, 1e9);
    const double k = asymptotics::bruggeman(d, c, {own});
    EXPECT_NEAR(c * (own - k) / (own + (d - 1) * k), (1 - c) * (k - 1) / (1 + (d - 1) * k), 1e-14);
  }
  EXPECT_DOUBLE_EQ(asymptotics::bruggeman(3, 0.25, {inf}), 4);
  EXPECT_EQ(asymptotics::bruggeman(3, 0.4, {inf}), inf);
  EXPECT_EQ(asymptotics::bruggeman(2, 0.6, {0}), 0);
}

// 3.9%, 4.0% and 6.1%, near gap 0.03, are our own figures, from a separate calculation of the
// corrected bridge. The lectures give none.
TEST(AefClassic, HasItsKnownLargestError) {
  const std::array largest{0.039, 0.040, 0.061};
  for (int i = 0; i < 3; ++i) {
    double worst = 0;
    for (const double gap : {0.025, 0.03, 0.035, 0.04}) {
      worst = std::max(worst, error_at(aef_classic(spheres.at(i)), gap, {inf}));
    }
    EXPECT_NEAR(worst, largest.at(i), 0.001);
  }
  const auto narrow = from_gap(Lattice::sc, 1e-12);
  EXPECT_NEAR(aef_classic(Lattice::sc)(narrow), -std::numbers::pi / 2 * std::log(1e-12) - 0.7,
              1e-8);
  EXPECT_GT(std::abs(aef_classic(Lattice::sc, 19, 1)(narrow) - aef_classic(Lattice::sc)(narrow)),
            0.1);
}

TEST(PadeBridge, NeverHasAPoleInTheRange) {
  int noticed = 0;
  for (int order = 10; order <= 44; ++order) {
    const auto bridge = pade_bridge(Lattice::bcc, {inf}, order);
    noticed += bridge.spurious_pole ? 1 : 0;
    EXPECT_EQ(bridge.spurious_pole.has_value(), bridge.order < order);
    for (int step = 0; step <= 2000; ++step) {
      const double z = std::cbrt(max_fraction(Lattice::bcc)) * step / 2000;
      ASSERT_GT(asymptotics::evaluate(bridge.formula.regular.denominator, z), 0) << order;
    }
  }
  EXPECT_GT(noticed, 0);
}

TEST(Bounds, TheFirstTwoAreWienersAndHashinShtrikmans) {
  const double c = 0.3;
  for (const double own : {0.1, 10.0}) {
    const auto nested = pade_bounds(Lattice::sc, from_fraction(Lattice::sc, c), own, 3);
    EXPECT_NEAR(nested[0].lower, 1 / (1 - c + c / own), 1e-14);
    EXPECT_NEAR(nested[0].upper, 1 - c + c * own, 1e-14);
    const auto [lower, upper] = std::minmax(
        {1 + c / (1 / (own - 1) + (1 - c) / 3), own + (1 - c) / (1 / (1 - own) + c / (3 * own))});
    EXPECT_NEAR(nested[1].lower, lower, 1e-14);
    EXPECT_NEAR(nested[1].upper, upper, 1e-14);
  }
  EXPECT_EQ(asymptotics::wiener_bounds(c, inf).upper, inf);
  EXPECT_EQ(asymptotics::hashin_shtrikman_bounds(2, c, 0).lower, 0);
  EXPECT_EQ(asymptotics::hashin_shtrikman_bounds(2, 0, inf).upper, 1);
}

TEST(Bounds, OfOrderNCloseLikeTheContrastToThePowerNPlus1) {
  const auto width = [](double excess, int order) {
    const auto bounds = pade_bounds(Lattice::fcc, from_gap(Lattice::fcc, 0.02), 1 + excess, order);
    return bounds.back().upper - bounds.back().lower;
  };
  for (int order = 1; order <= 5; ++order) {
    EXPECT_NEAR(std::log2(width(0.08, order) / width(0.04, order)), order + 1, 0.2);
  }
}

}  // namespace
