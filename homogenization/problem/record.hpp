#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace homogenization {

/// A value in the output; std::monostate is JSON's null and an empty CSV cell.
using Value = std::variant<std::monostate, bool, int, double, std::string>;

struct Field {
  std::string name;
  Value value;

  auto operator<=>(const Field&) const = default;
};

/// Named values in a fixed order.
using Record = std::vector<Field>;

/// A value as plain text; numbers with the fewest digits that give them back exactly.
[[nodiscard]] std::string to_text(const Value& value);

/// Null if the record has no such field.
[[nodiscard]] inline Value value_of(const Record& record, std::string_view name) {
  const auto field = std::ranges::find(record, name, &Field::name);
  return field == record.end() ? Value() : field->value;
}

inline Record& operator+=(Record& record, const Record& more) {
  record.insert(record.end(), more.begin(), more.end());
  return record;
}

/// For keys of caches: they name what their value does not depend on, so that a new input counts.
[[nodiscard]] inline Record without(Record record, std::initializer_list<std::string_view> names) {
  std::erase_if(record, [&](const Field& field) {
    return std::find(names.begin(), names.end(), field.name) != names.end();
  });
  return record;
}

template <typename T>
[[nodiscard]] Value value_or_null(const std::optional<T>& value) {
  return value ? Value(*value) : Value();
}

}  // namespace homogenization
