#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "homogenization/report/report.hpp"

namespace homogenization {

/// Writes report.html in `folder`, and tables, plots, scripts and report.tex in folder/report.
/// Returns why the plots are missing, if gnuplot failed; everything else is then still written.
[[nodiscard]] std::optional<std::string> write_report(const Report& report,
                                                      const std::filesystem::path& folder);

}  // namespace homogenization
