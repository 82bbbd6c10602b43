#include <numbers>

#include "tests/support/program.hpp"
#include "tests/support/reference.hpp"

namespace {

using support::json_of;
using support::k_of;
using support::relative_error;
using support::run;
using testing::HasSubstr;

TEST(Solve, MeetsPublishedTablesToTheLastDigit) {
  for (const auto& row : support::reference("published.csv")) {
    const std::string& printed = row.at("k");
    const double unit = std::pow(10.0, -static_cast<int>(printed.size() - printed.find('.') - 1));
    const auto result =
        json_of("solve --radius 1 --tolerance 1e-7",
                {"--lattice", row.at("lattice"), "--fraction", row.at("fraction"), "--inclusion",
                 row.at("inclusion"), "--resistance", row.at("resistance_over_radius")});
    EXPECT_NEAR(result.at("k"), std::stod(printed), unit) << support::label(row);
  }
}

// The row "fcc, 0.2, 10, 0.1" of lattices.csv, in SI units.
TEST(Solve, ScalesWithTheUnits) {
  const double k = k_of(
      "--lattice fcc --gap 0.2 --radius 50e-9 --matrix 0.5 --inclusion 5 --resistance 1e-8 "
      "--tolerance 1e-9");
  EXPECT_LT(relative_error(k, 0.5 * 1.830733911398), 1e-9);
}

TEST(Solve, AnyTwoSizesFixTheCell) {
  const double radius = 0.8 * 3 * std::numbers::sqrt3 / 4;
  for (const std::string sizes : {"--gap 0.2 --period 3", "--radius 1.0392304845413263 --period 3",
                                  "--fraction 0.34824947793297 --radius 1.0392304845413263",
                                  "--gap 20% --radius 1.0392304845413263 --period 3"}) {
    const auto result = json_of("solve --lattice bcc --inclusion 10 " + sizes);
    EXPECT_LT(relative_error(result["k"], 2.065694717994), 1e-6) << sizes;
    EXPECT_NEAR(result["input"]["radius"], radius, 1e-12);
    EXPECT_NEAR(result["input"]["period"], 3, 1e-12);
    EXPECT_NEAR(result["input"]["gap"], 0.2, 1e-12);
  }
}

TEST(Solve, KeepsTheGapsDigitsNearContact) {
  const auto gap = [](const std::string& sizes) -> double {
    return json_of("solve --lattice square --inclusion 1 " + sizes)["input"]["gap"];
  };
  EXPECT_LT(relative_error(gap("--radius 0.4999999999995"), 1e-12), 1e-14);
  // pi / 4 = 0.78539816339744830961566..., which is 4.4830961566e-13 more than this fraction.
  EXPECT_LT(
      relative_error(gap("--fraction 0.785398163397"), 4.4830961566e-13 * 2 / std::numbers::pi),
      1e-9);
  EXPECT_EQ(gap("--fraction 0.7853981633974483"), 0);
}

TEST(Solve, ExactValues) {
  EXPECT_EQ(k_of("--lattice sc --fraction 0.4 --matrix 0.37 --inclusion 0.37"), 0.37);
  EXPECT_EQ(k_of("--lattice sc --fraction 0 --matrix 0.37 --inclusion inf --resistance 1"), 0.37);
  const auto touching = json_of("solve --lattice fcc --gap 0 --inclusion inf");
  EXPECT_EQ(touching["k"], "inf");
  EXPECT_EQ(touching["tensor"][2], nlohmann::json::parse(R"([0, 0, "inf"])"));
  EXPECT_EQ(touching["error_estimate"], 0);
}

TEST(Solve, FibresHaveAnAxialConductivity) {
  const auto result = json_of("solve --lattice square --fraction 0.25 --matrix 2 --inclusion 10");
  EXPECT_EQ(result["k_axial"], 4);
  EXPECT_EQ(result["tensor"].size(), 2);
  EXPECT_EQ(json_of("solve --lattice square --fraction 0 --inclusion inf")["k_axial"], 1);
  EXPECT_FALSE(json_of("solve --lattice sc --fraction 0 --inclusion 2").contains("k_axial"));
}

TEST(Solve, TheThreeFormatsAgree) {
  const std::string command = "solve --lattice square --gap 0.2 --inclusion 10 --tolerance 1e-4";
  const auto json = json_of(command);
  for (const char* field : {"k", "tensor", "error_estimate", "converged", "lower", "upper",
                            "method", "seconds", "input", "version"}) {
    EXPECT_TRUE(json.contains(field)) << field;
  }
  const auto rows = support::read_rows(std::istringstream(run(command + " --format csv").out));
  ASSERT_EQ(rows.size(), 1);
  EXPECT_EQ(support::number(rows[0], "k"), json["k"]);
  EXPECT_EQ(rows[0].at("method"), "fem");

  std::istringstream text(run(command).out);
  std::string word;
  while (text >> word && word != "k") continue;
  double shown = 0;
  double margin = 0;
  text >> shown >> word >> margin;
  EXPECT_LE(std::abs(shown - 2.429042192177), margin);
  EXPECT_LT(margin, 1e-3);
}

TEST(Solve, AMissedToleranceExitsWith3AndSaysWhy) {
  const auto outcome =
      run("solve --lattice square --gap 0.2 --inclusion 10 --tolerance 1e-17 --format json");
  EXPECT_EQ(outcome.status, 3);
  EXPECT_THAT(outcome.log, HasSubstr("round-off"));
  const auto result = nlohmann::json::parse(outcome.out);
  EXPECT_EQ(result["converged"], false);
  EXPECT_NEAR(result["k"], 2.429042192177, 1e-11);
}

TEST(Solve, TitlesStayText) {
  const std::string command = "solve --lattice sc --fraction 0 --inclusion 2";
  EXPECT_THAT(run(command + " --format csv", {"--title", "=SUM(A1),\"x\""}).out,
              HasSubstr(R"(,"'=SUM(A1),""x""",)"));
  EXPECT_THAT(run(command, {"--title", "a\nk 5"}).out, HasSubstr("a k 5"));
}

TEST(Solve, HelpAndVersion) {
  EXPECT_THAT(run("--version").out, testing::MatchesRegex("homogenize [0-9.]+\n"));
  EXPECT_THAT(run("--help").out, HasSubstr("homogenize solve cases/sc.toml"));
  const auto help = run("solve --help");
  EXPECT_EQ(help.status, 0);
  EXPECT_THAT(help.out, testing::AllOf(HasSubstr("--resistance"), HasSubstr("Examples")));
}

}  // namespace
