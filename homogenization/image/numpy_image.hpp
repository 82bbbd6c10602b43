#pragma once

#include "homogenization/image/binary_array.hpp"

namespace homogenization {

/// The array of a .npy file, as the module numpy.lib.format documents it.
[[nodiscard]] ImageSource open_numpy_array(const ByteStream& stream, const std::string& path);

}  // namespace homogenization
