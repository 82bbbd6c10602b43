#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "homogenization/sample/sample_file.hpp"

namespace homogenization {

/// An array of labels in a file, read a slab at a time. Opening it allocates nothing by its size.
/// Everything here throws InputError, with the file's name and the cause.
struct ImageSource {
  std::vector<std::int64_t> shape;  ///< As NumPy would give it.
  bool is_fortran_order = false;    ///< The first axis runs fastest in the file, not the last.

  /// Fills `labels` with one step of the slowest axis, in the file's order. Call in turn.
  std::function<void(std::int64_t slab, std::vector<std::int64_t>& labels)> read;
};

[[nodiscard]] ImageSource open_npy(const std::string& path);

/// Unsigned, little-endian, with as many bytes a voxel as the file's size says.
[[nodiscard]] ImageSource open_raw(const std::string& path, const std::vector<double>& shape);

[[nodiscard]] ImageSource open_tiff(const std::string& path);

/// Without a `dataset`, the file must have just one.
[[nodiscard]] ImageSource open_hdf5(const std::string& path, const std::string& dataset);

inline constexpr const char* not_segmented =
    "segment it into a few whole-number labels first, and give each a --phase";

}  // namespace homogenization
