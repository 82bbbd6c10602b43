#include "asymptotics/summation/domb_sykes.hpp"

#include <Eigen/QR>
#include <cmath>
#include <numbers>
#include <numeric>
#include <optional>
#include <stdexcept>

namespace asymptotics {
namespace {

using Method = Singularity::Method;
using Points = std::vector<std::array<double, 2>>;

/// The terms c_(first + stride i), which hold all that are not zero after the first few.
struct Terms {
  std::vector<long double> values;
  std::size_t first = 0;
  std::size_t stride = 0;

  [[nodiscard]] double power(std::size_t i) const {
    return static_cast<double>(first + stride * i);
  }
};

Terms nonzero_terms(const Coefficients<long double>& series) {
  Terms terms;
  std::size_t last = 0;
  for (std::size_t n = series.size() / 4; n < series.size(); ++n) {
    if (series[n] == 0) continue;
    if (last > 0) terms.stride = std::gcd(terms.stride, n - last);
    last = n;
  }
  if (terms.stride == 0 || last + 3 * terms.stride < series.size()) return {};  // A polynomial.
  terms.first = last % terms.stride;
  for (std::size_t n = terms.first; n <= last; n += terms.stride) terms.values.push_back(series[n]);
  return terms;
}

struct Fit {
  Eigen::VectorXd coefficients;
  double scatter;
};

template <typename Row>
Fit least_squares(const Points& points, Eigen::Index size, const Row& row) {
  Eigen::MatrixXd matrix(points.size(), size);
  Eigen::VectorXd values(points.size());
  for (Eigen::Index i = 0; i < values.size(); ++i) {
    matrix.row(i) = row(points[i][0]).head(size);
    values[i] = points[i][1];
  }
  const Eigen::VectorXd fit = matrix.colPivHouseholderQr().solve(values);
  return {fit, (matrix * fit - values).lpNorm<Eigen::Infinity>()};
}

Points last_half(const Points& points) {
  return {points.end() -
              std::min(std::ssize(points), std::max<std::ptrdiff_t>(4, std::ssize(points) / 2)),
          points.end()};
}

/// From ratios that lie on a smooth curve in 1 / n.
std::optional<Singularity> extrapolate(Method method, const Points& ratios, double stride,
                                       double angle) {
  const Points last = last_half(ratios);
  if (last.size() < 3 ||
      !std::ranges::all_of(last, [](const auto& p) { return std::isnormal(p[1]) && p[1] > 0; })) {
    return std::nullopt;
  }
  const Fit fit = least_squares(last, last.size() > 4 ? 3 : 2, [](double t) {
    return Eigen::VectorXd{{1, t, t * t}};
  });
  const double limit = fit.coefficients[0];
  const auto& before = last[last.size() - 2];
  const double growth =
      std::log(last.back()[1] / before[1]) / std::log(before[0] / last.back()[0]) / stride;
  const bool rises = std::ranges::is_sorted(last, {}, [](const auto& p) { return p[1]; });
  const bool falls =
      std::ranges::is_sorted(last, std::greater(), [](const auto& p) { return p[1]; });
  if (falls && growth < -0.3 && limit < 0.15 * last.back()[1])
    return Singularity{Method::entire, HUGE_VAL, NAN, NAN, NAN, ratios};
  const double earlier_growth =
      std::log(last[1][1] / last[0][1]) / std::log(last[0][0] / last[1][0]) / stride;
  if (rises && growth > 0.4 && growth > 0.75 * earlier_growth)
    return Singularity{Method::divergent, 0, angle, NAN, NAN, ratios};
  if (!(limit > 0 && fit.scatter < 0.02 * limit * last.back()[0])) return std::nullopt;
  return Singularity{method, std::pow(limit, -1 / stride),
                     angle,  -fit.coefficients[1] / limit / stride - 1,
                     NAN,    ratios};
}

/// ln |c_n| = a + b n + g ln n over the last three quarters.
Singularity fit_envelope(const Terms& terms, const Points& ratios) {
  const auto basis = [](double n) { return Eigen::VectorXd{{1, n, std::log(n)}}; };
  const std::size_t first = terms.values.size() / 4 + 1;
  Points sizes;
  for (std::size_t i = first; i < terms.values.size(); ++i) {
    const long double size = std::abs(terms.values[i]);
    if (size > 0) sizes.push_back({terms.power(i), static_cast<double>(std::log(size))});
  }
  const Eigen::Index size = sizes.size() > 8 ? 3 : 2;
  Eigen::VectorXd fit = least_squares(sizes, size, basis).coefficients;

  // The direction is that in which the terms add up, if they do in one.
  const auto relative = [&](std::size_t i, int sign) {
    const long double model =
        std::exp(static_cast<long double>(basis(terms.power(i)).head(size).dot(fit)));
    return static_cast<double>((i % 2 == 0 ? 1 : sign) * terms.values[i] / model);
  };
  for (const int sign : {1, -1}) {
    double sum = 0;
    double total = 0;
    for (std::size_t i = first; i < terms.values.size(); ++i) {
      sum += relative(i, sign);
      total += std::abs(relative(i, sign));
    }
    if (std::abs(sum) < 0.8 * total) continue;
    // Weaker singularities make the terms wobble. That biases their logarithms, but averages out
    // of the terms themselves under a smooth window; so fit those, by Gauss and Newton's steps.
    for (int step = 0; step < 30; ++step) {
      const auto window = [&](double n) {
        const double length = terms.power(terms.values.size()) - terms.power(first - 1);
        return std::sin(std::numbers::pi * (n - terms.power(first - 1)) / length);
      };
      Points misfits;
      for (std::size_t i = first; i < terms.values.size(); ++i) {
        const double misfit = std::copysign(1, sum) * relative(i, sign) - 1;
        misfits.push_back({terms.power(i), window(terms.power(i)) * misfit / 2});
      }
      fit += least_squares(misfits, size, [&](double n) -> Eigen::VectorXd {
               return window(n) * basis(n);
             }).coefficients;
    }
    const double angle = sign > 0 ? 0 : std::numbers::pi / static_cast<double>(terms.stride);
    return {Method::envelope, std::exp(-fit[1]), angle, NAN, NAN, ratios};
  }
  return {Method::envelope, std::exp(-fit[1]), NAN, NAN, NAN, ratios};
}

Singularity estimate(const Coefficients<long double>& series) {
  const Terms terms = nonzero_terms(series);
  if (terms.values.empty()) return {Method::entire, HUGE_VAL, NAN, NAN, NAN, {}};
  const std::vector<long double>& c = terms.values;
  const auto stride = static_cast<double>(terms.stride);
  const bool alternates = (c.back() > 0) != (c[c.size() - 2] > 0);

  Points ratios;
  Points pairs;
  Points cosines;
  for (std::size_t i = 1; i < c.size(); ++i) {
    ratios.push_back(
        {1 / terms.power(i), static_cast<double>((alternates ? -1 : 1) * c[i] / c[i - 1])});
    if (i < 2 || i + 1 == c.size()) continue;
    const long double b =
        std::sqrt((c[i + 1] * c[i - 1] - c[i] * c[i]) / (c[i] * c[i - 2] - c[i - 1] * c[i - 1]));
    pairs.push_back({1 / terms.power(i), static_cast<double>(b)});
    // From whichever of two neighbours is the larger, since either may pass through zero.
    const std::size_t j = std::abs(c[i]) > b * std::abs(c[i - 1]) ? i : i - 1;
    cosines.push_back(
        {1 / terms.power(i), static_cast<double>((c[j - 1] * b + c[j + 1] / b) / (2 * c[j]))});
  }
  if (auto found =
          extrapolate(Method::ratios, ratios, stride, alternates ? std::numbers::pi / stride : 0))
    return *found;
  const double angle =
      cosines.empty() ? NAN : std::acos(std::clamp(cosines.back()[1], -1.0, 1.0)) / stride;
  if (auto found = extrapolate(Method::conjugate_pair, pairs, stride, angle)) return *found;
  for (auto& point : ratios) point[1] = std::abs(point[1]);
  return fit_envelope(terms, ratios);
}

}  // namespace

Singularity nearest_singularity(const Coefficients<long double>& series) {
  if (series.size() < 6) throw std::invalid_argument("an analysis needs at least 6 coefficients");
  Singularity result = estimate(series);
  result.ratio_limit = std::pow(result.radius, -static_cast<double>(nonzero_terms(series).stride));
  if (std::isnormal(result.radius) && series.size() > 7) {
    const Singularity fewer = estimate({series.begin(), series.end() - std::ssize(series) / 5});
    if (std::isnormal(fewer.radius)) result.radius_change = std::abs(result.radius - fewer.radius);
  }
  return result;
}

}  // namespace asymptotics
