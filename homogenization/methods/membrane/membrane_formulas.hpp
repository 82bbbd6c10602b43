#pragma once

#include "homogenization/methods/result.hpp"
#include "homogenization/problem/problem.hpp"

// Each warns where its value may be off by more than 1%.
namespace homogenization {

[[nodiscard]] Result membrane_laminate(const Problem& problem);
[[nodiscard]] Result membrane_closed_form(const Problem& problem);
[[nodiscard]] Result membrane_line_fibre(const Problem& problem);
[[nodiscard]] Result membrane_finite_width(const Problem& problem);
[[nodiscard]] Result membrane_long_wave(const Problem& problem);
[[nodiscard]] Result membrane_short_wave(const Problem& problem);
[[nodiscard]] Result membrane_bridge(const Problem& problem);
[[nodiscard]] Result membrane_thin_fibre(const Problem& problem);
[[nodiscard]] Result membrane_shear_lag(const Problem& problem);

}  // namespace homogenization
