#include "asymptotics/mixture/spheroids.hpp"

#include <gtest/gtest.h>

#include <array>
#include <cmath>

namespace {

using asymptotics::Spheroids;
using asymptotics::Uniaxial;

const std::array<Uniaxial (*)(const Spheroids&), 3> models{
    asymptotics::mori_tanaka, asymptotics::differential, asymptotics::self_consistent};

void expect_close(Uniaxial found, Uniaxial exact, double tolerance) {
  EXPECT_NEAR(found.across / exact.across, 1, tolerance);
  EXPECT_NEAR(found.along / exact.along, 1, tolerance);
}

TEST(Spheroids, DiluteFillersGiveTheExactFirstOrder) {
  constexpr double c = 1e-7;
  const double root = std::sqrt(3);
  // Landau and Lifshitz's factors along the axis, for aspects of 2 and 1/2.
  for (const auto& [aspect, factor] : {std::pair(2.0, (2 * std::log(2 + root) / root - 1) / 3),
                                       {0.5, 4 * (root - std::atan(root)) / (3 * root)}}) {
    const double along = 29 / (1 + 29 * factor);
    const double across = 4 / (1 + 2 * (1 - factor));
    for (const auto model : models) {
      const auto [x, z] = model({c, aspect, 0.2, {5, 30}});
      expect_close({x - 1, z - 1},
                   {c * (0.6 * across + 0.4 * along), c * (0.8 * across + 0.2 * along)}, 1e-5);
    }
  }
}

TEST(Spheroids, SpheresGiveTheClassicalFormulas) {
  const Spheroids spheres{0.3, 1, 0.7, {HUGE_VAL, HUGE_VAL}};
  expect_close(mori_tanaka(spheres), {1.6 / 0.7, 1.6 / 0.7}, 1e-12);
  expect_close(differential(spheres), {std::pow(0.7, -3), std::pow(0.7, -3)}, 1e-9);
  expect_close(self_consistent(spheres), {10, 10}, 1e-9);
  EXPECT_EQ(asymptotics::self_consistent(Spheroids{0.4, 1, 1, {HUGE_VAL, HUGE_VAL}}).across,
            HUGE_VAL);
  EXPECT_NEAR(asymptotics::differential({0.5, 1, 1, {0, 0}}).along, std::pow(0.5, 1.5),
              1e-9);  // Archie's law.
  EXPECT_NEAR(lewis_nielsen(spheres)->across,
              1.45 / (1 - 0.3 * (1 + 0.363 * 0.3 / (0.637 * 0.637))), 1e-12);
  EXPECT_NEAR(asymptotics::mori_tanaka({0.3, 1, 1, {2, 2}, 0.5}).across, 1,
              1e-14);  // Hasselman and Johnson's neutral size.
}

TEST(Spheroids, AlignedNeedlesAndDiscsAreExact) {
  for (const auto model : {models[0], models[1]}) {
    EXPECT_NEAR(model({0.3, 1e4, 1, {5, 30}}).along, 9.7, 1e-3);
    expect_close(model({0.3, 1e-6, 1, {30, 5}}), {9.7, 1 / 0.76}, 1e-3);
  }
  EXPECT_NEAR(asymptotics::self_consistent(Spheroids{0.5, HUGE_VAL, 1, {9, 9}}).across, 3,
              1e-9);  // Keller and Dykhne.
  EXPECT_NEAR(asymptotics::lewis_nielsen({0.3, HUGE_VAL, 1, {30, 30}})->along, 9.7, 1e-12);
  EXPECT_FALSE(asymptotics::lewis_nielsen({0.3, 0.1, 1, {30, 30}}));
  // Layers of thickness 2e-6 with two resistances each, in series.
  EXPECT_NEAR(asymptotics::mori_tanaka({0.3, 1e-6, 1, {5, 5}, 2e-6}).along, 1 / (0.76 + 0.3 * 2),
              1e-5);
}

TEST(Spheroids, DiluteRandomNeedlesAndDiscsHaveTheirClosedForms) {
  for (const auto model : models) {
    EXPECT_NEAR((model({1e-7, 1e4, 1.0 / 3, {9, 9}}).along - 1) / 1e-7, 8.0 * 14 / 30, 1e-4);
    EXPECT_NEAR((model({1e-7, 1e-7, 1.0 / 3, {9, 9}}).along - 1) / 1e-7, 8.0 * 19 / 27, 1e-4);
  }
}

TEST(Spheroids, EveryModelLiesWithinWienersBounds) {
  for (const double aspect : {1e-4, 0.1, 30.0, 1e4}) {
    for (const double alignment : {0.0, 1.0 / 3, 0.9, 1.0}) {
      for (const Uniaxial k : {Uniaxial{0, 0}, {1e3, 2}, {0.1, 50}, {HUGE_VAL, HUGE_VAL}}) {
        const Spheroids filler{0.35, aspect, alignment, k};
        for (const auto model : models) {
          if (model == models[0] && k.across != k.along)
            continue;  // Its known fault; the program warns.
          const auto [x, z] = model(filler);
          EXPECT_TRUE(x >= 0.9999 * harmonic_mean(filler).across &&
                      x <= 1.0001 * arithmetic_mean(filler).across &&
                      z >= 0.9999 * harmonic_mean(filler).along &&
                      z <= 1.0001 * arithmetic_mean(filler).along)
              << aspect << ' ' << alignment << ' ' << k.across << ' ' << x << ' ' << z;
        }
      }
    }
  }
}

// Kushch, Sevostianov and Belyaev (2015): random aligned oblate spheroids at a contrast of 1000.
TEST(Spheroids, MoriTanakaAndTheDifferentialSchemeBracketRandomPlatelets) {
  for (const auto& [c, exact] :
       {std::pair(0.1, Uniaxial{1.65, 1.18}), {0.2, {2.61, 1.43}}, {0.3, {3.99, 1.82}}}) {
    const Spheroids filler{c, 1.0 / 3, 1, {1000, 1000}};
    expect_close(mori_tanaka(filler), exact, 0.17);
    EXPECT_LT(mori_tanaka(filler).across, exact.across);
    EXPECT_GT(differential(filler).across, exact.across);
  }
}

}  // namespace
