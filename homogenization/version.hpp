#pragma once

#include <string>

namespace homogenization {

[[nodiscard]] std::string version();

}  // namespace homogenization
