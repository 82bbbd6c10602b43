#include "homogenization/methods/lattice/lattice_expansion.hpp"

#include <fmt/core.h>

#include <cmath>

#include "asymptotics/lattice/contact_law.hpp"
#include "homogenization/methods/lattice/asymptotic_input.hpp"

namespace homogenization {
namespace {

const Expansion::Equation root_gap{"s", "sqrt(gap * (2 - gap))", R"(\sqrt{1 - c / c_{\max}})"};

Expansion blank_expansion(const Problem& problem) {
  return {
      .constants = {{"matrix", problem.matrix}, {"c_max", max_fraction(problem.lattice().lattice)}},
      .dimension = problem.lattice().dimension()};
}

/// k from its ratio to the matrix's conductivity, or from the inverse of that.
Expansion::Equation scaled(const std::string& code, const std::string& latex,
                           bool inverse = false) {
  return {"k", fmt::format("matrix {} ({})", inverse ? '/' : '*', code),
          fmt::format(R"(k_m \left[ {} \right]{})", latex, inverse ? "^{-1}" : "")};
}

void add_saturated_law(Expansion& expansion, asymptotics::Lattice lattice, double contrast,
                       bool inverse) {
  expansion.constants.push_back({"contrast", contrast});
  if (expansion.dimension == 3) {
    expansion.equations = {
        {"nu", "1 / (contrast * sqrt(2 * gap))", R"(\frac{1}{\alpha \sqrt{2 \chi}})"},
        scaled(
            "-M1 * (log(gap) + 2 * digamma(0.5 + nu) - 2 * digamma(0.5)) - M2",
            R"(-M_1 \left( \ln \chi + 2 \psi(\tfrac12 + \nu) - 2 \psi(\tfrac12) \right) - M_2)")};
    return;
  }
  expansion.constants.push_back({"g", asymptotics::path_factor(lattice)});
  expansion.equations = {
      root_gap,
      {"nu", "1 / (contrast * s)", R"(\frac{1}{\alpha s})"},
      scaled(
          "M1 / (s + 2 * (log(g / s) + digamma(1) - digamma(1 + nu)) / contrast) - M2 - M1 * s / 3",
          R"(\frac{M_1}{s + 2 \left( \ln (g / s) + \psi(1) - \psi(1 + \nu) \right) / \alpha})"
          R"( - M_2 - \frac{M_1 s}{3})",
          inverse)};
}

}  // namespace

Expansion expand_formula(const BuiltFormula& built, const Problem& problem) {
  const asymptotics::Formula& formula = built.formula;
  Expansion expansion = blank_expansion(problem);
  expansion.details = built.details;
  expansion.warnings = built.warnings;
  const bool spheres = expansion.dimension == 3;
  const std::string z = spheres ? "z" : "c";
  if (spheres) expansion.equations.push_back({"z", "pow(c, 1.0 / 3)", "c^{1/3}"});

  std::string code = fmt::format("P({})", z);
  std::string latex = code;
  const auto divide = [&](const char* name, const std::vector<double>& divisor) {
    if (divisor == std::vector<double>{1}) return;
    expansion.polynomials.push_back({name, z, divisor});
    code += fmt::format(" / {}({})", name, z);
    latex += fmt::format(" / {}({})", name, z);
  };
  expansion.polynomials.push_back({"P", z, formula.regular.numerator});
  divide("Q", formula.regular.denominator);
  if (!formula.singular.empty()) {
    expansion.infinite_at_contact = true;
    if (spheres) {
      expansion.polynomials.push_back({"L", "gap", formula.singular});
    } else {
      std::vector<double> in_s(2 * formula.singular.size() - 1);
      for (std::size_t n = 0; n < formula.singular.size(); ++n) in_s[2 * n] = formula.singular[n];
      expansion.polynomials.push_back({"L", "s", in_s});
      expansion.equations.push_back(root_gap);
    }
    code += spheres ? " + log(gap) * L(gap)" : " + L(s) / s";
    latex += spheres ? R"( + \ln \chi \, L(\chi))" : " + L(s) / s";
    divide("D", formula.divisor);
  }
  expansion.equations.push_back(scaled(code, latex));
  return expansion;
}

Expansion expand_contact(const Problem& problem) {
  const asymptotics::Lattice lattice = AsymptoticInput(problem).lattice;
  const auto [m1, m2] = asymptotics::contact_constants(lattice);
  Expansion expansion = blank_expansion(problem);
  expansion.constants.insert(expansion.constants.end(), {{"M1", m1}, {"M2", m2}});
  const bool inverse = problem.lattice().contrast < 1;
  const double contrast = inverse ? 1 / problem.lattice().contrast : problem.lattice().contrast;
  if (std::isfinite(contrast)) {
    add_saturated_law(expansion, lattice, contrast, inverse);
  } else if (expansion.dimension == 3) {
    expansion.equations = {scaled("-M1 * log(gap) - M2", R"(-M_1 \ln \chi - M_2)")};
  } else {
    expansion.equations = {root_gap, scaled("M1 / s - M2 - M1 * s / 3",
                                            R"(\frac{M_1}{s} - M_2 - \frac{M_1 s}{3})", inverse)};
  }
  expansion.infinite_at_contact = std::isinf(problem.lattice().contrast);
  return expansion;
}

}  // namespace homogenization
