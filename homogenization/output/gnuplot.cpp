#include "homogenization/output/gnuplot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "homogenization/input/helper_program.hpp"
#include "homogenization/input/words.hpp"

namespace homogenization {
namespace {

/// gnuplot expands backquotes and @ before it reads strings, and octal escapes after.
std::string quoted_text(const std::string& text) {
  std::string result = "\"";
  for (const char c : on_one_line(text)) {
    const bool is_active = std::string_view("\"\\`@'#;$").find(c) != std::string_view::npos;
    result += is_active ? fmt::format("\\{:03o}", static_cast<int>(c)) : std::string(1, c);
  }
  return result + "\"";
}

bool is_drawable(const Plot& plot, const std::array<double, 3>& point) {
  const auto fits = [](const Plot::Axis& axis, double value) {
    return std::isfinite(value) && (!axis.logarithmic || value > 0);
  };
  return fits(plot.x, point[0]) && fits(plot.y, point[1]);
}

bool has_points(const Plot& plot, const Plot::Series& series) {
  return std::ranges::any_of(series.points,
                             [&](const auto& point) { return is_drawable(plot, point); });
}

std::string axis_settings(const Plot::Axis& axis, char name) {
  std::string text = fmt::format("set {}label {} noenhanced\n", name, quoted_text(axis.label));
  if (axis.logarithmic)
    text += fmt::format("set logscale {0}\nset format {0} \"10^{{%T}}\"\n", name);
  if (axis.range)
    text += fmt::format("set {}range [{:e}:{:e}]\n", name, (*axis.range)[0], (*axis.range)[1]);
  return text;
}

std::string style_of(const Plot::Series& series) {
  // Okabe and Ito's colours, which colour-blind readers can tell apart; dashes for print.
  constexpr std::array colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                               "#e69f00", "#56b4e9", "#777777"};
  const int n = series.colour - 1;
  const std::string colour =
      fmt::format("linecolor rgb \"{}\"", n < 0 ? "#000000" : colours.at(n % colours.size()));
  switch (series.style) {
    case Plot::Series::Style::line:
      return fmt::format("with lines linewidth 1.8 dashtype {} {}", std::max(n, 0) % 5 + 1, colour);
    case Plot::Series::Style::error_bars:
      return fmt::format("with yerrorbars pointtype {} pointsize 0.6 {}",
                         5 + 4 * (std::max(n, 0) % 3), colour);
    default:
      return fmt::format("with points pointtype {} pointsize 0.6 {}",
                         series.style == Plot::Series::Style::circles ? 6 : 2, colour);
  }
}

}  // namespace

bool has_points(const Plot& plot) {
  return std::ranges::any_of(plot.series,
                             [&](const auto& series) { return has_points(plot, series); });
}

std::string gnuplot_script(const Plot& plot, const std::string& name) {
  std::string text = "set encoding utf8\n";
  std::vector<std::string> parts;
  for (const Plot::Series& series : plot.series) {
    if (!has_points(plot, series)) continue;
    text += fmt::format("$data{} << END\n", parts.size());
    for (const auto& point : series.points)
      text += is_drawable(plot, point) ? fmt::format("{}\n", fmt::join(point, " ")) : "\n";
    text += "END\n";
    parts.push_back(fmt::format("$data{} {} title {} noenhanced", parts.size(), style_of(series),
                                quoted_text(series.name)));
  }
  text += fmt::format("set title {} noenhanced\n", quoted_text(plot.title));
  text += axis_settings(plot.x, 'x') + axis_settings(plot.y, 'y');
  return text + fmt::format(R"(set key outside right top Left reverse
set grid linecolor rgb "#dddddd" dashtype solid
set terminal svg size 760,440 font "DejaVu Sans,13" background "white"
set output {}
plot {}
set terminal pdfcairo size 16cm,9.3cm font "DejaVu Sans,11"
set output {}
replot
unset output
)",
                            quoted_text(name + ".svg"), fmt::join(parts, ", \\\n     "),
                            quoted_text(name + ".pdf"));
}

void run_gnuplot(const std::filesystem::path& script) {
  const std::filesystem::path full = absolute(script);
  const auto outcome =
      run_program({"gnuplot", "--default-settings", full.string()}, full.parent_path());
  if (!outcome)
    throw std::runtime_error("gnuplot is not installed (Debian's package is gnuplot-nox)");
  if (outcome->status != 0)
    throw std::runtime_error(
        fmt::format("gnuplot failed on {}: {}", quote(script.string()), outcome->complaint()));
}

}  // namespace homogenization
