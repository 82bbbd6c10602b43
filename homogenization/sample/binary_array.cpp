// NumPy's .npy (as its module numpy.lib.format documents it), and raw arrays.
#include <fmt/format.h>

#include <cmath>
#include <filesystem>
#include <fstream>
#include <memory>

#include "homogenization/input/number.hpp"
#include "homogenization/input/words.hpp"
#include "homogenization/sample/image_source.hpp"

namespace homogenization {
namespace {

struct Encoding {
  int bytes;
  bool is_signed = false;
  bool is_big_endian = false;
};

double product_of(const std::vector<double>& shape) {
  double product = 1;
  for (const double size : shape) product *= size;
  return product;
}

/// The data must fill the file from `start` on.
ImageSource open_array(const std::string& path, std::streamoff start,
                       const std::vector<double>& shape, Encoding encoding) {
  const double needed = product_of(shape) * encoding.bytes;
  const auto present =
      static_cast<double>(std::filesystem::file_size(path)) - static_cast<double>(start);
  if (present != needed) {
    throw file_error(path, fmt::format("{}: the shape ({}) needs {} bytes, and it has {}",
                                       present < needed ? "it is truncated, or its header is wrong"
                                                        : "it is too long",
                                       fmt::join(shape, ", "), needed, present));
  }
  auto file = std::make_shared<std::ifstream>(path, std::ios::binary);
  file->seekg(start);
  return {
      {shape.begin(), shape.end()},
      false,
      [=](std::int64_t /*slab*/, std::vector<std::int64_t>& labels) {
        std::vector<unsigned char> bytes(labels.size() * encoding.bytes);
        if (!file->read(reinterpret_cast<char*>(bytes.data()), std::ssize(bytes)))
          throw file_error(path, "it is truncated");
        const int unused = 64 - 8 * encoding.bytes;
        for (std::size_t i = 0; i < labels.size(); ++i) {
          std::uint64_t bits = 0;
          for (int b = 0; b < encoding.bytes; ++b) {
            bits =
                bits << 8U |
                bytes[i * encoding.bytes + (encoding.is_big_endian ? b : encoding.bytes - 1 - b)];
          }
          labels[i] = encoding.is_signed ? static_cast<std::int64_t>(bits << unused) >> unused
                                         : static_cast<std::int64_t>(bits);
        }
      }};
}

/// What follows a key of the header's dictionary, from the first of `opening` to `closing`.
std::string header_value(const std::string& header, const std::string& key, const char* opening,
                         const char* closing) {
  const std::size_t from = header.find_first_of(opening, header.find(':', header.find(key)));
  const std::size_t to = from == std::string::npos ? from : header.find_first_of(closing, from + 1);
  return to == std::string::npos ? "" : header.substr(from + 1, to - from - 1);
}

}  // namespace

ImageSource open_raw(const std::string& path, const std::vector<double>& shape) {
  const double bytes = static_cast<double>(std::filesystem::file_size(path)) / product_of(shape);
  if (bytes != 1 && bytes != 2 && bytes != 4 && bytes != 8) {
    throw file_error(path, fmt::format("it is truncated, or the shape ({}) is wrong: that makes "
                                       "{:.6g} bytes a voxel, not 1, 2, 4 or 8",
                                       fmt::join(shape, ", "), bytes));
  }
  return open_array(path, 0, shape, {static_cast<int>(bytes)});
}

ImageSource open_npy(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  file.seekg(6);
  const int length_bytes = file.get() == 1 ? 2 : 4;
  file.get();
  std::size_t length = 0;
  for (int b = 0; b < length_bytes; ++b)
    length |= static_cast<std::size_t>(file.get() & 0xFF) << (8 * b);
  std::string header(std::min<std::size_t>(length, 65536), ' ');
  if (!file.read(header.data(), std::ssize(header)) || length != header.size())
    throw file_error(path, "its header is truncated or damaged");

  const std::string type = header_value(header, "descr", "'\"[", "'\"");
  const bool is_whole =
      type.size() == 3 && type.find_first_of("biu") == 1 && type.find_first_of("1248") == 2;
  if (!is_whole) {
    throw file_error(path, fmt::format("its type {} is not an integer or boolean; {}", quote(type),
                                       not_segmented));
  }
  std::vector<double> shape;
  const std::string sizes = header_value(header, "shape", "(", ")");
  for (std::string_view size : split(sizes, ',')) {
    if (size.ends_with('L')) size.remove_suffix(1);
    if (!trimmed(size).empty()) shape.push_back(parse_number(size).value_or(-1));
    if (!shape.empty() &&
        !(shape.back() >= 1 && shape.back() < 1e18 && shape.back() == std::floor(shape.back()))) {
      throw file_error(path, fmt::format("its shape {} is empty or damaged", quote(sizes)));
    }
  }
  ImageSource source =
      open_array(path, file.tellg(), shape, {type[2] - '0', type[1] == 'i', type[0] == '>'});
  source.is_fortran_order = trimmed(header_value(header, "fortran_order", ":", ",}")) == "True";
  return source;
}

}  // namespace homogenization
