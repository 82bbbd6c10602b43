#pragma once

#include <filesystem>
#include <string>

#include "homogenization/input/parameters.hpp"
#include "homogenization/input/settings.hpp"

namespace homogenization {

/// The settings of a TOML case file. Keys may have any letter case, and paths are taken relative
/// to the file. @throws InputError with the file, line and key.
[[nodiscard]] Settings read_case_file(const std::filesystem::path& path);

/// The same from the file's decoded text.
[[nodiscard]] Settings parse_case(const std::string& text, const std::filesystem::path& path);

/// An option's value, which may be a list or a range written as in a case file.
[[nodiscard]] Setting parse_option(const Parameter& declared, const std::string& text);

/// A case file that parse_case reads back as `settings`.
[[nodiscard]] std::string format_case(const Settings& settings);

}  // namespace homogenization
