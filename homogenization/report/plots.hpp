#pragma once

#include "homogenization/output/gnuplot.hpp"
#include "homogenization/report/report.hpp"

namespace homogenization {

struct Figure {
  std::string name;  ///< Of its files.
  std::string caption;
  Plot plot;
};

/// k by every method, with the measurements.
[[nodiscard]] Figure values_figure(const Report& report, const Report::Panel& panel);

/// The size of each method's error against the reference, and the reference's own estimate.
[[nodiscard]] Figure errors_figure(const Report& report, const Report::Panel& panel);

/// One for each set of panels that differ in the style's `overlay` alone.
[[nodiscard]] std::vector<Figure> overlay_figures(const Report& report);

/// A series for each label, in the colours from `first_colour` on.
void add_measurements(const std::vector<Measurement>& measurements, int first_colour, Plot& plot);

}  // namespace homogenization
