#include "homogenization/problem/membrane.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string>

namespace homogenization {
namespace {

using Pattern = Membrane::Pattern;

/// Of the period. A finer feature's size is lost in the rounding of its coordinates.
constexpr double finest_feature = 1e-10;

const std::vector<std::string>& pattern_names() {
  static const std::vector<std::string> names{"strips", "grid", "staggered"};
  return names;
}

Pattern pattern_of(const Settings& settings) {
  return static_cast<Pattern>(settings.choice("membrane", pattern_names()));
}

/// `name` is the parameter to blame.
void check_fits(const Settings& settings, std::string_view name, double width, double period) {
  if (width > period) {
    throw ImpossibleCell(
        settings.error(name, fmt::format("must be at most the period, {}", period)));
  }
  const double smallest = std::min(width, period - width);
  if (smallest > 0 && smallest < finest_feature * period) {
    throw ImpossibleCell(
        settings.error(name, fmt::format("leaves a strip of {:.3g}, under the limit of {} of the "
                                         "period {} (for line fibres give --width 0)",
                                         smallest, finest_feature, period)));
  }
}

void check_contrast(const Settings& settings, std::string_view name, double unit) {
  const double value = settings.number(name).value_or(0);
  if (value == 0 || std::isinf(value) || (value / unit >= 1e-100 && value / unit <= 1e100)) return;
  throw settings.error(name, "must be 0, inf, or within a factor of 1e100 of the matrix's");
}

void refuse(const Settings& settings, std::string_view name, std::string_view reason) {
  if (settings.has(name)) throw settings.error(name, reason);
}

void resolve_conductivities(const Settings& settings, Membrane& membrane) {
  const double matrix = settings.required_number("matrix");
  Membrane::Family& fibres = membrane.fibres;
  if (fibres.width == 0) {
    for (const auto* name : {"inclusion", "across"}) {
      refuse(settings, name, "a fibre of width 0 has no conductivity; give only its --stiffness");
    }
    fibres.stiffness = settings.required_number("stiffness");
    membrane.along = membrane.across = matrix;
  } else {
    if (settings.has("inclusion"))
      refuse(settings, "stiffness", "give it or --inclusion, not both");
    const auto stiffness = settings.number("stiffness");
    membrane.along = stiffness ? *stiffness / fibres.width : settings.required_number("inclusion");
    membrane.across = settings.number("across").value_or(membrane.along);
    fibres.stiffness = stiffness.value_or(membrane.along * fibres.width);
  }
  for (const auto* name : {"inclusion", "across"}) check_contrast(settings, name, matrix);
  for (const auto* name : {"stiffness", "cross_stiffness"}) {
    check_contrast(settings, name, matrix * fibres.period);
  }
}

Membrane::Family resolve_cross(const Settings& settings, const Membrane& membrane) {
  const Membrane::Family& fibres = membrane.fibres;
  Membrane::Family cross{settings.number("cross_width").value_or(fibres.width),
                         settings.number("cross_period").value_or(fibres.period), 0};
  if (settings.has("cross_width") || cross.width <= cross.period) {
    check_fits(settings, settings.has("cross_width") ? "cross_width" : "width", cross.width,
               cross.period);
  } else {
    throw ImpossibleCell(
        settings.error("cross_period", fmt::format("must be at least the width, {}", cross.width)));
  }
  if ((cross.width == 0) != (fibres.width == 0)) {
    throw ImpossibleCell(
        settings.error("cross_width", "must be 0 exactly if --width is; one family is `strips`"));
  }
  if (cross.width > 0) refuse(settings, "cross_stiffness", "is for line fibres (--width 0)");
  cross.stiffness = cross.width > 0 ? membrane.along * cross.width
                                    : settings.number("cross_stiffness").value_or(fibres.stiffness);
  return cross;
}

void resolve_stagger(const Settings& settings, Membrane& membrane) {
  membrane.length = settings.required_number("length");
  membrane.end_gap = settings.required_number("end_gap");
  membrane.offset = settings.required_number("offset");
  check_fits(settings, membrane.end_gap < membrane.length ? "end_gap" : "length",
             std::min(membrane.end_gap, membrane.length), membrane.length + membrane.end_gap);
  if (membrane.end_gap > 0 && membrane.fibres.width == membrane.fibres.period) {
    throw ImpossibleCell(
        settings.error("width", "must be below the period, so that the rows do not touch"));
  }
}

}  // namespace

std::vector<std::string_view> membrane_parameters(const Settings& settings) {
  std::vector<std::string_view> names{"membrane",  "width",  "period",   "matrix",
                                      "inclusion", "across", "stiffness"};
  const Pattern pattern = pattern_of(settings);
  if (pattern == Pattern::strips) names.emplace_back("wavenumber");
  if (pattern == Pattern::grid)
    names.insert(names.end(), {"cross_width", "cross_period", "cross_stiffness"});
  if (pattern == Pattern::staggered) names.insert(names.end(), {"length", "end_gap", "offset"});
  return names;
}

Membrane resolve_membrane(const Settings& settings) {
  Membrane membrane{
      .pattern = pattern_of(settings),
      .fibres = {settings.required_number("width"), settings.number("period").value_or(1), 0},
      .wavenumber = settings.number("wavenumber")};
  check_fits(settings, "width", membrane.fibres.width, membrane.fibres.period);
  resolve_conductivities(settings, membrane);
  if (membrane.pattern == Pattern::grid) membrane.cross = resolve_cross(settings, membrane);
  if (membrane.pattern == Pattern::staggered) resolve_stagger(settings, membrane);
  return membrane;
}

Record describe(const Membrane& membrane, double matrix) {
  const bool has_lines = membrane.fibres.width == 0;
  Record record{{"membrane", pattern_names().at(static_cast<std::size_t>(membrane.pattern))},
                {"width", membrane.fibres.width},
                {"period", membrane.fibres.period}};
  const auto add = [&](const Record& more) {
    record.insert(record.end(), more.begin(), more.end());
  };
  if (membrane.pattern == Pattern::grid) {
    add({{"cross_width", membrane.cross.width}, {"cross_period", membrane.cross.period}});
    if (has_lines) add({{"cross_stiffness", membrane.cross.stiffness}});
  }
  if (membrane.pattern == Pattern::staggered) {
    add({{"length", membrane.length}, {"end_gap", membrane.end_gap}, {"offset", membrane.offset}});
  }
  add({{"matrix", matrix}});
  if (!has_lines) add({{"inclusion", membrane.along}, {"across", membrane.across}});
  add({{"stiffness", membrane.fibres.stiffness}});
  if (membrane.wavenumber) add({{"wavenumber", *membrane.wavenumber}});
  return record;
}

}  // namespace homogenization
