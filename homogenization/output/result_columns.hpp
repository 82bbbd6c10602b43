#pragma once

#include <cstddef>
#include <string>

#include "homogenization/methods/result.hpp"

namespace homogenization {

// A result's CSV columns, which are the same for every cell and method.

[[nodiscard]] Record result_columns(const Result& result);

/// Those that release 0.1 lacks. They end each row, so that its columns keep their places.
[[nodiscard]] Record appended_columns(const Result& result);

/// "bound", "estimate" or null.
[[nodiscard]] Value error_kind_of(const Result& result);

/// Such as "k_xy".
[[nodiscard]] std::string entry_name(std::size_t i, std::size_t j);

}  // namespace homogenization
