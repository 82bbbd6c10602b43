#pragma once

#include <cstddef>
#include <string>

#include "homogenization/input/input_error.hpp"
#include "homogenization/problem/sample.hpp"

// The file of a mesh or an image, whatever its format. Functions throw InputError.
namespace homogenization {

[[nodiscard]] InputError file_error(const std::string& path, const std::string& cause);

/// The file's first bytes.
[[nodiscard]] std::string first_bytes(const std::string& path, std::size_t count);

/// Throws unless the file is a plain one that can be read.
void check_readable(const std::string& path);

/// Its CRC-32 and size.
[[nodiscard]] std::string file_checksum(const std::string& path);

/// Refuses a need of `bytes`, on each rank of this machine, that its memory cannot meet.
void check_memory(double bytes, const Sample& sample, const std::string& what);

}  // namespace homogenization
