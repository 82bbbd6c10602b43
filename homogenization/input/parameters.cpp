#include "homogenization/input/parameters.hpp"

#include <algorithm>
#include <stdexcept>
#include <vector>

namespace homogenization {
namespace {

using Kind = Parameter::Kind;

constexpr double largest = std::numeric_limits<double>::max();
// Wide enough for any units, and narrow enough that products of inputs stay finite.
constexpr Range any_scale{1e-100, 1e100};
constexpr Range length{0, any_scale.most};
constexpr std::string_view positive = "a positive number (from 1e-100 to 1e100)";

}  // namespace

std::string Parameter::option() const {
  std::string text = "--" + std::string(name);
  std::ranges::replace(text, '_', '-');
  return text;
}

std::span<const Parameter> parameters() {
  static const std::vector<Parameter> table{
      {"lattice", "cell.lattice", Kind::word, "one of sc, bcc, fcc, square, hexagonal",
       "Spheres on sc, bcc or fcc, or parallel fibres on square or hexagonal"},
      {"fraction",
       "cell.fraction",
       Kind::proportion,
       "a number from 0 to c_max, below 1",
       "Volume fraction c of the inclusions",
       {0, 1}},
      {"gap",
       "cell.gap",
       Kind::proportion,
       "a number from 0 (touching) to 1 (no inclusions)",
       "Gap between neighbours over their centres' distance; instead of the fraction",
       {0, 1}},
      {"radius", "cell.radius", Kind::number, "a length from 0 to 1e100",
       "Radius of a sphere or fibre", length},
      {"period", "cell.period", Kind::number, positive,
       "Edge of the cube, or spacing of the fibres; 1 unless the radius and fraction fix it",
       any_scale},
      {"membrane", "cell.membrane", Kind::word, "one of strips, grid, staggered",
       "A sheet with fibres along x: strips, a grid, or staggered short fibres"},
      {"width", "cell.width", Kind::number, "a length from 0 to the period",
       "Width of a membrane's fibres; 0 for line fibres", length},
      {"cross_width", "cell.cross_width", Kind::number, "a length from 0 to the cross period",
       "Width of a grid's fibres along y (default: the width)", length},
      {"cross_period", "cell.cross_period", Kind::number, positive,
       "Spacing of a grid's fibres along y (default: the period)", any_scale},
      {"length", "cell.length", Kind::number, positive, "Length of staggered fibres", any_scale},
      {"end_gap", "cell.end_gap", Kind::number, "a length from 0 to 1e100",
       "Gap between the ends of staggered fibres in a row", length},
      {"offset",
       "cell.offset",
       Kind::proportion,
       "a number from 0 to 1",
       "Shift of each staggered row against the one below, over length + end gap",
       {0, 1},
       "0.5"},
      {"matrix", "matrix.conductivity", Kind::number, positive, "Conductivity of the matrix",
       any_scale, "1"},
      {"inclusion", "inclusion.conductivity", Kind::number, "a number from 0 to inf",
       "Conductivity of the inclusions or fibres; may be 0 or inf"},
      {"across", "inclusion.across", Kind::number, "a number from 0 to inf",
       "Conductivity of a membrane's fibre across itself (default: as along it)"},
      {"stiffness", "inclusion.stiffness", Kind::number, "a number from 0 to inf",
       "Conductivity times width of a membrane's fibre; needed at width 0"},
      {"cross_stiffness", "inclusion.cross_stiffness", Kind::number, "a number from 0 to inf",
       "That of a grid's line fibres along y (default: the stiffness)"},
      {"resistance",
       "interface.resistance",
       Kind::number,
       "a finite number of at least 0",
       "Kapitza resistance: temperature jump over normal flux",
       {0, largest},
       "0"},
      {"wavenumber", "load.wavenumber", Kind::number, "a number from 0 to 1e100",
       "q of a load cos(qx) on strips; k is then the apparent conductivity K(q)", length},
      {"method",
       "solver.method",
       Kind::word,
       "one of the methods that --help lists",
       "How to compute k",
       {},
       "fem"},
      {"tolerance",
       "solver.tolerance",
       Kind::proportion,
       "a number above 0 and at most 0.5",
       "Relative error wanted in k",
       {std::numeric_limits<double>::min(), 0.5},
       "1e-6"},
      {"order",
       "solver.order",
       Kind::number,
       "a whole number from 0 to 400",
       "Highest power of the series that a formula uses; see the methods for defaults",
       {0, 400, true}},
      {"contact_terms",
       "solver.contact_terms",
       Kind::number,
       "1 or 2",
       "Terms of the contact law in aef-classic, its n (default 2)",
       {1, 2, true}},
      {"field", "output.field", Kind::path, "a file name that ends in .vtu",
       "Write temperature and flux over the whole cell to this file, for ParaView"},
      {"title", "title", Kind::text, "text", "A name for the case, repeated in the output"},
  };
  return table;
}

const Parameter& parameter(std::string_view name) {
  const auto table = parameters();
  const auto found = std::ranges::find(table, name, &Parameter::name);
  if (found == table.end()) throw std::logic_error("no parameter " + std::string(name));
  return *found;
}

}  // namespace homogenization
