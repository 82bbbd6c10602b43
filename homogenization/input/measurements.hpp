#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "homogenization/input/settings.hpp"

namespace homogenization {

struct Measurement {
  double x;
  double k;
  double uncertainty;  ///< Of k, in its units; 0 if not given.
  std::string label;
  Settings conditions;  ///< From columns named after other parameters, such as `lattice`.
};

/// Reads a table with the columns `x_name` and `k`, and optionally `uncertainty`, `label` and other
/// parameters. Without a header it must hold just x, k and perhaps the uncertainty.
/// @throws InputError with the file, line and column.
[[nodiscard]] std::vector<Measurement> read_measurements(const std::filesystem::path& path,
                                                         std::string_view x_name);

[[nodiscard]] std::vector<Measurement> parse_measurements(const std::string& text,
                                                          const std::string& name,
                                                          std::string_view x_name);

}  // namespace homogenization
