#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace homogenization {

/// A value in the output; std::monostate is JSON's null and an empty CSV cell.
using Value = std::variant<std::monostate, bool, int, double, std::string>;

struct Field {
  std::string name;
  Value value;

  bool operator==(const Field&) const = default;
};

/// Named values in a fixed order.
using Record = std::vector<Field>;

template <typename T>
[[nodiscard]] Value value_or_null(const std::optional<T>& value) {
  return value ? Value(*value) : Value();
}

}  // namespace homogenization
