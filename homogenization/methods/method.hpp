#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "homogenization/methods/expansion.hpp"
#include "homogenization/methods/result.hpp"
#include "homogenization/problem/problem.hpp"

namespace homogenization {

/// Why a method cannot treat a problem; nothing if it can.
using Objection = std::optional<std::string>;
using Requirement = Objection (*)(const Problem&);

struct Method {
  /// The values that --order may take; `most` is negative for a method without one.
  struct Orders {
    int least = 0;
    int most = -1;
  };

  std::string_view name;
  std::string_view summary;
  std::vector<Requirement> requirements;
  Result (*compute)(const Problem&);
  Expansion (*expand)(const Problem&) = nullptr;
  Orders orders{};

  [[nodiscard]] Objection objection(const Problem& problem) const;

  /// @throws InputError with the objection, if there is one.
  void check_applies(const Problem& problem) const;

  /// Warnings about inputs that are meant for other methods.
  [[nodiscard]] std::vector<std::string> unused_inputs(const Problem& problem) const;
};

/// Every method, the finite elements first. The commands and the help text all read this table.
[[nodiscard]] std::span<const Method> methods();

/// The method that `settings` name. @throws InputError
[[nodiscard]] const Method& chosen_method(const Settings& settings);

/// Runs and times a method. @throws InputError if it does not apply.
[[nodiscard]] Result solve(const Problem& problem, const Method& method);

}  // namespace homogenization
