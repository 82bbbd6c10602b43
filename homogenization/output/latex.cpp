#include "homogenization/output/latex.hpp"

#include <fmt/format.h>

#include <array>
#include <boost/locale/encoding_utf.hpp>
#include <map>

#include "homogenization/input/words.hpp"
#include "homogenization/output/symbols.hpp"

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
                                                       {U'\u2126', "$\\Omega$"},
                                                       {U'ϕ', "$\\phi$"},
                                                       {U'ϵ', "$\\epsilon$"},
                                                       {U'⁻', "$^{-}$"},
                                                       {U'⁺', "$^{+}$"},
                                                       {U'₋', "$_{-}$"},
                                                       {U'₊', "$_{+}$"},
                                                       {U'ₓ', "$_{x}$"},
                                                       {U'⋅', "$\\cdot$"},
                                                       {U'∙', "$\\cdot$"},
                                                       {U'≈', "$\\approx$"},
                                                       {U'→', "$\\to$"},
                                                       {U'†', "$\\dagger$"},
                                                       {U'×', "$\\times$"},
                                                       {U'±', "$\\pm$"},
                                                       {U'µ', "$\\mu$"},
                                                       {U'·', "$\\cdot$"},
                                                       {U'°', "$^\\circ$"},
                                                       {U'…', "\\dots{}"},
                                                       {U'\u2009', "\\,"},
                                                       {U'\u202f', "\\,"},
                                                       {U'℃', "$^\\circ$C"},
                                                       {U'"', "\\texttt{\"}"},
                                                       {U'ο', "o"}};
  constexpr std::array greek{"alpha",  "beta", "gamma", "delta",    "varepsilon", "zeta", "eta",
                             "theta",  "iota", "kappa", "lambda",   "mu",         "nu",   "xi",
                             "",       "pi",   "rho",   "varsigma", "sigma",      "tau",  "upsilon",
                             "varphi", "chi",  "psi",   "omega"};
  if (const auto found = special.find(c); found != special.end()) return found->second;
  if (c >= U'α' && c <= U'ω') return fmt::format("$\\{}$", greek.at(c - U'α'));
  // Capitals that look like Latin ones are those.
  constexpr std::array capitals{"A",           "B",       "$\\Gamma$", "$\\Delta$", "E",
                                "Z",           "H",       "$\\Theta$", "I",         "K",
                                "$\\Lambda$",  "M",       "N",         "$\\Xi$",    "O",
                                "$\\Pi$",      "P",       "",          "$\\Sigma$", "T",
                                "$\\Upsilon$", "$\\Phi$", "X",         "$\\Psi$",   "$\\Omega$"};
  if (c >= U'Α' && c <= U'Ω') return capitals.at(c - U'Α');
  if (const auto power = std::u32string_view(U"⁰¹²³⁴⁵⁶⁷⁸⁹").find(c);
      power != std::u32string_view::npos)
    return fmt::format("$^{{{}}}$", power);
  if (c >= U'₀' && c <= U'₉') return fmt::format("$_{}$", static_cast<int>(c - U'₀'));
  if (c < 0x80) {
    const bool is_active =
        std::string_view("#$%&_{}").find(static_cast<char>(c)) != std::string_view::npos;
    return (is_active ? "\\" : "") + std::string(1, static_cast<char>(c));
  }
  const bool is_latin =
      c >= 0xA0 && c <= 0x17E &&
      std::u32string_view(U"ĦħĸĿŀŉŦŧ«»ÐðÞþĄąĘęĮįŲųĐđŊŋ").find(c) == std::u32string_view::npos;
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

std::string latex_text(std::string_view text) {
  return typeset(text, escape_latex, [](const std::string& letter, const std::string& subscript) {
    const std::string escaped = escape_latex(letter);
    const std::string base =
        escaped.starts_with('$') ? escaped.substr(1, escaped.size() - 2) : escaped;
    return subscript.empty() ? fmt::format("${}$", base)
                             : fmt::format("${}_{{{}}}$", base, subscript);
  });
}

std::string latex_number(std::string text) {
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
