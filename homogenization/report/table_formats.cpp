#include "homogenization/report/table_formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/locale/encoding_utf.hpp>
#include <map>

#include "homogenization/input/words.hpp"
#include "homogenization/output/csv.hpp"

namespace homogenization {
namespace {

constexpr std::size_t max_shown_rows = 200;
constexpr std::size_t rows_per_page = 45;

std::string caption_of(const Table& table) {
  if (table.rows.size() <= max_shown_rows) return table.caption;
  return fmt::format("{} ({} of {} rows; the CSV has all)", table.caption, max_shown_rows,
                     table.rows.size());
}

/// The header, then the rows for readers, each cell through format(text, is_number).
template <typename Format>
std::vector<std::vector<std::string>> shown_cells(const Table& table, const Format& format) {
  std::vector<std::vector<std::string>> lines(1);
  for (const std::string& heading : table.header) lines[0].push_back(format(heading, false));
  for (const std::size_t row : thinned(table.rows.size(), max_shown_rows)) {
    auto& line = lines.emplace_back();
    for (const auto& cell : table.rows[row])
      line.push_back(format(cell.shown, std::holds_alternative<double>(cell.exact)));
  }
  return lines;
}

std::string escape_markdown(std::string_view text) {
  std::string result;
  for (const char c : text) {
    if (std::string_view("\\`*_[]<>|&").find(c) != std::string_view::npos) result += '\\';
    result += c;
  }
  return result;
}

/// From "< 1.2e-05*" and the like.
std::string latex_number(std::string text) {
  const bool marked = text.ends_with('*');
  if (marked) text.pop_back();
  if (const std::size_t at = text.find("inf"); at != std::string::npos)
    text.replace(at, 3, "\\infty");
  if (text.ends_with("e+00")) text.resize(text.size() - 4);
  if (const std::size_t at = text.find('e'); at != std::string::npos) {
    text = fmt::format("{} \\cdot 10^{{{}}}", text.substr(0, at), std::stoi(text.substr(at + 1)));
  }
  return "$" + text + (marked ? "$*" : "$");
}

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

std::string escape_html(std::string_view text) {
  std::string result;
  for (const char c : text) {
    const bool is_active = std::string_view("&<>\"'").find(c) != std::string_view::npos;
    result += is_active ? fmt::format("&#{};", static_cast<int>(c)) : std::string(1, c);
  }
  return result;
}

std::string escape_latex(std::string_view text) {
  std::string result;
  for (const char32_t c :
       boost::locale::conv::utf_to_utf<char32_t>(on_one_line(std::string(text)))) {
    result += latex_character(c);
  }
  return result;
}

std::string as_csv(const Table& table) {
  Record record;
  for (const std::string& heading : table.header) record.push_back({heading, {}});
  std::string text = csv_header(record);
  for (const auto& row : table.rows) {
    for (std::size_t i = 0; i < row.size(); ++i) record[i].value = row[i].exact;
    text += csv_row(record);
  }
  return text;
}

std::string as_markdown(const Table& table) {
  auto lines = shown_cells(
      table, [](const std::string& text, bool /*is_number*/) { return escape_markdown(text); });
  std::vector<std::string> rule(table.header.size(), "---:");
  std::fill_n(rule.begin(), table.text_columns, "---");
  lines.insert(lines.begin() + 1, rule);
  std::string text = escape_markdown(caption_of(table)) + ".\n\n";
  for (const auto& line : lines) text += fmt::format("| {} |\n", fmt::join(line, " | "));
  return text;
}

std::string as_html(const Table& table) {
  const auto lines = shown_cells(
      table, [](const std::string& text, bool /*is_number*/) { return escape_html(text); });
  std::string text = fmt::format("<div class=\"scroll\"><table>\n<caption>{}</caption>\n",
                                 escape_html(caption_of(table)));
  for (const auto& line : lines) {
    text += "<tr>";
    for (std::size_t i = 0; i < line.size(); ++i) {
      text += fmt::format("<{0}{1}>{2}</{0}>", &line == lines.data() ? "th" : "td",
                          i < table.text_columns ? " class=\"text\"" : "", line[i]);
    }
    text += "</tr>\n";
  }
  return text + "</table></div>\n";
}

std::string as_latex(const Table& table) {
  const auto lines = shown_cells(table, [](const std::string& text, bool is_number) {
    return is_number ? latex_number(text) : escape_latex(text);
  });
  const std::string columns = std::string(table.text_columns, 'l') +
                              std::string(table.header.size() - table.text_columns, 'r');
  std::string text;
  for (std::size_t first = 1; first < lines.size(); first += rows_per_page) {
    std::string body;
    for (std::size_t row = first; row < std::min(lines.size(), first + rows_per_page); ++row) {
      body += fmt::format("{} \\\\\n", fmt::join(lines[row], " & "));
    }
    text += fmt::format(R"(\begin{{table}}[htbp]
\centering\small
\caption{{{}{}.}}\smallskip
\resizebox{{\ifdim\width>\linewidth\linewidth\else\width\fi}}{{!}}{{%
\begin{{tabular}}{{{}}}
\toprule
{} \\
\midrule
{}\bottomrule
\end{{tabular}}}}
\end{{table}}
)",
                        escape_latex(caption_of(table)), first > 1 ? ", continued" : "", columns,
                        fmt::join(lines[0], " & "), body);
  }
  return text;
}

}  // namespace homogenization
