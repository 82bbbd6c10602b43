#include "homogenization/image/text_header.hpp"

#include <fmt/core.h>

#include <cmath>
#include <filesystem>

#include "homogenization/input/number.hpp"
#include "homogenization/input/words.hpp"

namespace homogenization {

TextHeader::TextHeader(std::string path, char separator, std::string_view last_key)
    : path_(std::move(path)) {
  const std::string start = first_bytes(path_, std::size_t{1} << 20U);
  for (std::string_view line : split(start, '\n')) {
    size_ += std::ssize(line) + 1;
    line = trimmed(line.substr(0, line.find('\r')));
    if (line.empty() && last_key.empty()) return;
    const std::size_t mark = line.find(separator);
    if (mark == std::string_view::npos || line.starts_with('#')) continue;
    std::string key = lower_case(line.substr(0, mark));
    std::erase_if(key, [](char c) { return c == ' ' || c == '\t'; });
    values_[key] = trimmed(line.substr(mark + 1));
    if (key == last_key) return;
  }
}

std::string TextHeader::operator[](const std::string& key) const {
  const auto entry = values_.find(key);
  return entry == values_.end() ? "" : entry->second;
}

double TextHeader::number(const std::string& key, double otherwise) const {
  if (!values_.contains(key)) return otherwise;
  const double value = parse_number((*this)[key]).value_or(NAN);
  if (std::abs(value) < 1e15) return value;
  throw file_error(
      path_, fmt::format("its {} is {}, which is no number in range", key, quote((*this)[key])));
}

std::string TextHeader::beside(const std::string& name) const {
  if (lower_case(name).starts_with("list") && name.find('.') == std::string::npos)
    throw file_error(path_, "its data are a list of files; save them in one");
  return (std::filesystem::path(path_).parent_path() / name).string();
}

ByteStream TextHeader::data(const std::string& data_file, double skipped, double bytes) const {
  const std::string& file = data_file.empty() ? path_ : data_file;
  open_plain_file(file);
  const double start = skipped < 0 ? static_cast<double>(std::filesystem::file_size(file)) - bytes
                                   : skipped + static_cast<double>(data_file.empty() ? size_ : 0);
  if (start < 0) throw file_error(file, "it is truncated");
  return file_stream(file, static_cast<std::int64_t>(start));
}

}  // namespace homogenization
