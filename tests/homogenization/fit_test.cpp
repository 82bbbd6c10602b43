#include <fmt/core.h>

#include "tests/support/program.hpp"

namespace {

/// Hasselman and Johnson's k, for a matrix of 1.
double mixture_k(double c, double inclusion, double resistance, double radius) {
  const double particle = 1 / (1 / inclusion + resistance / radius);
  const double beta = (particle - 1) / (particle + 2);
  return (1 + 2 * beta * c) / (1 - beta * c);
}

nlohmann::json fitted(const std::string& table, const std::string& options) {
  const support::Scratch scratch;
  return support::json_of("invert --lattice fcc " + options + " --measurements " +
                          scratch.write("a.csv", table));
}

std::string exact_table(const std::vector<double>& radii) {
  std::string table = "fraction,radius,k,sd\n";
  for (const double radius : radii) {
    for (const double c : {0.05, 0.1})
      table += fmt::format("{},{},{},0.01%\n", c, radius, mixture_k(c, 8, 0.3, radius));
  }
  return table;
}

TEST(Fit, FindsBothUnknownsFromSeveralRadii) {
  const auto fit =
      fitted(exact_table({0.3, 3}), "--for both");  // Maxwell's formula is good to 1e-5 here.
  EXPECT_NEAR(fit["inclusion"], 8, 0.02);
  EXPECT_NEAR(fit["resistance"], 0.3, 3e-4);
  EXPECT_TRUE(fit["inclusion_lower"] < 8 && fit["inclusion_upper"] > 8 &&
              fit["inclusion_upper"] < 8.2 && fit["separable"])
      << fit;
}

TEST(Fit, SaysThatOneRadiusCannotTellThemApart) {
  const auto fit = fitted(exact_table({1}), "--for both --method maxwell");
  EXPECT_FALSE(fit["separable"]);
  EXPECT_EQ(fit["inclusion_upper"], "inf");
  EXPECT_THAT(fit["warnings"].dump(), testing::HasSubstr("cannot tell"));
}

TEST(Fit, IntervalsAreThoseOfAWeightedMeanAndOfStudent) {
  const auto k_at = [](const nlohmann::json& inclusion) { return mixture_k(0.3, inclusion, 0, 1); };
  const auto weighted =
      fitted("fraction,k,sd\n0.3,1.50,0.03\n0.3,1.55,0.04\n", "--for inclusion --method maxwell");
  EXPECT_NEAR(k_at(weighted["inclusion"]), 1.518, 1e-6);
  EXPECT_NEAR(k_at(weighted["inclusion_upper"]), 1.518 + 1.96 * 0.024, 1e-4);
  EXPECT_NEAR(weighted["chi_square"], 1, 1e-6);
  EXPECT_NEAR(weighted["residuals"][1]["residual"], 0.032, 1e-6);
  const auto plain =
      fitted("fraction,k\n0.3,1.499\n0.3,1.5\n0.3,1.501\n", "--for inclusion --method maxwell");
  EXPECT_NEAR(k_at(plain["inclusion_lower"]), 1.5 - 4.303 * 0.001 / std::sqrt(3), 1e-5);
}

TEST(Fit, WarnsOfAMisfitAndRefusesTooLittle) {
  EXPECT_THAT(fitted("fraction,k,sd\n0.3,1.5,0.001\n0.3,1.6,0.001\n",
                     "--for inclusion --method maxwell")["warnings"]
                  .dump(),
              testing::HasSubstr("does not explain"));
  const support::Scratch scratch;
  support::expect_rejected(support::run("invert --lattice sc --for fraction --measurements " +
                                        scratch.write("a.csv", "0.3 2")),
                           {"inclusion, resistance or both"});
  EXPECT_THAT(
      support::run("invert --lattice sc --for inclusion --measurements " + scratch.path("a.csv"))
          .log,
      testing::HasSubstr("at least 2 rows"));
}

}  // namespace
