#include "homogenization/problem/record.hpp"

#include <fmt/core.h>

#include <type_traits>

namespace homogenization {

std::string to_text(const Value& value) {
  return std::visit(
      []<typename T>(const T& held) -> std::string {
        if constexpr (std::is_same_v<T, std::monostate>) {
          return "";
        } else {
          return fmt::format("{}", held);
        }
      },
      value);
}

}  // namespace homogenization
