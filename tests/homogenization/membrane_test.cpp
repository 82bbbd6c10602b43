#include <fmt/core.h>

#include "tests/support/program.hpp"
#include "tests/support/reference.hpp"

namespace {

using support::expect_rejected;
using support::json_of;
using support::k_of;
using support::number;
using support::relative_error;
using support::run;

std::string strips_of(const support::Row& row) {
  return fmt::format("--membrane strips --width {} --inclusion {} --across {}", row.at("width"),
                     row.at("along"), row.at("across"));
}

/// Of a method against the finite elements.
double error_of(const std::string& method, const std::string& cell) {
  const bool is_wave = cell.find("wavenumber") != std::string::npos;
  return relative_error(k_of(cell + " --method " + method),
                        k_of(cell + (is_wave ? " --tolerance 1e-13" : " --tolerance 1e-9")));
}

TEST(MembraneMethods, TheClosedFormMeetsTheReferenceAndTheBridgeMeetsIt) {
  for (const auto& row : support::reference("membrane.csv")) {
    const std::string cell = strips_of(row) + " --wavenumber ";
    EXPECT_LT(relative_error(k_of(cell + row.at("wavenumber") + " --method closed-form"),
                             number(row, "k")),
              1e-12);
    if (number(row, "wavenumber") != 3) continue;
    for (int step = -30; step <= 60; ++step) {
      const std::string wave = cell + fmt::format("{} --method ", std::pow(10, step / 10.0));
      EXPECT_LT(relative_error(k_of(wave + "two-point-pade"), k_of(wave + "closed-form")), 2e-3)
          << wave;
    }
  }
}

TEST(MembraneMethods, EachCorrectionRaisesTheOrderInTheWidth) {
  for (const std::string across : {"", " --across 1"}) {
    for (int order = 0; order <= 2; ++order) {
      const auto error = [&](double width) {
        return error_of(order == 0 ? "line-fibre" : fmt::format("finite-width --order {}", order),
                        fmt::format("--membrane strips --stiffness 5 --wavenumber 3 --width {}{}",
                                    width, across));
      };
      EXPECT_NEAR(std::log2(error(8e-4) / error(4e-4)), order + 1, 0.1) << across;
    }
  }
  EXPECT_LT(error_of("line-fibre", "--membrane strips --stiffness 5 --wavenumber 3 --width 0"),
            1e-9);
}

TEST(MembraneMethods, WaveLimitsHaveTheirOrders) {
  const auto error = [](const std::string& method, double q) {
    return error_of(
        method,
        fmt::format("--membrane strips --width 0.3 --inclusion 8 --across 2 --wavenumber {}", q));
  };
  EXPECT_NEAR(std::log2(error("laminate", 0.2) / error("laminate", 0.1)), 2, 0.05);
  EXPECT_NEAR(std::log2(error("long-wave --order 1", 0.2) / error("long-wave --order 1", 0.1)), 4,
              0.05);
  EXPECT_NEAR(std::log2(error("long-wave", 0.4) / error("long-wave", 0.2)), 6, 0.1);
  EXPECT_GT(error("short-wave", 5), 1e-3);
  EXPECT_LT(error("short-wave", 40), 1e-8);
}

TEST(MembraneMethods, NetworkFormulasHaveTheirOrders) {
  const auto grid = [](double width) {
    return error_of("thin-fibre", fmt::format("--membrane grid --inclusion 5 --width {}", width));
  };
  EXPECT_NEAR(std::log2(grid(0.01) / grid(0.005)), 2, 0.1);
  const auto lag = [](double length) {
    const auto cell = fmt::format(
        "--membrane staggered --width 0.2 --inclusion inf --end-gap 0.5 --offset 0.3 --length {}",
        length);
    return relative_error(k_of(cell + " --method shear-lag"), k_of(cell));
  };
  EXPECT_NEAR(std::log2(lag(200) / lag(400)), 1, 0.1);
}

TEST(MembraneMethods, NoneIsWrongWithoutAWarning) {
  support::Random random(11);
  for (int i = 0; i < 60; ++i) {
    const std::array<std::string, 4> patterns{
        "strips", fmt::format("strips --wavenumber {}", random.log_uniform(1e-2, 1e4)),
        fmt::format("grid --cross-period {}", random.uniform(1, 4)),
        fmt::format("staggered --length {} --end-gap {} --offset {}", random.log_uniform(30, 1e4),
                    random.log_uniform(1e-2, 3), random.uniform(0, 1))};
    const double along = random.log_uniform(i % 4 == 3 ? 1 : 1e-3, 1e5);
    const auto cell =
        fmt::format("--membrane {} --width {} --inclusion {} --across {}", patterns.at(i % 4),
                    random.log_uniform(1e-3, 0.9), along, i % 3 == 0 ? 1 : along);
    const auto results = json_of("compare --tolerance 1e-4 " + cell)["results"];
    for (const auto& result : results) {
      if (!result["warnings"].empty()) continue;
      EXPECT_LT(std::abs(result["difference"].get<double>()), 0.0102) << cell << result;
      EXPECT_LT(relative_error(result["tensor"][1][1], results[0]["tensor"][1][1]), 0.0102)
          << cell << result;
    }
  }
}

TEST(MembraneMethods, ExtremeFibresGiveNoNaN) {
  for (const std::string pattern :
       {"strips", "strips --wavenumber 0", "strips --wavenumber 2", "grid",
        "staggered --length 2 --end-gap 1", "staggered --length 2 --end-gap 0"}) {
    for (const std::string fibres :
         {"--width 0.2 --inclusion 0", "--width 0.2 --inclusion inf",
          "--width 0.2 --inclusion inf --across 0", "--width 0.2 --inclusion 0 --across inf",
          "--width 0 --stiffness 0", "--width 0 --stiffness inf", "--width 0.2 --inclusion 1"}) {
      // A perfect short fibre that touches the matrix only at its ends is too singular to resolve.
      if (pattern.ends_with("gap 1") && fibres.ends_with("across 0")) continue;
      const auto outcome =
          run(fmt::format("compare --tolerance 1e-2 --membrane {} {}", pattern, fibres));
      EXPECT_EQ(outcome.status, 0) << pattern << fibres << outcome.log;
      EXPECT_THAT(outcome.out, testing::Not(testing::ContainsRegex("nan|broke")))
          << pattern << fibres;
    }
  }
}

TEST(MembraneMethods, ScaleWithTheUnits) {
  const auto result = json_of(
      "solve --membrane strips --width 2e-7 --period 2e-6 --matrix 3 --inclusion 150 --across 3 "
      "--wavenumber 1.5e6 --tolerance 1e-10");
  EXPECT_LT(relative_error(result["k"], 3 * 2.389889752949), 1e-10);
  EXPECT_NEAR(result["tensor"][0][0], 3 * 5.9, 1e-11);
  EXPECT_NEAR(k_of("--membrane grid --width 0 --period 1e-3 --matrix 2 --stiffness 4e-3"), 6,
              1e-12);
}

TEST(MembraneInput, IsCheckedAgainstItsCell) {
  const std::vector<std::pair<std::string, std::vector<std::string>>> cases{
      {"strips --width 1.5 --inclusion 2", {"--width", "1.5", "period, 1"}},
      {"grid --width 0.1 --cross-width 3 --inclusion 2", {"--cross-width", "period"}},
      {"grid --width 0.5 --cross-period 0.2 --inclusion 2", {"--cross-period", "width"}},
      {"grid --width 0.1 --inclusion 2 --wavenumber 1",
       {"--wavenumber", "does not belong", "grid"}},
      {"strips --width 0.1 --inclusion 2 --length 1", {"--length", "does not belong"}},
      {"strips --width 0.1 --inclusion 2 --resistance 1", {"--resistance", "does not belong"}},
      {"strips --width 0.1 --inclusion 2 --fraction 0.1", {"--fraction", "does not belong"}},
      {"strips --width 0.1 --inclusion 2 --lattice sc", {"--membrane", "--lattice"}},
      {"strips --width 0 --inclusion 2", {"--inclusion", "--stiffness"}},
      {"strips --width 0.1 --inclusion 2 --stiffness 1", {"--stiffness", "not both"}},
      {"strips --width 1e-14 --inclusion 2", {"--width", "limit"}},
      {"staggered --width 0.1 --inclusion 2 --length 1", {"--end-gap", "missing"}},
      {"staggered --width 1 --inclusion 2 --length 1 --end-gap 1", {"--width", "touch"}},
      {"strips --width 0.1 --inclusion 2 --method aef", {"aef", "not for membranes"}},
      {"strips --width 0.1 --inclusion 2 --method long-wave", {"--wavenumber"}}};
  for (const auto& [options, parts] : cases) {
    SCOPED_TRACE(options);
    expect_rejected(run("solve --membrane " + options), parts);
  }
  expect_rejected(run("solve --lattice sc --gap 0.1 --inclusion 2 --width 0.1"),
                  {"--width", "does not belong"});
}

}  // namespace
