#include "homogenization/report/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "homogenization/input/words.hpp"
#include "homogenization/methods/comparison.hpp"

namespace homogenization {
namespace {

constexpr Point max_panels = 64;

std::string setting_text(const Axis& axis, std::size_t index) {
  return fmt::format(
      "{} {}", axis.parameter().name,
      axis.numbers().empty() ? axis.text(index) : fmt::format("{:.8g}", axis.numbers()[index]));
}

std::string fixed_settings(const Study& study, std::size_t x_axis) {
  std::vector<std::string> parts;
  for (std::size_t a = 0; a < study.method_axis(); ++a) {
    const Axis& axis = study.axes()[a];
    const bool is_idle = axis.parameter().name == "resistance" && axis.is_default(0);
    if (axis.size() == 1 && a != x_axis && !is_idle) parts.push_back(setting_text(axis, 0));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string reference_method(const Study& study) {
  for (const char* name : {"fem", "multipole", "closed-form"}) {
    if (study.axes().back().find(name)) return name;
  }
  return "";
}

bool belongs_to(const Measurement& measurement, const Study& study, Point point) {
  return std::ranges::all_of(measurement.conditions.names(), [&](const std::string& name) {
    const auto a = study.find_axis(name);
    if (!a) return true;
    const Axis wanted(parameter(name), measurement.conditions.at(name));
    return study.axes()[*a].find(wanted.text(0)) == study.index(point, *a);
  });
}

/// `first` is the panel's point with the first x and method.
Report::Panel blank_panel(const Study& study, std::size_t x_axis, Point first, Point number) {
  Report::Panel panel{.name = fmt::format("{:02}", number + 1),
                      .x = study.axes()[x_axis].numbers()};
  for (std::size_t a = 0; a < study.method_axis(); ++a) {
    const Axis& axis = study.axes()[a];
    if (a == x_axis || axis.size() == 1) continue;
    panel.caption +=
        (panel.caption.empty() ? "" : ", ") + setting_text(axis, study.index(first, a));
    if (axis.parameter().kind == Parameter::Kind::word)
      panel.name += "-" + axis.text(study.index(first, a));
  }
  for (std::size_t m = 0; m < study.axes().back().size(); ++m) {
    panel.curves.push_back(
        {study.axes().back().text(m), std::vector<Report::Sample>(panel.x.size())});
  }
  return panel;
}

void tidy(Report::Panel& panel, const std::string& reference) {
  std::vector<std::size_t> order(panel.x.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t i) { return panel.x[i]; });
  std::erase_if(order, [&](std::size_t i) {
    return std::ranges::any_of(panel.curves, [&](const auto& curve) {
      return curve.samples[i].status == Status::impossible;
    });
  });
  const auto reorder = [&](auto& values) {
    auto old = std::exchange(values, {});
    for (const std::size_t i : order) values.push_back(old[i]);
  };
  reorder(panel.x);
  for (auto& curve : panel.curves) reorder(curve.samples);
  std::erase_if(panel.curves, [](const auto& curve) {
    return std::ranges::none_of(curve.samples, &Report::Sample::has_value);
  });
  const auto others =
      std::stable_partition(panel.curves.begin(), panel.curves.end(),
                            [&](const auto& curve) { return curve.method == reference; });
  panel.has_reference = others != panel.curves.begin();
}

void add_counts(const Study& study, const Ledger& ledger, std::vector<std::string>& notes) {
  const std::array<std::pair<Status, const char*>, 5> phrases{
      {{Status::missing, "are missing, since the sweep is unfinished; run it again to resume"},
       {Status::failed, "failed, and are missing; results.csv has the reasons"},
       {Status::not_converged, "did not reach the tolerance, and are marked with *"},
       {Status::impossible, "are of cells that cannot exist, and are left out"},
       {Status::not_applicable, "are of a method that does not apply there"}}};
  for (const auto& [status, phrase] : phrases) {
    if (const Point count = ledger.count(status))
      notes.push_back(fmt::format("{} of {} points {}.", count, study.size(), phrase));
  }
}

}  // namespace

std::optional<double> Report::Panel::error(std::size_t curve, std::size_t i) const {
  if (!has_reference || !curves[0].samples[i].has_value() || !curves[curve].samples[i].has_value())
    return std::nullopt;
  return relative_difference(curves[curve].samples[i].k, curves[0].samples[i].k);
}

std::vector<std::size_t> thinned(std::size_t count, std::size_t most) {
  std::vector<std::size_t> indices(std::min(count, most));
  for (std::size_t i = 1; i < indices.size(); ++i)
    indices[i] = i * (count - 1) / (indices.size() - 1);
  return indices;
}

std::size_t choose_x_axis(const Study& study, const Settings& options) {
  std::vector<std::string> names;
  for (const Axis& axis : study.axes()) {
    if (!axis.numbers().empty()) names.emplace_back(axis.parameter().name);
  }
  if (options.has("against")) return *study.find_axis(names[options.choice("against", names)]);
  return std::ranges::max_element(study.axes(), {},
                                  [](const Axis& axis) { return axis.numbers().size(); }) -
         study.axes().begin();
}

Report make_report(const Study& study, const Ledger& ledger, std::size_t x_axis,
                   const std::vector<Measurement>& measurements) {
  Report report{
      .title = on_one_line(study.settings().text("title").value_or("Effective conductivity")),
      .fixed = fixed_settings(study, x_axis),
      .x_name = std::string(study.axes()[x_axis].parameter().name),
      .reference = reference_method(study)};
  add_counts(study, ledger, report.notes);

  const Point methods = study.axes().back().size();
  const Point stride = study.stride(x_axis);
  const Point block = stride * study.axes()[x_axis].size();
  const Point panels = study.size() / block * (stride / methods);
  std::vector<bool> is_shown(measurements.size());
  for (Point number = 0; number < std::min(panels, max_panels); ++number) {
    const Point first = number * methods / stride * block + number * methods % stride;
    Report::Panel& panel = report.panels.emplace_back(blank_panel(study, x_axis, first, number));
    for (std::size_t i = 0; i < measurements.size(); ++i) {
      if (!belongs_to(measurements[i], study, first)) continue;
      panel.measurements.push_back(measurements[i]);
      is_shown[i] = true;
    }
  }
  ledger.for_each([&](Point point, const Outcome& outcome) {
    const Point number = (point / block * stride + point % stride) / methods;
    if (number >= max_panels) return;
    report.panels[number].curves[point % methods].samples[study.index(point, x_axis)] = {
        outcome.status, outcome.number(Outcome::k_column),
        outcome.number(Outcome::estimate_column)};
  });
  for (Report::Panel& panel : report.panels) tidy(panel, report.reference);
  std::erase_if(report.panels, [](const Report::Panel& panel) { return panel.curves.empty(); });

  if (panels > max_panels) {
    report.notes.push_back(
        fmt::format("Only the first {} of {} combinations of the other parameters are shown.",
                    max_panels, panels));
  }
  if (const auto hidden = std::ranges::count(is_shown, false)) {
    report.notes.push_back(fmt::format(
        "{} measurements match no plot's other parameters, and are not shown.", hidden));
  }
  if (report.reference.empty())
    report.notes.emplace_back("The sweep has no method fem, so there are no errors to show.");
  return report;
}

}  // namespace homogenization
