#include "homogenization/image/numpy_image.hpp"

#include <fmt/core.h>

#include "homogenization/input/words.hpp"

namespace homogenization {
namespace {

/// What follows a key of the header's dictionary, from the first of `opening` to `closing`.
std::string header_value(const std::string& header, const std::string& key, const char* opening,
                         const char* closing) {
  const std::size_t from = header.find_first_of(opening, header.find(':', header.find(key)));
  const std::size_t to = from == std::string::npos ? from : header.find_first_of(closing, from + 1);
  return to == std::string::npos ? "" : header.substr(from + 1, to - from - 1);
}

}  // namespace

ImageSource open_numpy_array(const ByteStream& stream, const std::string& path) {
  const auto next = [&](double count) {
    std::string bytes(static_cast<std::size_t>(std::min(count, 65536.0)), '\0');
    if (static_cast<double>(stream(bytes.data(), bytes.size())) != count)
      throw file_error(path, "its header is truncated or damaged");
    return bytes;
  };
  const NumberType of_length{'u', next(8)[6] == 1 ? 2 : 4};
  std::vector<double> length(1);
  of_length.decode(next(of_length.bytes).data(), length);
  const std::string header = next(length[0]);
  const std::string name = header_value(header, "descr", "'\"[", "'\"");
  const auto type = NumberType::named(name);
  if (!type) {
    throw file_error(path,
                     fmt::format("its type {} is not a real number or a boolean", quote(name)));
  }
  std::string sizes = header_value(header, "shape", "(", ")");
  std::erase(sizes, 'L');
  ImageSource source = open_array(stream, path, sizes_in(sizes, path), *type);
  source.is_fortran_order = trimmed(header_value(header, "fortran_order", ":", ",}")) == "True";
  return source;
}

ImageSource open_npy(const Sample& sample) {
  return open_numpy_array(file_stream(sample.path, 0), sample.path);
}

}  // namespace homogenization
