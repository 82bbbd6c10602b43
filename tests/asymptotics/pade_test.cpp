#include "asymptotics/summation/pade.hpp"

#include <gmock/gmock.h>

#include <stdexcept>

#include "asymptotics/summation/real_roots.hpp"
#include "tests/support/reference.hpp"

namespace {

using asymptotics::pade;
using asymptotics::two_point_pade;
using Series = asymptotics::Coefficients<double>;

auto near(const Series& expected) {
  return testing::Pointwise(testing::DoubleNear(1e-11), expected);
}

TEST(Pade, OfTheExponential) {
  const auto f = pade<double>({1, 1, 1 / 2.0, 1 / 6.0, 1 / 24.0}, {2, 2});
  EXPECT_THAT(f.numerator, near({1, 0.5, 1 / 12.0}));
  EXPECT_THAT(f.denominator, near({1, -0.5, 1 / 12.0}));
}

TEST(Pade, RecoversARationalFunctionFromTooHighDegrees) {
  support::Random random(6);
  for (int i = 0; i < 50; ++i) {
    const Series p{1, random.uniform(1, 2)};
    const Series q{1, random.uniform(-1, -0.5), random.uniform(0.3, 0.9)};
    const auto f = pade(asymptotics::divide(p, q, 13), {6, 6}, 1e-13);
    EXPECT_THAT(f.numerator, near(p));
    EXPECT_THAT(f.denominator, near(q));
  }
}

TEST(Pade, DegenerateBlocks) {
  const Series cosine{1, 0, -0.5, 0, 1 / 24.0, 0, -1 / 720.0};
  EXPECT_THAT(pade(cosine, {1, 1}).numerator, near({1}));
  EXPECT_THAT(pade(cosine, {3, 3}).denominator, near({1, 0, 1 / 12.0}));
  EXPECT_THAT(pade<double>({0, 0, 0}, {1, 1}).numerator, near({0}));
  EXPECT_THROW((void)pade(cosine, {4, 3}), std::invalid_argument);
}

TEST(TwoPointPade, RecoversARationalFunctionFromBothEnds) {
  // (1 + 3x) / (1 + x + 2x^2) is 1 + 2x ... at 0, 1 - (x - 1) / 2 ... at 1,
  // and (3/2 - 1 / 4x ...) / x at infinity.
  for (const auto& f : {two_point_pade<double>({1, 2}, {1, -0.5}, 1.0, {1, 2}),
                        two_point_pade<double>({1, 2}, {1.5, -0.25}, std::nullopt, {1, 2})}) {
    EXPECT_THAT(f.numerator, near({1, 3}));
    EXPECT_THAT(f.denominator, near({1, 1, 2}));
  }
  // No [1/1] is flat at 0 and has another value at infinity.
  EXPECT_THROW((void)two_point_pade<double>({1, 0}, {2}, std::nullopt, {1, 1}),
               std::invalid_argument);
}

TEST(RealRoots, FindsClosePairsAndNothingElse) {
  using asymptotics::first_root_in_unit_interval;
  EXPECT_NEAR(first_root_in_unit_interval<double>({0.3 * 0.30001, -0.60001, 1}).value_or(0), 0.3,
              1e-9);
  EXPECT_EQ(first_root_in_unit_interval<double>({0.090001, -0.6, 1}), std::nullopt);
  EXPECT_EQ(first_root_in_unit_interval<double>({1.001, -1}), std::nullopt);
}

}  // namespace
