#include "homogenization/report/tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "homogenization/methods/comparison.hpp"
#include "homogenization/output/digits.hpp"
#include "homogenization/output/symbols.hpp"
#include "homogenization/report/column_digits.hpp"

namespace homogenization {
namespace {

using Cell = Table::Cell;

Cell word(const std::string& text) { return {without_marks(text), text}; }

/// An error below the reference's own says no more than that.
Cell error_cell(double error, double resolution) {
  return {error, std::abs(error) < resolution ? "< " + rounded_up(resolution, 1)
                                              : (error == 0 ? "0" : fmt::format("{:.1e}", error))};
}

Table::Column x_column(const Report& report, const std::vector<double>& x) {
  return {report.x_name, report.style.vocabulary.heading(report.x_name), input_cells(x)};
}

Table::Column value_column(const Report& report, const Report::Curve& curve,
                           const std::vector<Report::Sample>& samples) {
  return {curve.name, curve.role == Report::Curve::Role::middle ? "" : curve.title,
          value_cells(samples, curve.role, report.style.digits)};
}

Table with_marks_explained(Table table) {
  for (const auto& [mark, meaning] : {std::pair("*", "Short of the tolerance"),
                                      {"†", "Outside the formula's range of validity"}}) {
    const auto has_it = [sign = mark](const Table::Column& column) {
      return std::ranges::count(column.cells, sign, &Cell::mark) > 0;
    };
    if (std::ranges::any_of(table.columns, has_it))
      table.caption += fmt::format(" {} {}.", mark, meaning);
  }
  return table;
}

/// The runs of neighbouring samples whose error is at most `limit`.
std::string range_within(const Report::Panel& panel, const std::vector<Cell>& x, std::size_t curve,
                         double limit) {
  const auto holds = [&](std::size_t i) {
    return std::abs(panel.error(curve, i).value_or(HUGE_VAL)) <= limit;
  };
  std::vector<std::string> runs;
  for (std::size_t i = 0; i < panel.x.size(); ++i) {
    if (!holds(i)) continue;
    const std::size_t first = i;
    while (i + 1 < panel.x.size() && holds(i + 1)) ++i;
    if (i + 1 - first == panel.x.size()) return "all";
    runs.push_back(x[first].shown + (i == first ? "" : " to " + x[i].shown));
  }
  if (runs.size() > 3) return fmt::format("{}, and {} more runs", runs[0], runs.size() - 1);
  return runs.empty() ? "none" : fmt::format("{}", fmt::join(runs, ", "));
}

Cell case_cell(const Report& report, const Report::Panel& panel) {
  std::vector<std::string> plain;
  std::vector<std::string> shown;
  for (const auto& [name, value] : panel.settings) {
    plain.push_back(name + " " + to_text(value));
    shown.push_back(report.style.vocabulary.brief_setting(name, value));
  }
  if (panel.quantity != "k") {
    plain.push_back(panel.quantity);
    shown.push_back(symbol(panel.quantity));
  }
  return {fmt::format("{}", fmt::join(plain, ", ")), fmt::format("{}", fmt::join(shown, ", "))};
}

}  // namespace

Table values_table(const Report& report, const Report::Panel& panel) {
  Table table{panel.name + "-values",
              fmt::format("{}. {}.", report.style.vocabulary.axis(panel.quantity),
                          report.subject(panel.settings)),
              {x_column(report, panel.x)}};
  for (const Report::Curve& curve : panel.curves) {
    table.columns.push_back(value_column(report, curve, curve.samples));
    if (std::ranges::none_of(
            curve.samples, [](const Report::Sample& sample) { return sample.standard_error > 0; }))
      continue;
    Table::Column& errors =
        table.columns.emplace_back(Table::Column{"standard_error", "Standard error", {}});
    for (const Report::Sample& sample : curve.samples) {
      errors.cells.push_back(sample.has_value()
                                 ? Cell{sample.standard_error, rounded_up(sample.standard_error, 1)}
                                 : Cell{});
    }
  }
  return with_marks_explained(table);
}

Table errors_table(const Report& report, const Report::Panel& panel) {
  const Report::Curve& reference = panel.curves[0];
  Table table{
      panel.name + "-comparison",
      fmt::format("{} by the reference ({}), and each method's relative error against it. {}.",
                  report.style.vocabulary.axis(panel.quantity), lower_case(reference.title),
                  report.subject(panel.settings)),
      {x_column(report, panel.x), value_column(report, reference, reference.samples)}};
  table.columns[1].name = fmt::format("k ({})", report.reference);
  table.columns[1].title = symbol(panel.quantity);
  for (std::size_t c = 1; c < panel.curves.size(); ++c) {
    if (panel.curves[c].method == reference.method) continue;
    Table::Column& column =
        table.columns.emplace_back(value_column(report, panel.curves[c], panel.curves[c].samples));
    for (std::size_t i = 0; i < panel.x.size(); ++i) {
      Cell& cell = column.cells[i];
      const std::string mark = cell.mark;
      if (const auto error = panel.error(c, i)) {
        cell = error_cell(*error, reference.samples[i].estimate);
        cell.mark = mark;
      } else if (panel.curves[c].samples[i].has_value()) {
        cell = {};
      }
    }
  }
  return with_marks_explained(table);
}

Table measurements_table(const Report& report, const Report::Panel& panel) {
  const auto gathered = [&](double Measurement::*member) {
    std::vector<double> values;
    for (const Measurement& measured : panel.measurements) values.push_back(measured.*member);
    return values;
  };
  Table table{
      panel.name + "-measured",
      fmt::format(
          "{}, measured and by each model, with the model's difference Δ from the measurement. {}.",
          report.style.vocabulary.axis("k"), report.subject(panel.settings)),
      {x_column(report, gathered(&Measurement::x)),
       {"label", "", {}, true},
       {"measured", "Measured", input_cells(gathered(&Measurement::k))},
       {"uncertainty", "", input_cells(gathered(&Measurement::uncertainty))}}};
  for (const Measurement& measured : panel.measurements) {
    table.columns[1].cells.push_back(word(measured.label));
    if (measured.label != "measured") table.columns[1].title = "Sample";
    if (measured.uncertainty > 0) table.columns[3].title = "±";
  }
  for (std::size_t c = 0; c < panel.curves.size(); ++c) {
    const Report::Curve& curve = panel.curves[c];
    if (curve.role == Report::Curve::Role::middle || curve.role == Report::Curve::Role::component)
      continue;
    std::vector<Report::Sample> samples;
    Table::Column differences{
        curve.name + "_difference", curve.role == Report::Curve::Role::value ? "Δ (%)" : "", {}};
    for (std::size_t i = 0; i < panel.models.size(); ++i) {
      const Report::Sample& sample = samples.emplace_back(panel.models[i][c]);
      const double difference = relative_difference(sample.k, panel.measurements[i].k);
      differences.cells.push_back(
          sample.has_value() ? Cell{difference, fmt::format("{:+.1f}", 100 * difference)} : Cell{});
    }
    table.columns.insert(table.columns.end(), {value_column(report, curve, samples), differences});
  }
  return with_marks_explained(table);
}

Table summary_table(const Report& report) {
  Table table{"summary",
              fmt::format("Each method's largest relative error against the reference ({}), and "
                          "the sampled values of {} at which it is within 1% and 0.1%. {}.",
                          lower_case(proper_name(report.reference)),
                          report.style.vocabulary.heading(report.x_name), report.subject({})),
              {{"case", "Case", {}, true},
               {"method", "Method", {}, true},
               {"largest error", "Largest error", {}},
               {"at", "At", {}},
               {"within 1%", "Within 1%", {}, true},
               {"within 0.1%", "Within 0.1%", {}, true}}};
  for (const Report::Panel& panel : report.panels) {
    const std::vector<Cell> x = input_cells(panel.x);
    for (std::size_t c = 1; c < panel.curves.size(); ++c) {
      std::pair<double, std::size_t> worst(-1, 0);
      for (std::size_t i = 0; i < panel.x.size(); ++i) {
        if (const auto error = panel.error(c, i)) worst = std::max(worst, {std::abs(*error), i});
      }
      if (worst.first < 0 || !panel.is_compared(c)) continue;
      const std::array row{case_cell(report, panel),
                           Cell{panel.curves[c].name, panel.curves[c].title},
                           error_cell(worst.first, panel.curves[0].samples[worst.second].estimate),
                           x[worst.second],
                           word(range_within(panel, x, c, 1e-2)),
                           word(range_within(panel, x, c, 1e-3))};
      for (std::size_t i = 0; i < row.size(); ++i) table.columns[i].cells.push_back(row.at(i));
    }
  }
  if (report.panels.size() == 1 && report.panels[0].settings.empty())
    table.columns.erase(table.columns.begin());
  return table;
}

}  // namespace homogenization
