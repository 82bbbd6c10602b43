#include "homogenization/input/number.hpp"
#include "tests/support/program.hpp"
#include "tests/support/reference.hpp"

namespace {

using support::json_of;

const std::string plain =
    "[cell]\nlattice = \"square\"\nfraction = 0.3\n\n[inclusion]\nconductivity = inf\n";

std::string widened(const std::string& ascii, bool big_endian) {
  std::string bytes;
  for (const char c : ascii) bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
}

TEST(CaseFile, ReadsFilesAsPeopleSaveThem) {
  const support::Scratch scratch;
  const std::vector<std::string> forms{
      plain,
      "\xef\xbb\xbf" + plain,
      "\xff\xfe" + widened(plain, false),
      "\xfe\xff" + widened(plain, true),
      widened(plain, false),
      "# 50 \xb5m, 20 \xb0\x43\n" + plain,
      "[cell]\r\nlattice = 'square'\r\nfraction = 0.3\r\n[inclusion]\r\nconductivity = inf",
      "[cell]\rlattice = 'square'\rfraction = 0.3\r[inclusion]\rconductivity = inf\r",
      "[Cell]\nLattice = \"SQUARE\"\nFraction = \"0.3\"\n[INCLUSION]\nconductivity = Inf\n",
      "[cell]\nlattice = square # bare\nfraction = .3\n[inclusion]\nconductivity = infinity\n",
      "cell = { lattice = 'square', fraction = 30% }\ninclusion.conductivity = '+inf'\n"};
  for (const std::string& form : forms) {
    const auto result = json_of("solve", {scratch.write("case.toml", form)});
    EXPECT_EQ(result["input"]["fraction"], 0.3) << form;
    EXPECT_NEAR(result["k"], 1.8602, 1e-4) << form;  // From published.csv.
  }
}

TEST(CaseFile, OptionsOverrideIt) {
  const support::Scratch scratch;
  const auto result = json_of("solve --gap 0.2 --inclusion 10", {scratch.write("a.toml", plain)});
  EXPECT_NEAR(result["k"], 2.429042192177, 3e-6);
}

TEST(CaseFile, PathsAreRelativeToTheFile) {
  const support::Scratch scratch;
  json_of("solve", {scratch.write("a.toml", plain + "[output]\nfield = 'cell.vtu'\n")});
  EXPECT_THAT(support::contents(scratch.path("cell.vtu")), testing::HasSubstr("UnstructuredGrid"));
}

TEST(CaseFile, PercentagesAreTheSameDoubleAsDecimals) {
  EXPECT_EQ(homogenization::parse_proportion("52.3 %"), 0.523);
  EXPECT_EQ(homogenization::parse_proportion("1.1e-5%"), 1.1e-7);
  EXPECT_EQ(homogenization::parse_number("30%"), std::nullopt);
}

// The rounded value in each file's comment is part of its documentation.
TEST(CaseFile, EveryShippedCaseGivesWhatItsCommentSays) {
  int count = 0;
  for (const auto& entry : std::filesystem::directory_iterator(SOURCE_DIR "/cases")) {
    if (entry.path().extension() != ".toml") continue;
    const std::string text = support::contents(entry.path());
    const std::string lead = "Expect k = ";
    ASSERT_THAT(text, testing::HasSubstr(lead)) << entry.path();
    const double promised = std::stod(text.substr(text.find(lead) + lead.size()));
    const auto result = json_of("solve", {entry.path().string()});
    EXPECT_NE(result["converged"], false);
    EXPECT_NEAR(result["k"], promised, 0.005) << entry.path();
    ++count;
  }
  EXPECT_GE(count, 5);
}

}  // namespace
