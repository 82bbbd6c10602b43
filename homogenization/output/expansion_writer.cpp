#include "homogenization/output/expansion_writer.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>

#include "homogenization/output/csv.hpp"
#include "homogenization/output/json.hpp"

namespace homogenization {
namespace {

std::string latex_symbol(const std::string& name) {
  static const std::map<std::string, std::string> symbols{
      {"matrix", "k_m"},  {"c_max", R"(c_{\max})"},
      {"gap", R"(\chi)"}, {"contrast", R"(\alpha)"},
      {"nu", R"(\nu)"},   {"M1", "M_1"},
      {"M2", "M_2"}};
  const auto symbol = symbols.find(name);
  return symbol == symbols.end() ? name : symbol->second;
}

std::string latex_number(double value) {
  std::string text = fmt::format("{:.15g}", value);
  const std::size_t mark = text.find('e');
  if (mark == std::string::npos) return text;
  return fmt::format(R"({} \cdot 10^{{{}}})", text.substr(0, mark),
                     std::stoi(text.substr(mark + 1)));
}

std::string latex_polynomial(const Expansion::Polynomial& polynomial) {
  constexpr int terms_per_line = 2;
  const std::string x = latex_symbol(polynomial.variable);
  std::string text;
  int count = 0;
  for (std::size_t n = 0; n < polynomial.coefficients.size(); ++n) {
    const double term = polynomial.coefficients[n];
    if (term == 0) continue;
    if (count > 0 && count % terms_per_line == 0) text += " \\\\\n  &\\quad";
    const char* plus = count++ == 0 ? " " : " + ";
    text += (term < 0 ? " - " : plus) + latex_number(std::abs(term));
    if (n > 0) text += n == 1 ? R"( \, )" + x : fmt::format(R"( \, {}^{{{}}})", x, n);
  }
  return fmt::format("{}({}) &={}", polynomial.name, x, count == 0 ? " 0" : text);
}

std::vector<Expansion::Equation> k_first(const Expansion& expansion) {
  return {expansion.equations.rbegin(), expansion.equations.rend()};
}

std::string gap_definition(const Expansion& expansion) {
  return fmt::format("1 - pow(c / c_max, 1.0 / {})", expansion.dimension);
}

}  // namespace

std::string expansion_caption(const Expansion& expansion, const Record& input) {
  std::vector<std::string> parts{"method " + expansion.method};
  for (const Record* record : {&input, &expansion.details}) {
    for (const Field& field : *record) parts.push_back(field.name + " " + to_text(field.value));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string expansion_as_text(const Expansion& expansion, const Record& input) {
  std::string text = expansion_caption(expansion, input) + "\n\n";
  for (const auto& equation : k_first(expansion)) {
    text += fmt::format("{} = {}\n", equation.name, equation.code);
  }
  text += fmt::format("gap = {}\n", gap_definition(expansion));
  for (const Field& constant : expansion.constants) {
    text += fmt::format("{} = {}\n", constant.name, to_text(constant.value));
  }
  for (const auto& [name, variable, coefficients] : expansion.polynomials) {
    text += fmt::format("\n{}({}) =\n", name, variable);
    for (std::size_t n = 0; n < coefficients.size(); ++n) {
      if (coefficients[n] == 0) continue;
      text += n == 0 ? fmt::format("  {:+.15g}\n", coefficients[n])
                     : fmt::format("  {:<+23.15g} {}^{}\n", coefficients[n], variable, n);
    }
  }
  return text;
}

std::string expansion_as_json(const Expansion& expansion, const Record& input) {
  Json object{{"method", expansion.method},
              {"equations", {{"gap", gap_definition(expansion)}}},
              {"constants", to_json(expansion.constants)},
              {"polynomials", Json::object()},
              {"details", to_json(expansion.details)},
              {"warnings", expansion.warnings}};
  for (const auto& equation : expansion.equations)
    object["equations"][equation.name] = equation.code;
  for (const auto& [name, variable, coefficients] : expansion.polynomials) {
    object["polynomials"][name] = {{"variable", variable}, {"coefficients", coefficients}};
  }
  return json_document(std::move(object), input);
}

std::string expansion_as_latex(const Expansion& expansion, const Record& input) {
  std::vector<std::string> lines;
  for (const auto& equation : k_first(expansion)) {
    lines.push_back(fmt::format("{} &= {}", latex_symbol(equation.name), equation.latex));
  }
  lines.push_back(fmt::format(R"(\chi &= 1 - (c / c_{{\max}})^{{1/{}}})", expansion.dimension));
  for (const Field& constant : expansion.constants) {
    lines.push_back(fmt::format("{} &= {}", latex_symbol(constant.name),
                                latex_number(std::get<double>(constant.value))));
  }
  for (const auto& polynomial : expansion.polynomials)
    lines.push_back(latex_polynomial(polynomial));
  return fmt::format("% {}\n{{\\allowdisplaybreaks\n\\begin{{align*}}\n{}\n\\end{{align*}}}}\n",
                     expansion_caption(expansion, input), fmt::join(lines, " \\\\\n"));
}

}  // namespace homogenization
