#pragma once

#include <string_view>

namespace homogenization {

/// Gives `bytes` to each of our own parsers, and returns how many accept them. Any failure other
/// than an InputError is a fault, and escapes.
int parsers_accepting(std::string_view bytes);

}  // namespace homogenization
