#include "homogenization/report/tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "homogenization/output/digits.hpp"

namespace homogenization {
namespace {

using Cell = Table::Cell;

Cell word(const std::string& text) { return {text, text}; }

/// With enough digits to tell it from its neighbours.
Cell abscissa(const Report::Panel& panel, std::size_t i) {
  const double x = panel.x[i];
  double spacing = std::abs(x);
  if (i > 0) spacing = std::min(spacing, x - panel.x[i - 1]);
  if (i + 1 < panel.x.size()) spacing = std::min(spacing, panel.x[i + 1] - x);
  const double digits = x == 0 || std::isinf(x) ? 0 : std::log10(std::abs(x) / spacing) + 3;
  return {x, fmt::format("{:.{}g}", x, std::clamp(static_cast<int>(digits), 6, 17))};
}

Cell value_cell(const Report::Sample& sample) {
  if (!sample.has_value()) return {Value(), sample.status <= Status::failed ? "missing" : ""};
  // A formula's value, and the middle of wide bounds, are shown as the numbers that they are.
  const bool has_digits = sample.estimate < 1e-3 || sample.status == Status::not_converged;
  const std::string digits = has_digits
                                 ? supported_digits(sample.k, std::max(sample.estimate, 1e-10))
                                 : fmt::format("{:#.7g}", sample.k);
  return {sample.k, digits + (sample.status == Status::not_converged ? "*" : "")};
}

/// An error below the reference's own says no more than that.
Cell error_cell(double error, double resolution) {
  return {error, std::abs(error) < resolution ? "< " + rounded_up(resolution, 1)
                                              : (error == 0 ? "0" : fmt::format("{:.1e}", error))};
}

Table blank_table(const Report& report, const Report::Panel& panel, const std::string& kind,
                  const std::string& caption) {
  Table table{panel.name + "-" + kind,
              caption + (panel.caption.empty() ? "" : ": " + panel.caption),
              {report.x_name},
              {}};
  for (const auto& curve : panel.curves) table.header.push_back(curve.method);
  for (std::size_t i = 0; i < panel.x.size(); ++i) table.rows.push_back({abscissa(panel, i)});
  return table;
}

/// The runs of neighbouring samples whose error is at most `limit`.
std::string range_within(const Report::Panel& panel, std::size_t curve, double limit) {
  const auto holds = [&](std::size_t i) {
    return std::abs(panel.error(curve, i).value_or(HUGE_VAL)) <= limit;
  };
  std::vector<std::string> runs;
  for (std::size_t i = 0; i < panel.x.size(); ++i) {
    if (!holds(i)) continue;
    const std::size_t first = i;
    while (i + 1 < panel.x.size() && holds(i + 1)) ++i;
    if (i + 1 - first == panel.x.size()) return "all";
    runs.push_back(abscissa(panel, first).shown +
                   (i == first ? "" : " to " + abscissa(panel, i).shown));
  }
  if (runs.size() > 3) return fmt::format("{}, and {} more runs", runs[0], runs.size() - 1);
  return runs.empty() ? "none" : fmt::format("{}", fmt::join(runs, ", "));
}

}  // namespace

Table values_table(const Report& report, const Report::Panel& panel) {
  Table table = blank_table(report, panel, "values", "Effective conductivity k");
  for (std::size_t i = 0; i < panel.x.size(); ++i) {
    for (const auto& curve : panel.curves) table.rows[i].push_back(value_cell(curve.samples[i]));
  }
  return table;
}

Table errors_table(const Report& report, const Report::Panel& panel) {
  Table table = blank_table(
      report, panel, "comparison",
      fmt::format("k by {}, and each method's relative error against it", report.reference));
  table.header[1] = fmt::format("k ({})", report.reference);
  for (std::size_t i = 0; i < panel.x.size(); ++i) {
    const Report::Sample& reference = panel.curves[0].samples[i];
    table.rows[i].push_back(value_cell(reference));
    for (std::size_t c = 1; c < panel.curves.size(); ++c) {
      const auto error = panel.error(c, i);
      const Report::Sample& sample = panel.curves[c].samples[i];
      Cell cell = error ? error_cell(*error, reference.estimate)
                        : Cell{Value(), sample.has_value() ? "" : value_cell(sample).shown};
      if (error && sample.status == Status::not_converged) cell.shown += "*";
      table.rows[i].push_back(cell);
    }
  }
  return table;
}

Table summary_table(const Report& report) {
  Table table{
      "summary",
      fmt::format(
          "Each method's largest relative error against {}, and the sampled {} within 1% and 0.1%",
          report.reference, report.x_name),
      {"case", "method", "largest error", "at", "within 1%", "within 0.1%"},
      {},
      2};
  for (const Report::Panel& panel : report.panels) {
    for (std::size_t c = 1; c < panel.curves.size(); ++c) {
      std::pair<double, std::size_t> worst(-1, 0);
      for (std::size_t i = 0; i < panel.x.size(); ++i) {
        if (const auto error = panel.error(c, i)) worst = std::max(worst, {std::abs(*error), i});
      }
      if (worst.first < 0) continue;
      table.rows.push_back({word(panel.caption), word(panel.curves[c].method),
                            error_cell(worst.first, panel.curves[0].samples[worst.second].estimate),
                            abscissa(panel, worst.second), word(range_within(panel, c, 1e-2)),
                            word(range_within(panel, c, 1e-3))});
    }
  }
  if (report.panels.size() == 1 && report.panels[0].caption.empty()) {
    table.header.erase(table.header.begin());
    for (auto& row : table.rows) row.erase(row.begin());
    table.text_columns = 1;
  }
  return table;
}

}  // namespace homogenization
