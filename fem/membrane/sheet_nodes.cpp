#include "fem/membrane/sheet_nodes.hpp"

#include <algorithm>
#include <cmath>

namespace fem {
namespace {

using Eigen::Vector2d;

/// Puts the seam's nodes, numbered from `first`, in the top or bottom row of column `i`.
void attach_to_seam(const Sheet& sheet, const Vector& points, int first, int i, bool top,
                    RectangleNodes& rectangle) {
  const auto degree = static_cast<int>(points.size()) - 1;
  const auto intervals = static_cast<int>(sheet.seam.size());
  const double period = sheet.period(0);
  const double width = sheet.lines[0][i + 1] - sheet.lines[0][i];

  // Bring the edge into the seam's own period, which starts at its first line.
  Vector2d translation = top ? Vector2d(0, 0) : Vector2d(-sheet.shift, -sheet.period(1));
  const double middle = sheet.lines[0][i] + width / 2 - translation.x();
  translation.x() += period * std::floor((middle - sheet.seam[0]) / period);
  const double start = sheet.lines[0][i] - translation.x();
  const auto after = std::ranges::upper_bound(sheet.seam, start + width / 2) - sheet.seam.begin();
  const int k = std::max(0, static_cast<int>(after) - 1);
  const double length =
      (k + 1 < intervals ? sheet.seam[k + 1] : sheet.seam[0] + period) - sheet.seam[k];

  rectangle.seam_row = top ? degree : 0;
  rectangle.from_seam =
      lagrange_table(points, (start - sheet.seam[k] + width * points.array()) / length).value;
  for (int a = 0; a <= degree; ++a) {
    const int index = k * degree + a;
    const int turns = index / (intervals * degree);
    rectangle.nodes[rectangle.seam_row * (degree + 1) + a] = {
        first + index % (intervals * degree), translation + Vector2d(turns * period, 0)};
  }
}

}  // namespace

SheetNodes number_sheet(const Sheet& sheet, const Vector& points) {
  const auto degree = static_cast<int>(points.size()) - 1;
  const int columns = sheet.count(0) * degree;
  const int rows = sheet.count(1) * degree;
  SheetNodes numbered{columns * rows + static_cast<int>(sheet.seam.size()) * degree, {}};
  for (int j = 0; j < sheet.count(1); ++j) {
    for (int i = 0; i < sheet.count(0); ++i) {
      RectangleNodes& rectangle = numbered.rectangles.emplace_back();
      for (int y = j * degree; y <= (j + 1) * degree; ++y) {
        for (int x = i * degree; x <= (i + 1) * degree; ++x) {
          const Vector2d translation(x == columns ? sheet.period(0) : 0,
                                     y == rows ? sheet.period(1) : 0);
          rectangle.nodes.push_back({x % columns + columns * (y % rows), translation});
        }
      }
      if (!sheet.seam.empty() && (j == 0 || j + 1 == sheet.count(1))) {
        attach_to_seam(sheet, points, columns * rows, i, j > 0, rectangle);
      }
    }
  }
  return numbered;
}

}  // namespace fem
