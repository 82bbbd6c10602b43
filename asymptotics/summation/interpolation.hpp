#pragma once

#include <algorithm>
#include <boost/math/interpolators/barycentric_rational.hpp>
#include <stdexcept>
#include <utility>
#include <vector>

namespace asymptotics {

/// Floater and Hormann's (2007) barycentric rational function through the points (x, y), in any
/// order. It blends local polynomials of `degree` (0 gives Berrut's weights), and has no real pole.
/// @throws std::invalid_argument for a repeated x, or no more points than the degree.
template <typename Real>
[[nodiscard]] boost::math::barycentric_rational<Real> interpolate(
    std::vector<std::pair<Real, Real>> points, int degree) {
  if (degree < 0 || std::ssize(points) <= degree)
    throw std::invalid_argument("interpolation needs more points than its degree");
  std::sort(points.begin(), points.end());
  std::vector<Real> x;
  std::vector<Real> y;
  for (const auto& point : points) {
    if (!x.empty() && x.back() == point.first)
      throw std::invalid_argument("two points have the same x");
    x.push_back(point.first);
    y.push_back(point.second);
  }
  return {std::move(x), std::move(y), static_cast<std::size_t>(degree)};
}

}  // namespace asymptotics
