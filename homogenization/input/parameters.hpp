#pragma once

#include <limits>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace homogenization {

/// The values that a number may take.
struct Range {
  double least = 0;
  double most = std::numeric_limits<double>::infinity();
  bool whole = false;
};

/// One input: its option, its key in case files, and its documentation.
struct Parameter {
  enum class Kind { number, proportion, word, flag, text, path };

  std::string_view name;  ///< Of the option, the JSON field and the CSV column.
  std::string_view key;
  Kind kind;
  std::string_view allowed;  ///< Completes "must be ...".
  std::string_view meaning;
  Range range{};
  std::string_view fallback{};  ///< The default, if there is one.

  /// `name` with "--" in front and "-" for "_".
  [[nodiscard]] std::string option() const;

  [[nodiscard]] bool is_numeric() const { return kind == Kind::number || kind == Kind::proportion; }

  /// Or belongs to one kind of cell alone, as opposed to the solver and the output.
  [[nodiscard]] bool describes_cell() const {
    const bool is_for_samples =
        name == "estimate_error" || name == "bounds" || name == "refine" || name == "direction";
    return (!key.starts_with("solver.") || is_for_samples || name == "realisations") &&
           !key.starts_with("output.") && key != "title";
  }
};

[[nodiscard]] std::span<const Parameter> parameters();

/// Each phase of a mesh or image is a parameter of its own, named by this and its label.
inline constexpr std::string_view phase_prefix = "phases.";

/// Those of the table with these names, in its order, and then the phases.
[[nodiscard]] std::vector<const Parameter*> parameters_named(const std::vector<std::string>& names);

/// @throws std::logic_error if there is none of that name.
[[nodiscard]] const Parameter& parameter(std::string_view name);

}  // namespace homogenization
