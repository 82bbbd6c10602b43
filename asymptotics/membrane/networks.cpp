#include "asymptotics/membrane/networks.hpp"

#include <algorithm>
#include <boost/math/special_functions/sinc.hpp>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include "asymptotics/check_range.hpp"

namespace asymptotics {
namespace {

using std::numbers::pi;

void check(const Strips& rows, const ShortFibres& fibres) {
  check(rows);
  check_range("length", fibres.length, least_positive, largest_finite);
  check_range("end gap", fibres.end_gap, 0, largest_finite);
  check_range("offset", fibres.offset, 0, 1);
}

/// C of shear_lag, to about 1e-5.
double transfer(double stiffness, double conductance, const ShortFibres& fibres) {
  const double pitch = fibres.length + fibres.end_gap;
  const double offset = std::min(fibres.offset, 1 - fibres.offset);
  if (offset == 0) return 0;
  // Terms fall like 1 / n^2 once k_n^2 S exceeds G, and sin^2 has averaged out.
  const double slowest = std::max(pitch * std::sqrt(conductance / stiffness), 1 / offset);
  const auto count = static_cast<int>(std::min(1e6, 200 + 50 * slowest));
  double sum = 0;
  for (int n = 1; n <= count; ++n) {
    const double ramp = boost::math::sinc_pi(pi * n * fibres.end_gap / pitch);
    const double shear = 4 * conductance * std::pow(std::sin(pi * n * offset), 2);
    sum += 2 * ramp * ramp / (1 / stiffness + std::pow(2 * pi * n / pitch, 2) / shear);
  }
  const double last_ramp = 1 / (1 + 2 * std::pow(count * fibres.end_gap / pitch, 2) * pi * pi);
  return sum + last_ramp * conductance * pitch * pitch / (pi * pi * count);
}

}  // namespace

Diagonal thin_fibre_grid(const Strips& rows, const Strips& columns) {
  check(rows);
  check(columns);
  const auto along = [](const Strips& own, const Strips& crossing) {
    const double rest = 1 - own.width / own.period;
    return own.stiffness() / own.period + (rest == 0 ? 0 : rest * laminate_means(crossing).yy);
  };
  return {along(rows, columns), along(columns, rows)};
}

Diagonal grid_upper_bound(const Strips& rows, const Strips& columns) {
  const auto along = [](const Strips& own, const Strips& crossing) {
    const double open = laminate_means(own).xx;
    if (crossing.width == 0) return open;
    const double rest = 1 - own.width / own.period;
    const double crossed = own.stiffness() / own.period + (rest == 0 ? 0 : rest * crossing.across);
    const double share = crossing.width / crossing.period;
    return 1 / (share / crossed + (share == 1 ? 0 : (1 - share) / open));
  };
  return {along(rows, columns), along(columns, rows)};
}

double shear_lag_uncertainty(const Strips& rows, const ShortFibres& fibres) {
  check(rows, fibres);
  if (fibres.end_gap == 0) return 0;
  if (rows.across < 1) return HUGE_VAL;  // The end gaps then carry k_yy.
  const double pitch = fibres.length + fibres.end_gap;
  const double overlap = pitch * fibres.offset * (1 - fibres.offset);
  const double around = (1.5 + std::log1p(rows.period / fibres.end_gap)) * rows.period / overlap;
  return 0.7 * around + 3 * fibres.end_gap / overlap;
}

double shear_lag_doubt(const Strips& rows, const ShortFibres& fibres) {
  return shear_lag_uncertainty(rows, fibres);
}

Diagonal shear_lag(const Strips& rows, const ShortFibres& fibres) {
  check(rows, fibres);
  const double stiffness = rows.stiffness();
  if (stiffness < rows.width) throw std::invalid_argument("shear lag needs conducting fibres");
  if (fibres.end_gap == 0 || stiffness == 0) return laminate_means(rows);

  const double pitch = fibres.length + fibres.end_gap;
  const double inside = rows.width == 0 ? 0 : rows.width / (3 * rows.across);
  const double conductance = 1 / (rows.period - rows.width + inside);
  const double gap_resistance = fibres.end_gap * (1 / rows.width - 1 / stiffness);
  const double bypass = transfer(stiffness, conductance, fibres) + pitch / gap_resistance;

  Strips mean = rows;
  mean.across = (fibres.length * rows.across + fibres.end_gap) / pitch;
  return {1 - rows.width / rows.period + 1 / rows.period / (1 / stiffness + 1 / bypass),
          laminate_means(mean).yy};
}

}  // namespace asymptotics
