// Measurements and coefficients, as people save them.
#include "homogenization/input/coefficient_file.hpp"
#include "homogenization/input/measurements.hpp"
#include "tests/support/program.hpp"

namespace {

using testing::HasSubstr;

homogenization::Measurements read(const std::string& text, const std::string& columns = "") {
  return homogenization::parse_measurements(text, "data.csv", {"fraction", columns});
}

TEST(Measurements, AreReadAsPeopleSaveThem) {
  for (const std::string text : {"fraction,k\n0.3,1.5\n0.4,2\n",
                                 "0.3 1.5\n0.4\t2\n",
                                 "My samples, March\n\nFraction;K\n0,3;1,5\n;\n0,4;2\n",
                                 "sep=;\nk (W/m/K);Volume fraction (%)\n1,5;30\n2;40\n",
                                 "# lab 2\n\"c\",\"conductivity\",\n\"0,3\",\"1,5\",\n40%,2,\n",
                                 "note\tfraction\tk\nfirst, dry\t.3\t1.5E0\n\t0.4\t2 # again\n",
                                 "fraction k\n0,3 1,5\n0,4 2\n",
                                 "# k fraction\n1.5 0.3\n2 0.4\n",
                                 "% filler,k\n30,1.5\n40,2\n",
                                 "% fraction k\n0.3 1.5\n0.4 2\n",
                                 "fraction,k\n%,W/mK\n30,1.5\n40,2\n",
                                 "# fraction k\n# % W/mK\n30 1.5\n40 2\n",
                                 "vol%,k (W/mK)\n30,1.5\n35,\n40,2\n",
                                 "φ,λ\n0.3,1.5\n0.4,2\n",
                                 "Default Dataset,\nX,Y\n0.3,1.5\n0.4,2\n",
                                 "A,,B,\nX,Y,X,Y\n0.3,1.5,0.4,2\n",
                                 "Matrix,Filler,fraction,k\nEpoxy,BN,0.3,1.5\nEpoxy,BN,0.4,2\n",
                                 "sample,fraction,k\n#1,0.3,1.5\n#2,0.4,2\n",
                                 "fraction,k\n0.3,1.5\n#0.35,1.7\n0.4,2\n",
                                 "fraction;k\n0,3;1,5 ± 0,1\n0,4;2+/-0,1\n",
                                 "|BN content (vol.%)|TC, W/(m K)|\n|-|-|\n|30|1.5|\n|40|2|\n"}) {
    const auto data = read(text).rows;
    ASSERT_EQ(data.size(), 2) << text;
    EXPECT_EQ((std::array{data[0].x, data[0].k, data[1].x, data[1].k}),
              (std::array{0.3, 1.5, 0.4, 2.0}))
        << text;
  }
  EXPECT_EQ(read("c,k,error\n0.1,2,5%\n").rows[0].uncertainty, 0.1);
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
      {"Fraction (wt%),k\n30,2\n", "is by mass; give --matrix-density"},
      {"%wt,k\n0.3,2\n", "by mass"},
      {"# wt_fraction k\n0.3 2\n", "by mass"},
      {"# temperature k\n0.3 2\n", "only 'temperature', 'k'"},
      {"fraction,k (%)\n0.3,2\n", "data.csv:2: k"},
      {"fraction,k\n#DIV/0!,2\n0.3,2\n", "data.csv:2: fraction = '#DIV/0!'"},
      {"fraction k\n#N/A  2\n0.3 2\n", "data.csv:2: fraction = '#N/A'"},
      {"fraction,k\n", "no numbers"},
      {"", "no numbers"}};
  for (const auto& entry : cases) {
    EXPECT_THAT([&] { (void)read(entry.first); },
                testing::ThrowsMessage<homogenization::InputError>(HasSubstr(entry.second)));
  }
}

TEST(Measurements, UncertaintiesAreFoundButNotInvented) {
  for (const char* text : {"fraction,k,Std. Dev.\n0.3,2,0.1\n", "fraction k\n0.3 2 ± 0.1\n",
                           "c,k,k_err (%)\n0.3,2,5\n", "c,λ [W/mK],Δλ [W/mK]\n0.3,2,0.1\n"})
    EXPECT_EQ(read(text).rows.at(0).uncertainty, 0.1) << text;
  for (const char* text :
       {"fraction,k,sigma (S/m)\n0.3,2,0.1\n", "fraction,fraction error,k\n0.3,0.1,2\n"})
    EXPECT_EQ(read(text).rows.at(0).uncertainty, 0) << text;
}

TEST(Measurements, SayWhatWasReadAndSkipped) {
  const auto table =
      read("Run 7\nT,Füllstoff,WLF\n20,0.3,1.5\n# 20,0.35,1.7\n20,0.4,\n", "x=Füllstoff; k=3");
  EXPECT_THAT(table.notes,
              testing::ElementsAre(HasSubstr("'T': not used; 'Füllstoff': fraction; 'WLF': k"),
                                   HasSubstr("missing: 5."), HasSubstr("titles: 1, 4.")));
}

TEST(Measurements, ByMassAreConverted) {
  for (const char* text : {"Filler (wt%),k\n50,2\n", "phr,k\n100,2\n"}) {
    EXPECT_EQ(homogenization::parse_measurements(text, "",
                                                 {"fraction", "", homogenization::Densities{1, 3}})
                  .rows.at(0)
                  .x,
              0.25)
        << text;
  }
  EXPECT_EQ(support::k_of("--lattice sc --inclusion inf --method maxwell --mass-fraction 50% "
                          "--matrix-density 1 --inclusion-density 3"),
            2);
}

TEST(Coefficients, AreReadAsProgramsPrintThem) {
  for (const char* text :
       {"a = [1, -0.5,\n     0.375, -0.25]\n",
        "array([ 1.   , -0.5  ,  0.375,\n   -0.25 ], dtype=float32)", "a := [1, -1/2, 3/8, -1/4];",
        "Out[3]= {1, -(1/2), 3.75`20.*^-1, -(1/4)}",
        "c =\n\n  Columns 1 through 2\n\n  1  -0.5\n\n  Columns 3 through 4\n\n 0.375  -0.25\n",
        "[np.float64(1.0), np.float64(-0.5), np.float64(0.375), np.float64(-0.25)]",
        "a_n\n1\n-0.5\n0.375\n-0.25\n"}) {
    EXPECT_EQ(homogenization::parse_coefficients(text, "a").values,
              (std::vector<homogenization::Wide>{1, -0.5, 0.375, -0.25}))
        << text;
  }
  EXPECT_EQ(homogenization::parse_coefficients("order 5 series\n1\n# 2\n3\n", "a").skipped, "1, 3");
  for (const char* text : {"sqrt(2)\n-1\n5\n", "pi\n1\n2\n", "0\t1\n1\t23,751\n",
                           "1.0e+04 *\n0.0001 2.3751\n", "array([1, 2, ..., 9])"}) {
    EXPECT_THROW((void)homogenization::parse_coefficients(text, "a"), homogenization::InputError)
        << text;
  }
}

}  // namespace
