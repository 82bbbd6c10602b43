#include "homogenization/input/text_file.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <array>
#include <cerrno>
#include <fstream>
#include <memory>
#include <system_error>

#include "homogenization/input/input_error.hpp"
#include "homogenization/input/words.hpp"

namespace homogenization {
namespace {

using namespace std::string_view_literals;

struct Encoding {
  const char* name;
  std::size_t unit;  // Bytes.
};

Encoding detect_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return {"UTF-32LE", 4};
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return {"UTF-32BE", 4};
  // Without a mark, the zero byte of a first ASCII character tells.
  const bool has_two = bytes.size() >= 2;
  if (bytes.starts_with("\xff\xfe") || (has_two && bytes[1] == 0)) return {"UTF-16LE", 2};
  if (bytes.starts_with("\xfe\xff") || (has_two && bytes[0] == 0)) return {"UTF-16BE", 2};
  return {"UTF-8", 1};
}

std::string to_utf8(std::string bytes, Encoding encoding) {
  const std::unique_ptr<void, int (*)(iconv_t)> converter(iconv_open("UTF-8", encoding.name),
                                                          iconv_close);
  std::string text(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  while (iconv(converter.get(), &in, &in_left, &out, &out_left), in_left > 0) {
    const std::size_t skipped = std::min(encoding.unit, in_left);
    in += skipped;
    in_left -= skipped;
    out += undecodable.copy(out, undecodable.size());
    out_left -= undecodable.size();
  }
  text.resize(text.size() - out_left);
  return text;
}

}  // namespace

std::string decode_text(std::string_view bytes, const std::string& name) {
  const std::string utf8 = to_utf8(std::string(bytes), detect_encoding(bytes));
  std::string_view rest = utf8;
  constexpr std::string_view mark = "\ufeff";
  while (rest.starts_with(mark)) rest.remove_prefix(mark.size());
  if (rest.ends_with('\x1a')) rest.remove_suffix(1);  // DOS's end of file.
  if (rest.find('\0') != std::string_view::npos) {
    throw InputError(fmt::format("{} is not a text file: it holds zero bytes", quote(name)));
  }
  std::string text;
  text.reserve(rest.size());
  for (std::size_t i = 0; i < rest.size(); ++i) {
    if (rest.substr(i, 2) != "\r\n") text += rest[i] == '\r' ? '\n' : rest[i];
  }
  return text;
}

std::string read_text_file(const std::filesystem::path& path, std::size_t max_bytes) {
  const auto unreadable = [&](const std::string& cause) {
    return InputError(fmt::format("cannot read {}: {}", quote(path.string()), cause));
  };
  std::ifstream file(path, std::ios::binary);
  if (!file) throw unreadable(std::generic_category().message(errno));
  std::string bytes;
  std::array<char, 65536> block{};
  while (file.read(block.data(), block.size()), file.gcount() > 0) {
    bytes.append(block.data(), file.gcount());
    if (bytes.size() > max_bytes) {
      throw unreadable(fmt::format("it is larger than the limit of {} MiB", max_bytes >> 20U));
    }
  }
  if (file.bad()) throw unreadable(std::generic_category().message(errno));
  return decode_text(bytes, path.string());
}

}  // namespace homogenization
