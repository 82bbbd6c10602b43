#include "fem/membrane/sheet.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "fem/membrane/seam.hpp"

namespace fem {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr double growth = 4;

/// The fibre's edges along one axis, within a period. They coincide for a line fibre.
struct Band {
  double from;
  double to;
  double period;
  bool is_line;
};

/// Adds the points strictly between two singular points, down to intervals of about `finest`.
void grade_between(double from, double to, double finest, std::vector<double>& points) {
  const double half = (to - from) / 2;
  if (half <= finest) return;
  points.push_back(from + half);
  for (double step = half / growth; step * growth > finest; step /= growth) {
    points.insert(points.end(), {from + step, to - step});
  }
}

/// For a period with matrix on both sides of the band, or on one.
std::vector<double> graded_lines(const Band& band, double finest) {
  finest = std::max(finest, 1e-13 * band.period);
  std::vector<double> points{band.from, band.to};
  grade_between(band.from, band.to, finest, points);
  grade_between(band.to, band.from + band.period, finest, points);
  for (double& point : points) point = point > band.period ? point - band.period : point;
  // The middle of the matrix is the cell's edge, up to rounding.
  std::erase_if(points,
                [&](double x) { return std::min(x, band.period - x) < 1e-14 * band.period; });
  points.insert(points.end(), {0, band.period});
  std::ranges::sort(points);
  points.erase(std::unique(points.begin(), points.end()), points.end());
  if (band.is_line) points.insert(std::ranges::find(points, band.from), band.from);
  return points;
}

Band centred(const FibreFamily& family) {
  return {(family.period - family.width) / 2, (family.period + family.width) / 2, family.period,
          family.width == 0};
}

double smallest_feature(const std::array<Band, 2>& bands) {
  double smallest = infinity;
  for (const Band& band : bands) {
    for (const double size : {band.to - band.from, band.period - (band.to - band.from)}) {
      if (size > 0) smallest = std::min(smallest, size);
    }
  }
  return smallest;
}

double conductivity(const MembraneCell& cell, Sheet::Material material) {
  return std::array{1.0, cell.along, cell.across}.at(static_cast<std::size_t>(material));
}

/// `inside` tells for each axis whether the rectangle lies within that axis's band.
Sheet::Rectangle rectangle_of(const MembraneCell& cell, std::array<bool, 2> inside,
                              std::array<double, 2> size) {
  const bool in_row = inside[1] && (inside[0] || !cell.stagger);
  const bool in_column = inside[0] && cell.cross;
  if (size[1] == 0) {
    return {{size[0] == 0 ? infinity : (in_row ? cell.fibres.stiffness / size[0] : 0), infinity},
            in_row};
  }
  if (size[0] == 0) return {{infinity, cell.cross->stiffness / size[1]}, true};
  using enum Sheet::Material;
  const std::array material{in_row ? along : (in_column ? across : matrix),
                            in_column ? along : (in_row ? across : matrix)};
  return {{conductivity(cell, material[0]) * size[1] / size[0],
           conductivity(cell, material[1]) * size[0] / size[1]},
          in_row || in_column,
          material};
}

}  // namespace

Sheet Sheet::dual() const {
  Sheet result = *this;
  for (Rectangle& rectangle : result.rectangles) {
    rectangle.conductance = {1 / rectangle.conductance[1], 1 / rectangle.conductance[0]};
    std::swap(rectangle.material[0], rectangle.material[1]);
  }
  return result;
}

Sheet Sheet::without_slivers(double share) const {
  constexpr double least_anisotropy = 1e8;  // An aspect ratio of 1e4.
  Sheet result = *this;
  for (int axis = 0; axis < 2; ++axis) {
    for (int line = 0; line < count(1 - axis); ++line) {
      const auto index = [&](int step) {
        return axis == 0 ? step + line * count(0) : line + step * count(0);
      };
      double resistance = 0;
      for (int step = 0; step < count(axis); ++step)
        resistance += 1 / rectangles[index(step)].conductance[axis];
      resistance =
          std::min(resistance, period(axis) / (lines[1 - axis][line + 1] - lines[1 - axis][line]));
      for (int step = 0; step < count(axis); ++step) {
        const int row = axis == 0 ? line : step;
        const auto& conductance = rectangles[index(step)].conductance;
        const bool on_seam = !seam.empty() && (row == 0 || row + 1 == count(1));
        if (!on_seam && conductance[axis] > least_anisotropy * conductance[1 - axis] &&
            1 / conductance[axis] < share * resistance) {
          result.rectangles[index(step)].conductance[axis] = infinity;
        }
      }
    }
  }
  return result;
}

Sheet make_sheet(const MembraneCell& cell, int layers) {
  std::array bands{Band{0, cell.fibres.period, cell.fibres.period, false}, centred(cell.fibres)};
  if (cell.cross) bands[0] = centred(*cell.cross);
  if (cell.stagger) {
    bands[0] = centred({cell.stagger->length, cell.stagger->length + cell.stagger->end_gap});
  }
  const bool has_ends = cell.stagger && cell.stagger->end_gap > 0;
  const bool is_graded = layers >= 0 && (cell.cross || has_ends);
  const double finest = is_graded ? smallest_feature(bands) * std::pow(growth, -layers) : infinity;

  Sheet sheet{{graded_lines(bands[0], finest), graded_lines(bands[1], finest)}, {}};
  // A smaller offset changes k by less than round-off.
  if (has_ends && std::min(cell.stagger->offset, 1 - cell.stagger->offset) > 1e-14) {
    sheet.shift = cell.stagger->offset * bands[0].period;
    add_seam(sheet, cell);
  }
  for (int j = 0; j < sheet.count(1); ++j) {
    for (int i = 0; i < sheet.count(0); ++i) {
      std::array<bool, 2> inside{};
      std::array<double, 2> size{};
      for (int axis = 0; axis < 2; ++axis) {
        const double* line = &sheet.lines[axis][axis == 0 ? i : j];
        const double middle = (line[0] + line[1]) / 2;
        inside[axis] = middle >= bands[axis].from && middle <= bands[axis].to;
        size[axis] = line[1] - line[0];
      }
      sheet.rectangles.push_back(rectangle_of(cell, inside, size));
    }
  }
  return sheet;
}

}  // namespace fem
