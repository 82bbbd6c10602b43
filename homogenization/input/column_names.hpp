#pragma once

#include <string>
#include <string_view>

namespace homogenization {

/// What a heading of a table of measurements says.
struct Heading {
  /// A parameter's name, "k", "uncertainty", "label" or "x"; empty if it is not known.
  std::string meaning;
  std::string unit;
  bool in_percent = false;
  bool in_phr = false;          ///< Parts by mass for a hundred of resin.
  bool names_its_basis = true;  ///< False for a filler content that may be by volume or by mass.
};

/// "Filler content (wt%)" is the mass_fraction, in percent.
[[nodiscard]] Heading read_heading(std::string_view text);

}  // namespace homogenization
