#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "homogenization/methods/result.hpp"
#include "homogenization/problem/problem.hpp"

namespace homogenization {

/// Why a method cannot treat a problem; nothing if it can.
using Objection = std::optional<std::string>;

struct Method {
  std::string_view name;
  std::string_view summary;
  Objection (*objection)(const Problem&);
  Result (*compute)(const Problem&);
};

/// Every method. The commands and the help text all read this table.
[[nodiscard]] std::span<const Method> methods();

/// The method that `settings` name. @throws InputError
[[nodiscard]] const Method& chosen_method(const Settings& settings);

/// Runs and times a method. @throws InputError if it does not apply.
[[nodiscard]] Result solve(const Problem& problem, const Method& method);

}  // namespace homogenization
