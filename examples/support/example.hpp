#pragma once

#include <functional>
#include <string>
#include <vector>

namespace examples {

using Series = std::vector<double>;
using Function = std::function<double(double)>;

/// An approximation beside an independent solution. The run fails if their relative difference
/// exceeds `limit`.
struct Comparison {
  std::string what;
  double approximation;
  double reference;
  double limit;
};

/// Each file registers itself by one constant of this type.
struct Example {
  Example(const char* file, std::vector<Comparison> (*run)());
};

/// The root of f between two points where its signs differ.
[[nodiscard]] double root(const Function& f, double from, double to);

/// Allows singular ends, and an infinite upper one.
[[nodiscard]] double integral(const Function& f, double from, double to);

/// A solution of y'' = acceleration(t, y, y').
struct State {
  double t;
  double y;
  double slope;
};
using Acceleration = std::function<double(const State&)>;

[[nodiscard]] State advance(const Acceleration& acceleration, State state, double to);

/// The first state after this one where y changes sign.
[[nodiscard]] State next_zero(const Acceleration& acceleration, State state);

/// The least E of -psi'' + |x|^power psi = E psi, by shooting.
[[nodiscard]] double ground_state(double power);

}  // namespace examples
