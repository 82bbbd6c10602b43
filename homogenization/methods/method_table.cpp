#include "homogenization/methods/lattice/lattice_bounds.hpp"
#include "homogenization/methods/lattice/lattice_expansion.hpp"
#include "homogenization/methods/lattice/lattice_fem.hpp"
#include "homogenization/methods/lattice/lattice_formulas.hpp"
#include "homogenization/methods/lattice/lattice_multipole.hpp"
#include "homogenization/methods/method.hpp"
#include "homogenization/methods/requirements.hpp"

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

}  // namespace

std::span<const Method> methods() {
  static const std::vector<Method> table{
      {"fem", "finite elements, with bounds on k", {}, lattice_fem},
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
  return table;
}

}  // namespace homogenization
