#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace homogenization {

/// Stands for a byte that is not UTF-8: harmless in a comment, an error in a value.
inline constexpr std::string_view undecodable = "\ufffd";

/// UTF-8 with "\n" line ends, from UTF-8, UTF-16 or UTF-32 with any line ends and with or without
/// a byte-order mark. `name` is for messages. @throws InputError for binary data.
[[nodiscard]] std::string decode_text(std::string_view bytes, const std::string& name);

/// The limit for a file of coefficients or measurements.
inline constexpr std::size_t max_table_bytes = std::size_t{16} << 20U;

/// Reads and decodes a file. @throws InputError if it is unreadable or over `max_bytes`.
[[nodiscard]] std::string read_text_file(const std::filesystem::path& path, std::size_t max_bytes);

}  // namespace homogenization
