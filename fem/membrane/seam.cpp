#include "fem/membrane/seam.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace fem {
namespace {

double wrapped(double x, double period) { return x - period * std::floor(x / period); }

/// A place where the temperature on the seam varies on a small scale.
struct Feature {
  double x;
  double size;
};

/// The ends of the two adjacent rows show at their distance. Those of farther rows show too, as in
/// a uniform medium whose distances along y are stretched by sqrt(k_xx / k_yy).
std::vector<Feature> features_of(const Sheet& sheet, const MembraneCell& cell) {
  constexpr int max_rows = 100;
  const auto [width, period, line_stiffness] = cell.fibres;
  const double share = width / period;
  const double along = 1 - share + (width == 0 ? line_stiffness / period : share * cell.along);
  const double across = 1 - share + (width == 0 ? 0 : share / cell.across);
  const double stretched = period * std::sqrt(std::max(1.0, along * across));

  std::vector<Feature> features;
  for (int row = 0; row < max_rows; ++row) {
    const double size = (period - width) / 2 + (row == 0 ? 0 : row * stretched);
    for (const int shifts : {-row, row + 1}) {
      for (const double end : {-cell.stagger->end_gap / 2, cell.stagger->end_gap / 2}) {
        features.push_back({end + shifts * sheet.shift, size});
      }
    }
    if (size > sheet.period(0)) break;
  }
  return features;
}

/// From 0 to the period, in steps that change by a factor of 4 around each feature: a step covers
/// 3/4 of the way to the next one, or 3 times the way from the last, but at least 1.5 of its size.
std::vector<double> graded_to(const std::vector<Feature>& features, double period) {
  std::vector<double> points{0};
  while (points.back() < period) {
    const double x = points.back();
    double step = period / 2;
    for (const auto& [at, size] : features) {
      const double reach = std::min(0.75 * wrapped(at - x, period), 3 * wrapped(x - at, period));
      step = std::min(step, std::max({1.5 * size, reach, 1e-12 * period}));
    }
    const double rest = period - x;
    points.push_back(rest <= step ? period : x + std::min(step, rest / 2));
  }
  return points;
}

}  // namespace

void add_seam(Sheet& sheet, const MembraneCell& cell) {
  const double period = sheet.period(0);
  const std::vector<double> wanted = graded_to(features_of(sheet, cell), period);
  std::vector<double>& lines = sheet.lines[0];
  const auto room = [&](double x) {
    const auto above = std::ranges::upper_bound(lines, x = wrapped(x, period));
    return above == lines.end() ? 0 : std::min(*above - x, x - *(above - 1));
  };
  for (std::size_t i = 0; i + 1 < wanted.size(); ++i) {
    // A line that nearly meets one of the sheet's would leave a sliver, whose stiffness costs
    // digits. So try 11 places, and keep the one with the most room at both edges. They span 0.155
    // of the spacing each way, which keeps the lines in order and the grading nearly as it was. The
    // step is no simple fraction, so that the places do not fall on the sheet's own graded lines.
    constexpr double trial_step = 0.031;
    const double before = i > 0 ? wanted[i] - wanted[i - 1] : period - wanted[wanted.size() - 2];
    const double spacing = std::min(before, wanted[i + 1] - wanted[i]);
    std::pair best(-1.0, 0.0);
    for (int step = -5; step <= 5; ++step) {
      const double x = wanted[i] + trial_step * step * spacing;
      best = std::max(best, {std::min(room(x), room(x - sheet.shift)), x});
    }
    sheet.seam.push_back(wrapped(best.second, period));
    for (const double x : {sheet.seam.back(), wrapped(best.second - sheet.shift, period)}) {
      lines.insert(std::ranges::upper_bound(lines, x), x);
    }
  }
  std::ranges::sort(sheet.seam);
}

}  // namespace fem
