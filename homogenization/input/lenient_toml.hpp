#pragma once

#include <toml++/toml.h>

#include <string>

namespace homogenization {

/// Parses TOML, and reads a bare value that TOML rejects (.5, Inf, 30%, bcc) as if it were quoted.
/// @throws InputError with `name`, the line and the cause.
[[nodiscard]] toml::table parse_lenient_toml(std::string text, const std::string& name);

}  // namespace homogenization
