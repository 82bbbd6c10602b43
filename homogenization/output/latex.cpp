#include "homogenization/output/latex.hpp"

#include <fmt/format.h>

#include <array>
#include <boost/locale/encoding_utf.hpp>
#include <map>

#include "homogenization/input/words.hpp"

namespace homogenization {
namespace {

std::string latex_character(char32_t c) {
  static const std::map<char32_t, std::string> special{{'\\', "\\textbackslash{}"},
                                                       {'^', "\\textasciicircum{}"},
                                                       {'~', "\\textasciitilde{}"},
                                                       {'<', "\\textless{}"},
                                                       {'>', "\\textgreater{}"},
                                                       {'|', "\\textbar{}"},
                                                       {'[', "{[}"},
                                                       {']', "{]}"},
                                                       {'`', "\\textasciigrave{}"},
                                                       {U'−', "$-$"},
                                                       {U'–', "--"},
                                                       {U'—', "---"},
                                                       {U'≤', "$\\le$"},
                                                       {U'≥', "$\\ge$"},
                                                       {U'∞', "$\\infty$"},
                                                       {U'‘', "`"},
                                                       {U'’', "'"},
                                                       {U'“', "``"},
                                                       {U'”', "''"},
                                                       {U'Δ', "$\\Delta$"},
                                                       {U'Ω', "$\\Omega$"},
                                                       {U'ο', "o"}};
  constexpr std::array greek{"alpha",  "beta", "gamma", "delta",    "varepsilon", "zeta", "eta",
                             "theta",  "iota", "kappa", "lambda",   "mu",         "nu",   "xi",
                             "",       "pi",   "rho",   "varsigma", "sigma",      "tau",  "upsilon",
                             "varphi", "chi",  "psi",   "omega"};
  if (const auto found = special.find(c); found != special.end()) return found->second;
  if (c >= U'α' && c <= U'ω') return fmt::format("$\\{}$", greek.at(c - U'α'));
  if (c >= U'₀' && c <= U'₉') return fmt::format("$_{}$", static_cast<int>(c - U'₀'));
  if (c < 0x80) {
    const bool is_active =
        std::string_view("#$%&_{}").find(static_cast<char>(c)) != std::string_view::npos;
    return (is_active ? "\\" : "") + std::string(1, static_cast<char>(c));
  }
  const bool is_latin = c >= 0xA0 && c <= 0x17E &&
                        std::u32string_view(U"ĦħĸĿŀŉŦŧ").find(c) == std::u32string_view::npos;
  return is_latin ? boost::locale::conv::utf_to_utf<char>(std::u32string(1, c))
                  : fmt::format("{{[}}U+{:04X}{{]}}", static_cast<unsigned>(c));
}

}  // namespace

std::string escape_latex(std::string_view text) {
  std::string result;
  for (const char32_t c :
       boost::locale::conv::utf_to_utf<char32_t>(on_one_line(std::string(text)))) {
    result += latex_character(c);
  }
  return result;
}

std::string latex_number(std::string text) {
  if (text.ends_with('*')) return latex_number(text.substr(0, text.size() - 1)) + "{}^*";
  if (const std::size_t at = text.find("inf"); at != std::string::npos)
    return text.replace(at, 3, "\\infty");
  const std::size_t at = text.find('e');
  if (at == std::string::npos) return text;
  const int exponent = std::stoi(text.substr(at + 1));
  return text.substr(0, at) + (exponent == 0 ? "" : fmt::format(" \\cdot 10^{{{}}}", exponent));
}

std::string latex_polynomial(const std::vector<std::string>& coefficients, const std::string& x) {
  constexpr int terms_per_line = 2;
  std::string text;
  int count = 0;
  for (std::size_t n = 0; n < coefficients.size(); ++n) {
    const std::string& term = coefficients[n];
    if (term == "0" || term == "-0") continue;
    if (count > 0 && count % terms_per_line == 0) text += " \\\\\n  &\\quad";
    const char* plus = count++ == 0 ? " " : " + ";
    text +=
        term.starts_with('-') ? " - " + latex_number(term.substr(1)) : plus + latex_number(term);
    if (n > 0) text += n == 1 ? R"( \, )" + x : fmt::format(R"( \, {}^{{{}}})", x, n);
  }
  return count == 0 ? " 0" : text;
}

std::string latex_equations(const std::vector<std::string>& lines) {
  return fmt::format("{{\\allowdisplaybreaks\n\\begin{{align*}}\n{}\n\\end{{align*}}}}\n",
                     fmt::join(lines, " \\\\\n"));
}

}  // namespace homogenization
