#pragma once

#include <filesystem>
#include <string>

#include "homogenization/input/settings.hpp"

namespace homogenization {

/// The settings of a TOML case file. Keys may have any letter case, and paths are taken relative
/// to the file. @throws InputError with the file, line and key.
[[nodiscard]] Settings read_case_file(const std::filesystem::path& path);

/// The same from the file's decoded text.
[[nodiscard]] Settings parse_case(const std::string& text, const std::filesystem::path& path);

}  // namespace homogenization
