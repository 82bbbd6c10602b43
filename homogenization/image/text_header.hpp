#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>

#include "homogenization/image/binary_array.hpp"

namespace homogenization {

/// The lines "key: value" or "key = value" that open a MetaImage or NRRD file, within its first
/// MiB.
class TextHeader {
 public:
  /// It ends after the line with `last_key`, or if that is empty at an empty line.
  TextHeader(std::string path, char separator, std::string_view last_key);

  /// Keys are in lower case, without spaces. Empty if there is none.
  [[nodiscard]] std::string operator[](const std::string& key) const;
  /// The one number that it gives, or `otherwise`.
  [[nodiscard]] double number(const std::string& key, double otherwise) const;

  /// A file that it names, which lies relative to it.
  [[nodiscard]] std::string beside(const std::string& name) const;

  /// The data after it, or in `data_file`, past `skipped` bytes; if that is -1, the last `bytes`
  /// there.
  [[nodiscard]] ByteStream data(const std::string& data_file, double skipped, double bytes) const;

 private:
  std::string path_;
  std::map<std::string, std::string> values_;
  std::int64_t size_ = 0;
};

}  // namespace homogenization
