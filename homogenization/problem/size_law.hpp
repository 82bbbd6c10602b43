#pragma once

#include "homogenization/input/settings.hpp"

namespace homogenization {

/// The radii of a random cell, from --sizes or --radius, and --count. Where they fall short of the
/// law, `warnings` says how. @throws InputError
[[nodiscard]] std::vector<double> resolve_radii(const Settings& settings, int dimension,
                                                std::vector<std::string>& warnings);

}  // namespace homogenization
