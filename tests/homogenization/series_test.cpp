#include <fmt/core.h>

#include <numbers>

#include "tests/support/program.hpp"

namespace {

using support::expect_rejected;
using testing::HasSubstr;

class SeriesCommand : public testing::Test {
 protected:
  nlohmann::json json(const std::string& words, const std::string& text) const {
    return support::json_of("series " + words, {scratch.write("in.txt", text)});
  }
  support::Outcome run(const std::string& words, const std::string& text) const {
    return support::run("series " + words, {scratch.write("in.txt", text)});
  }
  support::Scratch scratch;
};

// sqrt(1 + x), whose [2/2] at 1 is 41/29.
TEST_F(SeriesCommand, TakesCoefficientsAsPeopleHaveThem) {
  for (const std::string text :
       {"1\n0.5\n-0.125\n0.0625\n-0.0390625\n", "1, 1/2, -1/8, 1/16, -5/128",
        "1 .5 -1.25D-1\n6.25d-2 -5/128\n", "# sqrt\nn,c_n\n0,1\n1,1/2\n2,-1/8\n3,1/16\n4,-5/128\n",
        "My series 2\n\npower\tvalue\n0\t1\n1\t0,5\n2\t-0,125\n3\t1/16\n4\t-5/128",
        "[1, 1/2, \u22121/8,\n 1/16, -5/128]", "\ufeff1;0,5;-0,125;0,0625;-0,0390625\r\n",
        "1 # first\n+1/2\n-1/8\n\n1/16\n-5/128"}) {
    EXPECT_NEAR(json("pade --at 1", text)["values"][0]["value"], 41.0 / 29, 1e-15) << text;
  }
}

// To skip its row would move every later coefficient to another power.
TEST_F(SeriesCommand, AMissingCoefficientIsNeitherACommentNorAHeading) {
  for (const std::string cell :
       {"#DIV/0!", "#N/A", "#NAME?", "#WERT!", "#\u00a1VALOR!", "n/a", "NA", "\u22121..5"}) {
    expect_rejected(run("pade", cell + "\n2\n3\n"), {"in.txt:1", cell});
    expect_rejected(run("pade", "1\n" + cell + "\n3\n"), {"in.txt:2", cell});
  }
  EXPECT_EQ(
      json("pade",
           "#!/bin/sh\n#### \n#TODO\n#NOTE! see above\n#Really?\n1\n#5\n1\n1")["coefficients"],
      3);
  EXPECT_THAT(run("pade", "n,c\n0,\n1,\n2,\n").log, HasSubstr("are the values missing?"));
}

TEST_F(SeriesCommand, KeepsAHundredDigits) {
  const std::string third = "0." + std::string(100, '3');
  const auto result = json("pade --degrees 0/1 --at 1", "1\n" + third);
  EXPECT_EQ(result["precise"]["denominator"][1], "-" + third);
}

TEST_F(SeriesCommand, SumsTheQuinticAndTheLogarithm) {
  EXPECT_NEAR(support::json_of("series pade --degrees 3/3 --at 1 " SOURCE_DIR
                               "/cases/series/quintic.txt")["values"][0]["value"],
              0.76369, 1e-5);
  std::string logarithm;
  for (int n = 1; n <= 101; ++n) logarithm += fmt::format("{}/{}\n", n % 2 == 1 ? 1 : -1, n);
  const auto result = json("pade --at 1 --digits 60", logarithm);
  EXPECT_EQ(result["degrees"], "50/50");
  EXPECT_EQ(result["precise"]["values"][0]["value"],
            "0.69314718055994530941723212145817656807550013436025525412068");
  for (const auto& pole : result["poles"])
    EXPECT_TRUE(pole["real"] < -1 && pole["imaginary"] == 0) << pole;
  EXPECT_NEAR(result["bounds_if_stieltjes"][0]["lower"], std::numbers::ln2, 1e-15);
  EXPECT_NEAR(json("accelerate --sum", logarithm)["limit"], std::numbers::ln2, 1e-15);
}

TEST_F(SeriesCommand, FindsTheContactPointOfTheCubicLattice) {
  for (const int order : {60, 120, 200}) {
    const auto series =
        support::json_of(fmt::format("expand --lattice sc --inclusion inf --order {}", order));
    const auto found = json("analyze", series["polynomials"]["P"]["coefficients"].dump());
    EXPECT_NEAR(std::pow(found["radius"].get<double>(), 3) / (std::numbers::pi / 6), 1, 0.01)
        << order;
    EXPECT_EQ(found["angle"], 0);
  }
}

TEST_F(SeriesCommand, TheOtherActions) {
  EXPECT_NEAR(json("two-point --infinity 1 --power -1 --at 2", "1 0 -1/2")["values"][0]["value"],
              0.5, 1e-15);
  EXPECT_NEAR(json("aef --infinity 2 --power 1/2 --at 6", "1 2")["values"][0]["value"], 5, 0.05);
  EXPECT_NEAR(json("aef --at 6", "1 2 -2")["values"][0]["value"], 5, 1e-15);
  EXPECT_NEAR(json("hermite", "1 1 2 5 14 42 132 429")["branch_points"][0]["real"], 0.25, 1e-15);
  EXPECT_NEAR(json("interpolate --at 1.5", "x,y\n0,0\n1,1\n3,27\n2,8\n4,64")["values"][0]["value"],
              3.375, 1e-15);
  EXPECT_NEAR(json("accelerate", "1 1.5 1.75 1.875 1.9375")["limit"], 2, 1e-15);
  EXPECT_THAT(run("accelerate --sum", "1 1/4 1/9 1/16 1/25 1/36 1/49 1/64").log,
              HasSubstr("logarithmically"));
  EXPECT_THAT(run("pade --at 3", "1 1 1").log, HasSubstr("pole at 1"));
  EXPECT_THAT(run("pade --format latex", "1 1 1/2").out,
              HasSubstr(R"(\mathrm{denominator} &= 1 - 0.5 \, x)"));
  EXPECT_EQ(run("analyze --plot " + scratch.path("a.svg"), "1 1 2 5 14 42 132 429").status, 0);
  EXPECT_THAT(support::contents(scratch.path("a.svg")), HasSubstr("Domb-Sykes"));
}

TEST_F(SeriesCommand, RefusesWhatItCannotDo) {
  expect_rejected(run("pade --degrees 3/3", "1 2 3"), {"needs 7 coefficients; got 3"});
  expect_rejected(run("pade --degrees 101/1", "1 2 3"), {"--degrees", "limit of 100"});
  expect_rejected(run("pade", "1\n2\nnan\n"), {"in.txt:3", "nan"});
  expect_rejected(run("pade", "nan\n2\n3\n"), {"in.txt:1", "nan"});
  expect_rejected(run("pade", "1\n1/0\n"), {"in.txt:2", "1/0"});
  expect_rejected(run("pade", "1,,3"), {"in.txt:1"});
  expect_rejected(run("pade", "1,0\n0,5\n0,25\n"), {"decimal points"});
  expect_rejected(run("pade", "1\n0,5\n0,25\n"), {"decimal points"});
  expect_rejected(run("pade", "0 1\n1e9 2\n"), {"limit"});
  expect_rejected(run("pade", "only words\n"), {"no numbers"});
  expect_rejected(run("analyze", "1 2 3"), {"at least 6"});
  expect_rejected(run("pade --rate 2", "1 2 3"), {"--rate", "does not belong"});
  expect_rejected(run("pdae", "1 2 3"), {"did you mean pade?"});
  expect_rejected(run("interpolate --at 1", "0 1\n0 2\n"), {"same x"});
  std::string many;
  for (int i = 0; i <= 10000; ++i) many += "1\n";
  expect_rejected(run("pade", many), {"limit of 10000"});
}

}  // namespace
