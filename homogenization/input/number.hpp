#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace homogenization {

/// The spellings that parse_number accepts, rewritten as std::from_chars reads them.
[[nodiscard]] std::string plain_number(std::string_view text);

/// A decimal number as people type it, whatever the locale: "3", "+.5", "1E-8", Fortran's "1D-8",
/// "inf" or "Infinity", or with a typographic minus. Nothing for other text, for NaN, and for a
/// number that a double cannot hold.
[[nodiscard]] std::optional<double> parse_number(std::string_view text);

/// The same, and also "30%" as exactly the double 0.30.
[[nodiscard]] std::optional<double> parse_proportion(std::string_view text);

}  // namespace homogenization
