#include <cstdlib>

#include "homogenization/input/measurements.hpp"
#include "tests/support/program.hpp"
#include "tests/support/reference.hpp"

namespace {

using support::contents;
using support::run;
using testing::HasSubstr;
using testing::Not;

const std::string study =
    "[cell]\nlattice = 'square'\ngap = [0.9, 0.05, 0.5, 0.2]\n[inclusion]\nconductivity = inf\n"
    "[solver]\nmethod = ['maxwell', 'fem']\ntolerance = 1e-9\n";

TEST(Report, GivesErrorsAndRanges) {
  const support::Scratch scratch;
  run("sweep", {scratch.write("a.toml", study), "--output", scratch.path("out")});
  ASSERT_EQ(run("report", {scratch.path("out")}).status, 0);
  const auto rows = support::read_rows(std::ifstream(scratch.path("out/report/01-comparison.csv")));
  const double c = std::acos(0) / 2 * 0.64;
  EXPECT_NEAR(support::number(rows.at(1), "maxwell"), (1 + c) / (1 - c) / 3.104699983864 - 1, 1e-8);
  EXPECT_THAT(contents(scratch.path("out/report/summary.md")),
              HasSubstr("| maxwell | 2.6e-01 | 0.05 | 0.5 to 0.9 | 0.5 to 0.9 |"));
  EXPECT_THAT(contents(scratch.path("out/report/01-k.pdf")), testing::StartsWith("%PDF"));
  EXPECT_THAT(contents(scratch.path("out/report.html")), HasSubstr("src=\"data:image/svg+xml,"));
}

TEST(Report, SaysWhatAnUnfinishedSweepLacks) {
  const support::Scratch scratch;
  run("sweep --shard 0/2", {scratch.write("a.toml", study), "--output", scratch.path("out")});
  const auto outcome = run("report", {scratch.path("out")});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.log, HasSubstr("4 of 8 points are missing"));
  EXPECT_THAT(contents(scratch.path("out/report.html")), HasSubstr("4 of 8 points are missing"));
  support::expect_rejected(run("report", {scratch.path("")}), {"not a sweep's folder"});
}

TEST(Report, UsersTextStaysText) {
  const support::Scratch scratch;
  const std::string hostile =
      R"(<script>x</script> `touch ran` "; system('touch ran') # \input{none} 5% & $a_b^{ µ κ ₂ 中 @x \)";
  run("sweep", {scratch.write("a.toml", study), "--output", scratch.path("out"), "--title",
                hostile + "\n!touch ran"});
  const std::string data = scratch.write("data.csv", "gap,k,label\n0.3,2.2,`touch ran` <b> x_1\n");
  ASSERT_EQ(run("report", {scratch.path("out"), "--measurements", data}).status, 0);

  EXPECT_THAT(contents(scratch.path("out/report.html")), Not(HasSubstr("<script")));
  const std::string svg = contents(scratch.path("out/report/01-k.svg"));
  EXPECT_THAT(
      svg, testing::AllOf(HasSubstr("`touch ran` &lt;b> x_1"), HasSubstr("system('touch ran')")));
  const std::string compile = "cd " + scratch.path("out/report") +
                              " && pdflatex -halt-on-error report.tex >latex.log </dev/null";
  EXPECT_EQ(std::system(compile.c_str()), 0) << contents(scratch.path("out/report/latex.log"));
  EXPECT_FALSE(std::filesystem::exists(scratch.path("out/report/ran")));
}

TEST(Measurements, AreReadAsPeopleSaveThem) {
  for (const std::string text : {"fraction,k\n0.3,1.5\n0.4,2\n", "0.3 1.5\n0.4\t2\n",
                                 "My samples, March\n\nFraction;K\n0,3;1,5\n;\n0,4;2\n",
                                 "sep=;\nk (W/m/K);Volume fraction (%)\n1,5;30\n2;40\n",
                                 "# lab 2\n\"c\",\"conductivity\",\n\"0,3\",\"1,5\",\n40%,2,\n",
                                 "note\tfraction\tk\nfirst, dry\t.3\t1.5E0\n\t0.4\t2 # again\n",
                                 "fraction k\n0,3 1,5\n0,4 2\n"}) {
    const auto data = homogenization::parse_measurements(text, "data.csv", "fraction");
    ASSERT_EQ(data.size(), 2) << text;
    EXPECT_EQ((std::array{data[0].x, data[0].k, data[1].x, data[1].k}),
              (std::array{0.3, 1.5, 0.4, 2.0}))
        << text;
  }
  EXPECT_EQ(
      homogenization::parse_measurements("c,k,error\n0.1,2,5%\n", "", "fraction")[0].uncertainty,
      0.1);
}

TEST(Measurements, WhatIsAmbiguousIsRefused) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"fraction,k\n0,3,1,5\n", "data.csv:2: 4 cells under 2 columns"},
      {"fraction;k\n0,3;1.234\n", "one decimal mark"},
      {"fraction,k\n0.3,\"1,234\"\n", "thousands"},
      {"fraction,k\n30,2\n", "did you mean 0.30"},
      {"fraction,k\n0.3,n/a\n", "data.csv:2: k"},
      {"fraction,k\n0.3,\n", "missing"},
      {"gap,k\n0.3,2\n", "no header with the columns 'fraction'"},
      {"fraction,k,conductivity\n0.3,2,3\n", "the same"},
      {"Fraction (wt%),k\n30,2\n", "data.csv:1: the fraction is by mass"},
      {"fraction,k\n#DIV/0!,2\n0.3,2\n", "data.csv:2: fraction = '#DIV/0!'"},
      {"fraction k\n#N/A  2\n0.3 2\n", "data.csv:2: fraction = '#N/A'"},
      {"fraction,k\n", "no numbers"},
      {"", "no numbers"}};
  for (const auto& entry : cases) {
    EXPECT_THAT(
        [&] { (void)homogenization::parse_measurements(entry.first, "data.csv", "fraction"); },
        testing::ThrowsMessage<homogenization::InputError>(HasSubstr(entry.second)));
  }
}

}  // namespace
