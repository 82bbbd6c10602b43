#pragma once

#include <filesystem>

#include "homogenization/report/plots.hpp"
#include "homogenization/report/tables.hpp"

// `folder` is the report's, as a paper beside the sweep would name it. It also sets the labels
// apart from those of other sweeps.
namespace homogenization {

/// Needs booktabs. A wide table spans two columns; a wider or long one comes in parts.
[[nodiscard]] std::string latex_table(const Table& table, const std::filesystem::path& folder);

/// Needs graphicx. It finds its PDF in `folder`, or else beside the paper.
[[nodiscard]] std::string latex_figure(const Figure& figure, const std::filesystem::path& folder);

}  // namespace homogenization
