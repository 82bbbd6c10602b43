// A program that calls the library gets an exception for bad arguments, never a number.
#include <gmock/gmock.h>

#include <cmath>
#include <functional>

#include "asymptotics/lattice/aef.hpp"
#include "asymptotics/lattice/bounds.hpp"
#include "asymptotics/lattice/dilute_formulas.hpp"
#include "asymptotics/membrane/networks.hpp"
#include "asymptotics/mixture/mixture.hpp"

namespace asymptotics {
namespace {

TEST(Arguments, BadOnesAreNamed) {
  const Strips strips{0.1, 1, 5, 5};
  const std::vector<std::pair<const char*, std::function<void()>>> calls{
      {"fraction", [] { (void)wiener_bounds(30, 2); }},
      {"fraction", [] { (void)hashin_shtrikman_bounds(3, NAN, 2); }},
      {"dimension", [] { (void)hashin_shtrikman_bounds(0, 0.3, 2); }},
      {"moment",
       [] {
         (void)stieltjes_bounds({0.3, 1.5}, 2);
       }},
      {"fraction", [] { (void)bruggeman(3, -0.1, {2}); }},
      {"fraction", [] { (void)aef(Lattice::sc, 10)(from_fraction(Lattice::fcc, 0.5)); }},
      {"fraction", [] { (void)pade_bounds(Lattice::sc, {.fraction = 0.3}, 2, 5); }},
      {"sum", [] { (void)self_consistent(3, {}); }},
      {"sum",
       [] {
         (void)embedded_in(1, 3, {{0.3, 10}});
       }},
      {"conductivity",
       [] {
         (void)self_consistent(2, {{0.5, 1}, {0.5, -1}});
       }},
      {"width",
       [&] {
         (void)thin_fibre_grid({1, 1, 5, 5}, {2, 1, 5, 5});
       }},
      {"offset",
       [&] {
         (void)shear_lag(strips, {10, 1, 2});
       }},
      {"length",
       [&] {
         (void)shear_lag_uncertainty(strips, {0, 1, 0.5});
       }},
      {"wavenumber", [&] { (void)finite_width_series(strips, NAN, 2); }}};
  for (const auto& [name, call] : calls) {
    EXPECT_THAT(call, testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr(name)));
  }
}

TEST(Arguments, AnAbsentInsulatorChangesNoBound) {
  EXPECT_DOUBLE_EQ(embedded_in(0, 3, {{0.5, 1}, {0.5, 3}, {0, 0}}), 1.5);
}

}  // namespace
}  // namespace asymptotics
