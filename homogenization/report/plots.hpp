#pragma once

#include "homogenization/output/gnuplot.hpp"
#include "homogenization/report/report.hpp"

namespace homogenization {

/// k by every method, with the measurements.
[[nodiscard]] Plot values_plot(const Report& report, const Report::Panel& panel);

/// The size of each method's error against the reference, and the reference's own estimate.
[[nodiscard]] Plot errors_plot(const Report& report, const Report::Panel& panel);

}  // namespace homogenization
