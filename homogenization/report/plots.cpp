#include "homogenization/report/plots.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace homogenization {
namespace {

using Style = Plot::Series::Style;

constexpr std::size_t max_points = 2000;
constexpr std::size_t max_labels = 12;

/// Logarithmic if the samples are spaced so over more than a decade.
Plot::Axis x_axis(const Report& report, const Report::Panel& panel) {
  std::vector<double> x = panel.x;
  std::erase_if(x, [](double value) { return value == 0 || std::isinf(value); });
  const bool wide = x.size() > 2 && x.back() > 20 * x.front();
  return {report.x_name, wide && x[x.size() / 2] < 0.25 * x.back()};
}

std::string title_of(const Report& report, const Report::Panel& panel) {
  return report.title + (panel.caption.empty() ? "" : ": " + panel.caption);
}

/// Around the reference and the measurements: a formula far outside its range would flatten them.
Plot::Axis k_axis(const Report::Panel& panel) {
  std::vector<double> values;
  for (std::size_t c = 0; c < (panel.has_reference ? 1 : panel.curves.size()); ++c) {
    for (const auto& sample : panel.curves[c].samples) {
      if (sample.has_value() && std::isfinite(sample.k) && sample.k >= 0)
        values.push_back(sample.k);
    }
  }
  for (const Measurement& measured : panel.measurements) {
    values.insert(values.end(), {std::max(0.0, measured.k - measured.uncertainty),
                                 measured.k + measured.uncertainty});
  }
  if (values.empty()) return {"k"};
  const auto [least, most] = std::ranges::minmax(values);
  if (least > 0 && most > 200 * least) return {"k", true, {{least / 2, most * 2}}};
  const double margin = std::max({0.08 * (most - least), 1e-4 * most, 1e-300});
  return {"k", false, {{std::max(0.0, least - margin), most + margin}}};
}

template <typename ValueAt>
Plot::Series series_of(const Report::Panel& panel, std::size_t curve, const ValueAt& value_at) {
  const bool is_reference = panel.has_reference && curve == 0;
  const bool as_points = panel.x.size() == 1 || (is_reference && panel.x.size() <= 100);
  Plot::Series series{panel.curves[curve].method,
                      as_points ? Style::circles : Style::line,
                      static_cast<int>(curve) + (panel.has_reference ? 0 : 1),
                      {}};
  for (const std::size_t i : thinned(panel.x.size(), max_points))
    series.points.push_back({panel.x[i], value_at(i), 0});
  return series;
}

}  // namespace

Plot values_plot(const Report& report, const Report::Panel& panel) {
  Plot plot{title_of(report, panel), x_axis(report, panel), k_axis(panel), {}};
  for (std::size_t c = 0; c < panel.curves.size(); ++c) {
    const auto& samples = panel.curves[c].samples;
    plot.series.push_back(series_of(
        panel, c, [&](std::size_t i) { return samples[i].has_value() ? samples[i].k : NAN; }));
  }
  std::map<std::string, std::vector<std::array<double, 3>>> by_label;
  for (const Measurement& measured : panel.measurements)
    by_label[measured.label].push_back({measured.x, measured.k, measured.uncertainty});
  const bool has_room = by_label.size() <= max_labels;
  for (const auto& [label, points] : by_label) {
    if (has_room || plot.series.back().style != Style::error_bars) {
      plot.series.push_back({has_room ? label : "measured",
                             Style::error_bars,
                             static_cast<int>(plot.series.size()) + 1,
                             {}});
    }
    plot.series.back().points.insert(plot.series.back().points.end(), points.begin(), points.end());
  }
  return plot;
}

Plot errors_plot(const Report& report, const Report::Panel& panel) {
  Plot plot{title_of(report, panel),
            x_axis(report, panel),
            {"relative error against " + report.reference, true},
            {}};
  const auto& reference = panel.curves[0].samples;
  plot.series.push_back(series_of(panel, 0, [&](std::size_t i) {
    return reference[i].has_value() ? reference[i].estimate : NAN;
  }));
  plot.series[0].name += " (estimate)";
  double least = 1e-3;
  for (std::size_t c = 1; c < panel.curves.size(); ++c) {
    plot.series.push_back(series_of(
        panel, c, [&](std::size_t i) { return std::abs(panel.error(c, i).value_or(NAN)); }));
  }
  for (const auto& series : plot.series) {
    for (const auto& point : series.points)
      least = point[1] > 0 ? std::min(least, point[1]) : least;
  }
  plot.y.range = {std::pow(10, std::floor(std::log10(std::max(least, 1e-16)))), 1};
  return plot;
}

}  // namespace homogenization
