#include "homogenization/methods/lattice/lattice_bounds.hpp"
#include "homogenization/methods/lattice/lattice_expansion.hpp"
#include "homogenization/methods/lattice/lattice_fem.hpp"
#include "homogenization/methods/lattice/lattice_formulas.hpp"
#include "homogenization/methods/lattice/lattice_multipole.hpp"
#include "homogenization/methods/membrane/membrane_fem.hpp"
#include "homogenization/methods/membrane/membrane_formulas.hpp"
#include "homogenization/methods/method.hpp"
#include "homogenization/methods/requirements.hpp"
#include "homogenization/methods/sample/sample_methods.hpp"

namespace homogenization {
namespace {

/// The entry of a method that builds one asymptotics::Formula.
template <FormulaBuilder Build>
Method formula(std::string_view name, std::string_view summary,
               std::vector<Requirement> requirements, Method::Orders orders = {}) {
  return {name,
          summary,
          std::move(requirements),
          [](const Problem& problem) { return evaluate_formula(Build, problem); },
          [](const Problem& problem) { return expand_formula(Build(problem), problem); },
          orders};
}

std::vector<Method> lattice_methods() {
  return {
      {"fem",
       "finite elements, with bounds on k",
       {},
       lattice_fem,
       nullptr,
       {},
       write_lattice_field,
       lattice_fem_contrasts},
      {"multipole", "Rayleigh's method, to the tolerance", {}, lattice_multipole},
      formula<build_series>("series", "the low-concentration series (order 120)", {}, {0, 400}),
      formula<build_pade>("pade", "a Pade approximant of that series (order 60)", {}, {0, 100}),
      formula<build_sangani_acrivos>("sangani-acrivos", "the six-constant form of that series",
                                     {spheres, perfect_conductors}),
      {"contact",
       "the near-contact law",
       {perfect_interface, high_contrast},
       lattice_contact,
       expand_contact},
      formula<build_aef>("aef", "series and contact law bridged, to 1e-7 (order 200)",
                         {perfect_conductors}, {0, 400}),
      formula<build_aef_classic>("aef-classic",
                                 "Andrianov and Topol's bridge (order m = 19, n = 2)",
                                 {spheres, perfect_conductors}, {0, 400}),
      formula<build_two_point_pade>("two-point-pade", "a rational bridge to contact (order 40)",
                                    {perfect_conductors}, {0, 100}),
      formula<build_maxwell>("maxwell", "Maxwell's estimate; Hasselman-Johnson with a resistance",
                             {}),
      {"bruggeman", "the self-consistent estimate for random mixtures", {}, lattice_bruggeman},
      {"wiener", "bounds for any geometry", {perfect_interface}, lattice_wiener},
      {"hashin-shtrikman",
       "bounds for any isotropic geometry",
       {perfect_interface},
       lattice_hashin_shtrikman},
      {"pade-bounds",
       "nested bounds for this lattice (order: from the tolerance)",
       {perfect_interface},
       lattice_pade_bounds,
       nullptr,
       {1, 200}},
  };
}

std::vector<Method> membrane_methods() {
  return {
      {"fem",
       "finite elements, with bounds on the tensor",
       {},
       membrane_fem,
       nullptr,
       {},
       write_membrane_field,
       membrane_fem_contrasts},
      {"laminate", "the arithmetic and harmonic means of strips", {strips}, membrane_laminate},
      {"closed-form", "the exact K(q) of strips", {strips, wave}, membrane_closed_form},
      {"line-fibre",
       "the limit of width 0 at the same stiffness",
       {endless_fibres},
       membrane_line_fibre},
      {"finite-width",
       "that limit with corrections in the width (order 1)",
       {strips, regular_fibres},
       membrane_finite_width,
       nullptr,
       {0, 20}},
      {"long-wave",
       "the series of K in q^2 (order 2)",
       {strips, wave, regular_fibres},
       membrane_long_wave,
       nullptr,
       {0, 20}},
      {"short-wave",
       "the limit of K for large q",
       {strips, wave, positive_wavenumber, regular_fibres},
       membrane_short_wave},
      {"two-point-pade",
       "a rational bridge between those two (order 6)",
       {strips, wave},
       membrane_bridge,
       nullptr,
       {2, 12}},
      {"thin-fibre", "a grid without the effect of its crossings", {grid}, membrane_thin_fibre},
      {"shear-lag",
       "staggered fibres that exchange heat across the matrix",
       {staggered, conducting_fibres},
       membrane_shear_lag},
  };
}

std::vector<Method> sample_methods() {
  return {{"fem",
           "finite elements on the given grid (order: a mesh's own)",
           {},
           sample_fem,
           nullptr,
           {1, 3},
           write_sample_field},
          {"wiener", "bounds from the fractions", {}, sample_wiener},
          {"hashin-shtrikman",
           "closer bounds on k, for isotropic phases",
           {isotropic_phases, periodic},
           sample_hashin_shtrikman},
          {"maxwell",
           "Maxwell's estimate, with the largest phase as the matrix",
           {isotropic_phases},
           sample_maxwell},
          {"bruggeman", "the self-consistent estimate", {isotropic_phases}, sample_bruggeman}};
}

}  // namespace

std::span<const Method> methods(CellKind kind) {
  static const std::array tables{lattice_methods(), membrane_methods(), sample_methods()};
  return tables.at(static_cast<std::size_t>(kind));
}

}  // namespace homogenization
