#include "homogenization/problem/lattice_geometry.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <boost/math/constants/constants.hpp>
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <cmath>
#include <vector>

#include "homogenization/input/number.hpp"

namespace homogenization {
namespace {

// Near contact, k depends on 1 - c / c_max, whose digits lie beyond those of a double.
using Wide = boost::multiprecision::cpp_bin_float_quad;

/// Within this of 0, a gap derived from other numbers is their rounding, and means touching.
constexpr double touching = 4e-16;

/// Radius, period and fraction may all be given if they agree this well.
constexpr double agreement = 1e-9;

struct Shape {
  int dimension;
  Wide max_fraction;
  Wide spacing;  // Between neighbours, over the period.
};

const Shape& shape_of(Lattice lattice) {
  static const Wide pi = boost::math::constants::pi<Wide>();
  static const Wide root2 = sqrt(Wide(2));
  static const Wide root3 = sqrt(Wide(3));
  static const std::array<Shape, 5> shapes{{{3, pi / 6, 1},
                                            {3, root3 * pi / 8, root3 / 2},
                                            {3, root2 * pi / 6, root2 / 2},
                                            {2, pi / 4, 1},
                                            {2, pi / (2 * root3), 1}}};
  return shapes.at(static_cast<std::size_t>(lattice));
}

const std::vector<std::string>& lattice_names() {
  static const std::vector<std::string> names{"sc", "bcc", "fcc", "square", "hexagonal"};
  return names;
}

/// The shortest decimal that gives this double, which is the number that the user wrote.
Wide as_written(double value) { return Wide(fmt::format("{}", value)); }

/// The diameter over the neighbours' distance, and 1 minus that, each with its own digits.
struct Size {
  double diameter;
  double gap;
};

Size snapped(Size size) { return std::abs(size.gap) < touching ? Size{1, 0} : size; }

Size size_from_fraction(const Settings& settings, Lattice lattice) {
  if (is_rounded_max_fraction(settings.required_number("fraction"), lattice)) return {1, 0};
  const Shape& shape = shape_of(lattice);
  const Wide ratio = as_written(settings.required_number("fraction")) / shape.max_fraction;
  const Size size =
      snapped({std::pow(static_cast<double>(ratio), 1.0 / shape.dimension),
               -std::expm1(std::log1p(static_cast<double>(ratio - 1)) / shape.dimension)});
  if (size.gap >= 0) return size.diameter < 0.5 ? Size{size.diameter, 1 - size.diameter} : size;
  throw ImpossibleCell(settings.error(
      "fraction", fmt::format("the inclusions overlap; {} allows at most c_max = {} (for "
                              "touching inclusions, give gap 0)",
                              name_of(lattice), max_fraction(lattice))));
}

Size size_from_lengths(const Settings& settings, Lattice lattice, double radius, double period) {
  const Wide largest = shape_of(lattice).spacing * as_written(period) / 2;
  const Wide diameter = as_written(radius) / largest;
  const Size size = snapped({static_cast<double>(diameter), static_cast<double>(1 - diameter)});
  if (size.gap >= 0) return size;
  throw ImpossibleCell(settings.error(
      "radius",
      fmt::format("the inclusions overlap; {} with period {} allows a radius of at most "
                  "{}, where the fraction is c_max = {}",
                  name_of(lattice), period, static_cast<double>(largest), max_fraction(lattice))));
}

/// `name` is "fraction" or "gap".
void check_agreement(const Settings& settings, std::string_view name, Size size, double diameter) {
  if (std::abs(diameter - size.diameter) <= agreement * size.diameter) return;
  const std::string lengths =
      settings.has("period")
          ? fmt::format("{} and {}", settings.describe("radius"), settings.describe("period"))
          : settings.describe("radius");
  throw ImpossibleCell(
      settings.error(name, fmt::format("contradicts {}; give at most two of fraction (or gap), "
                                       "radius and period",
                                       lengths)));
}

}  // namespace

int LatticeGeometry::dimension() const { return shape_of(lattice).dimension; }

double LatticeGeometry::neighbour_distance() const {
  return static_cast<double>(shape_of(lattice).spacing) * period;
}

const std::string& name_of(Lattice lattice) {
  return lattice_names().at(static_cast<std::size_t>(lattice));
}

double max_fraction(Lattice lattice) { return static_cast<double>(shape_of(lattice).max_fraction); }

bool is_rounded_max_fraction(double fraction, Lattice lattice) {
  for (int digits = 4; digits < 16 && fraction > max_fraction(lattice); ++digits) {
    if (parse_number(fmt::format("{:.{}f}", max_fraction(lattice), digits)) == fraction)
      return true;
  }
  return false;
}

LatticeGeometry resolve_lattice(const Settings& settings) {
  const auto lattice = static_cast<Lattice>(settings.choice("lattice", lattice_names()));
  const auto fraction = settings.number("fraction");
  const auto gap = settings.number("gap");
  const auto radius = settings.number("radius");
  const auto period = settings.number("period");
  if (fraction && gap) {
    throw settings.error(
        "gap", fmt::format("contradicts {}; give one of the two", settings.describe("fraction")));
  }
  if (!fraction && !gap && !radius) {
    throw InputError(
        "the inclusions' size is missing: give --fraction, --gap or --radius (in a case file "
        "cell.fraction, cell.gap or cell.radius)");
  }
  const Size size = gap        ? Size{1 - *gap, *gap}
                    : fraction ? size_from_fraction(settings, lattice)
                               : size_from_lengths(settings, lattice, *radius, period.value_or(1));

  const Shape& shape = shape_of(lattice);
  const double radius_over_period = size.diameter * static_cast<double>(shape.spacing) / 2;
  LatticeGeometry cell{
      lattice, fraction.value_or(max_fraction(lattice) * std::pow(size.diameter, shape.dimension)),
      size.gap, radius.value_or(radius_over_period * period.value_or(1)), period.value_or(1)};
  cell.fraction = std::min(cell.fraction, max_fraction(lattice));
  if (radius && (fraction || gap)) {
    if (!period && *radius > 0) {
      cell.period = *radius / radius_over_period;
    } else {
      check_agreement(settings, gap ? "gap" : "fraction", size,
                      2 * *radius / cell.neighbour_distance());
    }
  }
  return cell;
}

}  // namespace homogenization
