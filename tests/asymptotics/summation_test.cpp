#include <gmock/gmock.h>

#include <numbers>
#include <numeric>

#include "asymptotics/summation/acceleration.hpp"
#include "asymptotics/summation/domb_sykes.hpp"
#include "asymptotics/summation/fourier_pade.hpp"
#include "asymptotics/summation/hermite_pade.hpp"
#include "asymptotics/summation/interpolation.hpp"
#include "asymptotics/summation/laplace.hpp"
#include "asymptotics/summation/matching.hpp"
#include "asymptotics/summation/wide.hpp"
#include "tests/support/reference.hpp"

namespace {

using namespace asymptotics;
using Series = Coefficients<double>;
using WideSeries = Coefficients<Wide>;

auto near(const Series& expected, double error = 1e-12) {
  return testing::Pointwise(testing::DoubleNear(error), expected);
}

/// Identities are checked with 120 digits, where no condition number hides a fault.
class Property : public testing::TestWithParam<int> {
 protected:
  WideSeries any_series(std::size_t count) {
    WideSeries series{random_.uniform(1, 2), random_.uniform(1, 2)};
    while (series.size() < count) series.emplace_back(random_.uniform(-1, 1));
    return series;
  }
  static void expect_same(const Wide& a, const Wide& b) {
    EXPECT_LT(static_cast<double>(abs(a - b)), 1e-80);
  }
  static void expect_same(const WideSeries& a, const WideSeries& b) {
    ASSERT_EQ(a.size(), b.size());
    for (std::size_t n = 0; n < a.size(); ++n) expect_same(a[n], b[n]);
  }

  const int m = GetParam();
  const int n = 7 - GetParam();
  const Wide x = Wide(3) / 7;

 private:
  support::Random random_{200U + GetParam()};
};

TEST_P(Property, PadeHasItsOrderOfContactDualityAndInvariance) {
  const WideSeries f = any_series(8);
  const Rational<Wide> r = pade(f, {m, n});
  expect_same(divide(r.numerator, r.denominator, 8), f);
  expect_same(pade(divide<Wide>({1}, f, 8), {n, m})(x), 1 / r(x));

  const Wide diagonal = pade(f, {3, 3})(x);
  expect_same(pade(euler_transform(f, Wide(-2)), {3, 3})(Wide(x / (1 + x / 2))), diagonal);
  const WideSeries image = divide(add(f, Wide(1), {5}), add(scale(f, Wide(2)), Wide(1), {3}), 8);
  expect_same(pade(image, {3, 3})(x), (diagonal + 5) / (2 * diagonal + 3));
}

TEST_P(Property, WynnShanksAitkenAndTheFractionAllEqualPade) {
  const WideSeries f = any_series(9);
  WideSeries sums = rescale(f, x);
  std::partial_sum(sums.begin(), sums.end(), sums.begin());
  const auto table = pade_table(f);
  const auto columns = wynn(sums);
  for (int k = 0; k <= 4; ++k) {
    for (int i = 0; i + 2 * k < 9; ++i) expect_same(columns.at(k).at(i), table[i + k][k](x));
    expect_same(shanks(sums, k), table[8 - k][k](x));
  }
  expect_same(aitken(sums).back(), table[7][1](x));
  expect_same(c_fraction(f)(x), table[4][4](x));
}

TEST_P(Property, InversesUndoEachOther) {
  const WideSeries f = any_series(10);
  expect_same(exponential(logarithm(f)), f);
  expect_same(power(f, Wide(3)), multiply(multiply(f, f, 10), f, 10));
  const WideSeries g = add(f, Wide(-1), {f[0]});
  expect_same(compose(g, revert(g)), {0, 1, 0, 0, 0, 0, 0, 0, 0, 0});
  expect_same(revert(revert(g)), g);
}

TEST_P(Property, ARationalFunctionIsRecoveredWithItsPolesAndResidues) {
  Rational<Wide> exact{any_series(3), any_series(4)};
  exact.denominator[0] = 1;
  const Rational<Wide> r =
      balanced_pade(divide(exact.numerator, exact.denominator, 21), {10 - m, 10}, Wide(1e-110));
  expect_same(r.numerator, exact.numerator);
  expect_same(r.denominator, exact.denominator);
  std::complex<Wide> sum;
  for (const auto& pole : poles_and_zeros(r).poles) sum += pole.residue / (x - pole.position);
  EXPECT_LT(static_cast<double>(abs(sum.real() - exact(x))), 1e-30);
}

TEST_P(Property, ContinuedFormsHaveTheirOrderOfContact) {
  const WideSeries f = any_series(5);
  const Wide h("1e-20");
  EXPECT_LT(static_cast<double>(abs(ContinuedExponential(f)(h) - evaluate(f, h))), 1e-92);
  EXPECT_LT(static_cast<double>(abs(ContinuedRoot(f)(h) - evaluate(f, h))), 1e-92);
}

INSTANTIATE_TEST_SUITE_P(Seeds, Property, testing::Range(0, 8));

TEST(Summation, SingularitiesAreExtractedAndMoved) {
  const Series root = binomial_series(2.0, 0.5, 5);
  EXPECT_THAT(root, near({1, 1, -0.5, 0.5, -0.625}));
  EXPECT_THAT(extract_factor(root, -0.5, 0.5), near({1, 0, 0, 0, 0}));
  EXPECT_THAT(extract_term(root, -0.5, 0.5, 1.0), near({0, 0, 0, 0, 0}));
  // x / sqrt(1 + 2x) is itself the variable of the generalised transformation.
  EXPECT_THAT(euler_transform<double>({0, 1, -1, 1.5, -2.5}, -0.5, 0.5), near({0, 1, 0, 0, 0}));
  EXPECT_THROW((void)revert<double>({1, 1}), std::invalid_argument);
}

TEST(Summation, DombSykesFindsRadiusAngleAndExponent) {
  const auto expect = [](const Series& series, double radius, double angle, double exponent) {
    const Singularity found = domb_sykes(series);
    EXPECT_NEAR(found.radius / radius, 1, 2e-3);
    EXPECT_NEAR(found.angle, angle, 0.02);
    EXPECT_NEAR(found.exponent, exponent, 0.06);
  };
  const auto padded = [](Series start) { return start.resize(60), start; };
  expect(multiply({0, 1, 1}, binomial_series(2.0, -0.5, 30), 30), 0.5, std::numbers::pi, -0.5);
  expect(logarithm(padded({1, -0.25})), 4, 0, 0);
  expect(power(padded({1, 0, 4}), 0.5), 0.5, std::numbers::pi / 2, 0.5);
  expect(power(padded({1, -std::cos(1.0), 0.25}), -0.5), 2, 1, -0.5);
  expect(binomial_series(-1.0, 4.5, 14), 1, 0, 4.5);

  Series factorials{1};
  for (int n = 1; n < 15; ++n) factorials.push_back(-n * factorials.back());
  EXPECT_EQ(domb_sykes(factorials).radius, 0);
  EXPECT_EQ(domb_sykes(exponential(padded({0, 3}))).radius, support::inf);
  EXPECT_EQ(domb_sykes(padded({1, 2, 3})).radius, support::inf);
}

TEST(Summation, NoiseMakesDoubletsOrLowersTheDegree) {
  support::Random random(12);
  Series noisy(13, 1);
  for (double& term : noisy) term += random.uniform(-1e-9, 1e-9);
  const auto poles = poles_and_zeros(pade(noisy, {6, 6}, 0.0)).poles;
  EXPECT_EQ(std::ranges::count(poles, true, &Pole<double>::is_spurious), 5);
  EXPECT_THAT(pade(noisy, {6, 6}, 1e-7).denominator, near({1, -1}, 1e-7));
}

TEST(Summation, SmoothingBridgesASpuriousPole) {
  const Rational<double> good{{2}, {1}};
  const Rational<double> doublet{{2.001, -2}, {1, -1}};
  EXPECT_NEAR(smoothed(doublet, good, 1.0), 2, 1e-12);
}

// Euler's series has the S-fraction 1, 1, 2, 2, 3, ... and at 1 the Euler-Gompertz constant.
TEST(Summation, StieltjesSeriesAreEnclosed) {
  const Series euler{1, -1, 2, -6, 24, -120, 720, -5040, 40320};
  const auto fraction = s_fraction(euler).value();
  for (int i = 0; i < 8; ++i)
    EXPECT_NEAR(fraction.links.at(i).coefficient, std::floor(i / 2.0) + 1, 1e-10);
  const auto [lower, upper] = stieltjes_enclosure(euler, 1.0).value();
  EXPECT_TRUE(lower < 0.596347362 && 0.596347362 < upper && upper - lower < 0.006);
  EXPECT_FALSE(stieltjes_enclosure<double>({1, -1, 0.5, -1.0 / 6}, 1.0));
  EXPECT_EQ(c_fraction<double>({1, 0, -1, 0, 1}).links.at(0).power, 2);
}

TEST(Summation, HermitePadeFindsBothBranches) {
  const auto f =
      hermite_pade<double>({1, 1, 2, 5, 14, 42, 132, 429}, 2, 2);  // Catalan: x f^2 - f + 1 = 0.
  ASSERT_EQ(f.branch_points().size(), 1);
  EXPECT_NEAR(f.branch_points()[0].real(), 0.25, 1e-10);
  EXPECT_NEAR(f.branches(3.0 / 16)[0].real(), 4.0 / 3, 1e-10);
  EXPECT_NEAR(f.branches(3.0 / 16)[1].real(), 4, 1e-10);
  const auto cubic =
      hermite_pade<double>({1, 1, 3, 12, 55, 273, 1428}, 3, 1, 1e-12);  // x f^3 - f + 1 = 0.
  EXPECT_NEAR(cubic.branch_points().back().real(), 4.0 / 27, 1e-9);
}

// Poisson's kernel 1 + 2 sum r^n cos(n x) is a quotient of cosine sums.
TEST(Summation, FourierPadeRecoversPoissonsKernel) {
  EXPECT_NEAR(fourier_pade<double>({1, 1, 0.5}, Parity::cosines, {0, 1})(2),
              0.75 / (1.25 - std::cos(2)), 1e-14);
}

TEST(Summation, InterpolationAvoidsRungesOscillation) {
  std::vector<std::pair<double, double>> points;
  for (int i = 20; i >= -20; --i) points.emplace_back(i / 4.0, 1 / (1 + i * i / 16.0));
  EXPECT_NEAR(interpolate(points, 3)(4.9), 1 / (1 + 4.9 * 4.9), 1e-5);
}

TEST(Summation, AefsJoinPowerLogarithmicAndExponentialLimits) {
  const auto root =
      rational_aef<double>(binomial_series(2.0, 0.5, 3), {{std::sqrt(2), std::sqrt(2) / 4}, 0.5});
  const auto arsinh = rational_aef<double>({0, 1, 0, -1.0 / 6}, {{std::log(2), 0, 0.25}, 0, 0, 1});
  const auto decay = rational_aef<double>({1, -1.5}, {{2}, -1, -1});  // exp(-x) / (1 + x / 2)
  for (const double x : {0.1, 1.0, 10.0, 100.0}) {
    EXPECT_NEAR(root(x) / std::sqrt(1 + 2 * x), 1, 1e-4);
    EXPECT_NEAR(arsinh(x) / std::asinh(x), 1, 1e-2);
    EXPECT_NEAR(decay(x) * std::exp(x) * (1 + x / 2), 1, 1e-12);
  }
  EXPECT_NEAR(sommerfeld(scale(binomial_series(3.0, -0.7, 3), 2.0))(5), 2 * std::pow(16, -0.7),
              1e-13);
}

TEST(Summation, LaplaceInversesInManyDigits) {
  const Wide sine = invert_laplace<Wide>({{1}, {1, 0, 1}}, 2);
  EXPECT_LT(static_cast<double>(abs(sine - sin(Wide(2)))), 1e-35);
}

}  // namespace
