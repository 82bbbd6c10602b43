#include <array>
#include <boost/math/quadrature/tanh_sinh.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <boost/numeric/odeint/integrate/integrate_adaptive.hpp>
#include <boost/numeric/odeint/stepper/generation.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_fehlberg78.hpp>
#include <cmath>

#include "examples/support/example.hpp"

namespace examples {

double root(const Function& f, double from, double to) {
  std::uintmax_t steps = 200;
  const auto [low, high] = boost::math::tools::toms748_solve(
      f, from, to, boost::math::tools::eps_tolerance<double>(48), steps);
  return (low + high) / 2;
}

double integral(const Function& f, double from, double to) {
  return boost::math::quadrature::tanh_sinh<double>().integrate([&](double x) { return f(x); },
                                                                from, to, 1e-11);
}

State advance(const Acceleration& acceleration, State state, double to) {
  namespace odeint = boost::numeric::odeint;
  using Pair = std::array<double, 2>;
  Pair y{state.y, state.slope};
  const auto system = [&](const Pair& at, Pair& rate, double t) {
    rate = {at[1], acceleration({t, at[0], at[1]})};
  };
  odeint::integrate_adaptive(
      odeint::make_controlled<odeint::runge_kutta_fehlberg78<Pair>>(1e-13, 1e-13), system, y,
      state.t, to, 1e-4);
  return {to, y[0], y[1]};
}

State next_zero(const Acceleration& acceleration, State state) {
  constexpr double step = 0.01;
  state = advance(acceleration, state, state.t + step);
  while (advance(acceleration, state, state.t + step).y * state.y > 0)
    state = advance(acceleration, state, state.t + step);
  const double t = root([&](double end) { return advance(acceleration, state, end).y; }, state.t,
                        state.t + step);
  return advance(acceleration, state, t);
}

double ground_state(double power) {
  // By there the solution has fallen by about exp(-20).
  const double wall = std::pow(20 * (1 + power / 2), 1 / (1 + power / 2));
  const auto at_wall = [&](double energy) {
    return advance([&](const State& s) { return (std::pow(s.t, power) - energy) * s.y; }, {0, 1, 0},
                   wall)
        .y;
  };
  return root(at_wall, 0.5, 2.5);
}

}  // namespace examples
