#include <cstdlib>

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
              HasSubstr("| Maxwell | 2.6e-01 | 0.05 | 0.50 to 0.90 | 0.50 to 0.90 |"));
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

/// The report of a sweep with these options, in `scratch`.
void report(const support::Scratch& scratch, const std::string& sweep,
            const std::string& options = "") {
  ASSERT_EQ(run("sweep " + sweep, {"--output", scratch.path("out")}).status, 0);
  const auto outcome = run("report " + options, {scratch.path("out")});
  ASSERT_EQ(outcome.status, 0) << outcome.log;
}

TEST(Report, ShowsBoundsAsTwoColumnsAndMarksFormulasOutOfRange) {
  const support::Scratch scratch;
  report(scratch, "--lattice fcc --fraction [0.1,0.5] --inclusion 10 --method [fem,wiener,contact]",
         "--digits 3");
  const std::string table = contents(scratch.path("out/report/01-values.md"));
  // 1 / 0.91 and 1 / 0.55 rounded down; 1.9 and 5.5.
  EXPECT_THAT(table,
              HasSubstr("| Finite elements | Contact law | Wiener, lower | Wiener, upper |"));
  EXPECT_THAT(table, testing::AllOf(HasSubstr("† | 1.09 | 1.90 |"), HasSubstr("† | 1.81 | 5.50 |"),
                                    HasSubstr("† Outside")));
  EXPECT_THAT(contents(scratch.path("out/report/01-k.tex")), HasSubstr("Lines are thin"));
}

TEST(Report, ShowsTheComponentsOfAnAnisotropicCell) {
  const support::Scratch scratch;
  report(scratch, "--membrane strips --width [0.1,0.5] --inclusion 10");
  EXPECT_THAT(contents(scratch.path("out/report/01-values.md")),
              HasSubstr("| 0.5 | 3.65909 | 5.50000 | 1.81818 |"));
  EXPECT_THAT(contents(scratch.path("out/report/01-yy-values.md")), HasSubstr("| 0.5 | 1.81818 |"));
}

TEST(Report, OverlaysASecondParameterAndLeavesNoStaleFile) {
  const support::Scratch scratch;
  report(scratch, "--lattice sc --fraction [0.1,0.2] --inclusion [2,3,4] --method maxwell",
         "--against fraction --overlay inclusion");
  EXPECT_THAT(contents(scratch.path("out/report/01-overlay-k.svg")),
              testing::AllOf(HasSubstr("= 2"), HasSubstr("= 4")));
  const std::string own = scratch.write("out/report/03-notes.md", "mine");
  ASSERT_EQ(run("report", {scratch.path("out")}).status, 0);
  EXPECT_EQ(contents(own), "mine");
  for (const char* name : {"03-k.svg", "03-values.tex", "01-overlay-k.pdf"})
    EXPECT_FALSE(std::filesystem::exists(scratch.path("out/report/") + name));
}

TEST(Report, SolvesEachModelAtEachMeasurement) {
  const support::Scratch scratch;
  report(scratch, "--lattice sc --fraction [0.1,0.5] --inclusion inf --method maxwell",
         "--matrix-density 1 --inclusion-density 3 --measurements " +
             scratch.write("a.csv", "wt%,k\n50,2.5\n"));
  const auto rows = support::read_rows(std::ifstream(scratch.path("out/report/01-measured.csv")));
  EXPECT_NEAR(support::number(rows.at(0), "maxwell"), 2, 1e-14);  // (1 + 2c) / (1 - c) at c = 1/4
  EXPECT_NEAR(support::number(rows.at(0), "maxwell_difference"), -0.2, 1e-14);
}

}  // namespace
