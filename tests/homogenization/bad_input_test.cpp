#include "tests/support/program.hpp"

namespace {

using support::expect_rejected;
using support::run;

TEST(BadInput, OptionsAreNamedWithTheirValueAndWhatIsAllowed) {
  const std::vector<std::pair<std::string, std::vector<std::string>>> cases{
      {"--fraction 0.6 --inclusion 2", {"--fraction", "0.6", "overlap", "c_max = 0.5235987"}},
      {"--radius 3 --period 5 --inclusion 2", {"--radius", "at most 2.5", "c_max"}},
      {"--fraction 30 --inclusion 2", {"--fraction", "30", "did you mean 0.30?"}},
      {"--fraction 0,3 --inclusion 2", {"'0,3'", "point"}},
      {"--fraction -0.1 --inclusion 2", {"--fraction", "-0.1", "from 0"}},
      {"--gap -1e-3 --inclusion 2", {"--gap", "-1e-3"}},
      {"--gap 0.1 --inclusion nan", {"--inclusion", "nan", "from 0 to inf"}},
      {"--gap 0.1 --inclusion -inf", {"--inclusion", "-inf"}},
      {"--gap 0.1 --inclusion 1e999", {"--inclusion", "1e999"}},
      {"--gap 0.1 --inclusion 10W", {"--inclusion", "10W"}},
      {"--gap 0.1 --inclusion 2 --matrix 0", {"--matrix", "positive"}},
      {"--gap 0.1 --inclusion 2 --resistance -1", {"--resistance", "at least 0"}},
      {"--gap 0.1 --inclusion 2 --tolerance 0", {"--tolerance", "above 0"}},
      {"--gap 0.1 --fraction 0.1 --inclusion 2", {"--gap", "--fraction", "one of the two"}},
      {"--fraction 0.1 --radius 0.4 --period 1 --inclusion 2", {"contradicts", "--radius"}},
      {"--fraction 0.1 --radius 0 --inclusion 2", {"contradicts", "--radius"}},
      {"--period 2 --inclusion 2", {"--fraction", "missing"}},
      {"--gap 0.1", {"--inclusion", "missing"}},
      {"--gap 0.1 --inclusion", {"--inclusion"}},
      {"--gap 0.1 --gap 0.2 --inclusion 2", {"--gap"}},
      {"--gap 0.1 --inclsuion 2", {"--inclsuion", "did you mean --inclusion?"}},
      {"--gap 0.1 --inclusion 2 --format xml", {"--format", "xml", "text, json, csv"}},
      {"--gap 0.1 --inclusion 2 --method fme", {"--method", "did you mean fem?"}},
      {"--gap 0.1 --inclusion 2 --field out.txt", {"--field", ".vtu"}},
      {"--gap 0.1 --inclusion 2 --field /no/such/folder/a.vtu", {"--field", "No such file"}}};
  for (const auto& [options, parts] : cases) {
    SCOPED_TRACE(options);
    expect_rejected(run("solve --lattice sc " + options), parts);
  }
  expect_rejected(run("solve --lattice hexagon --gap 0.1 --inclusion 2"),
                  {"--lattice", "did you mean hexagonal?"});
  expect_rejected(run("slove"), {"slove", "did you mean solve?"});
}

TEST(BadInput, CaseFilesAreNamedWithTheLineAndKey) {
  const support::Scratch scratch;
  const std::vector<std::pair<std::string, std::vector<std::string>>> cases{
      {"fraction = 30", {"case.toml:4: cell.fraction", "30", "0.30"}},
      {"fraction = nan", {"case.toml:4: cell.fraction", "nan"}},
      {"fraction = true", {"case.toml:4: cell.fraction", "true"}},
      {"fraction = 0,3", {"case.toml:4", "0,3", "point"}},
      {"fraction = 0.3 0.4", {"case.toml:4", "0.3 0.4"}},
      {"fraction =", {"case.toml:4"}},
      {"fraction = [0.1, 0.2]", {"case.toml:4: cell.fraction", "list"}},
      {"fracton = 0.3", {"case.toml:4", "fracton", "did you mean cell.fraction?"}},
      {"tolerance = 1e-3", {"case.toml:4", "did you mean solver.tolerance?"}},
      {"gap = 0.1\ngap = 0.2", {"case.toml:5", "gap"}},
      {"gap = 0.1\nGAP = 0.2", {"case.toml:4", "case.toml:5", "twice"}},
      {"gap = 0.1\n[matirx]\nconductivity = 2", {"case.toml:6", "matrix.conductivity?"}},
      {"gap = 0.1\n[extras]", {"case.toml:5", "extras"}},
      {"gap = \"\x95\\\"", {"case.toml:4", "UTF-8"}},  // One character of Shift JIS.
      {"gap = 0.1\n[solver", {"case.toml:5"}},
      {"gap = \"0.1\xb5\"", {"case.toml:4", "UTF-8"}}};
  for (const auto& [lines, parts] : cases) {
    SCOPED_TRACE(lines);
    const std::string text = "inclusion.conductivity = 2\n[cell]\nlattice = 'sc'\n" + lines + "\n";
    expect_rejected(run("solve", {scratch.write("case.toml", text)}), parts);
  }
}

TEST(BadInput, FilesThatAreNoCase) {
  const support::Scratch scratch;
  expect_rejected(run("solve", {scratch.path("none.toml")}), {"none.toml", "No such file"});
  expect_rejected(run("solve", {scratch.path("")}), {"directory"});
  expect_rejected(run("solve", {scratch.write("a.toml", "")}), {"cell.lattice", "missing"});
  expect_rejected(run("solve", {scratch.write("b.toml", std::string("PK\3\4\0\0", 6))}),
                  {"not a text file"});
  expect_rejected(run("solve", {scratch.write("c.toml", std::string(5 << 20, '#'))}), {"limit"});
  std::string lenient;
  for (int i = 0; i < 300; ++i) lenient += "phases.a" + std::to_string(i) + " = .5\n";
  expect_rejected(run("solve", {scratch.write("f.toml", lenient)}), {"f.toml:201", "limit of 200"});
  std::string deep = "a";
  for (int i = 0; i < 200000; ++i) deep += ".a";
  expect_rejected(run("solve", {scratch.write("d.toml", deep + " = 1")}), {"d.toml:1", "parts"});
  expect_rejected(run("solve", {scratch.write("e.toml", "a = " + std::string(100000, '['))}),
                  {"e.toml:1"});
}

}  // namespace
