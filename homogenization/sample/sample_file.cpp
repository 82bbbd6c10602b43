#include "homogenization/sample/sample_file.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <boost/crc.hpp>
#include <cerrno>
#include <filesystem>
#include <fstream>

#include "homogenization/input/environment.hpp"
#include "homogenization/input/words.hpp"

namespace homogenization {

InputError file_error(const std::string& path, const std::string& cause) {
  return InputError{fmt::format("{}: {}", quote(path), cause)};
}

void check_readable(const std::string& path) {
  if (access(path.c_str(), R_OK) != 0)
    throw file_error(path, std::generic_category().message(errno));
  if (!std::filesystem::is_regular_file(path)) throw file_error(path, "it is not a plain file");
}

std::string first_bytes(const std::string& path, std::size_t count) {
  check_readable(path);
  std::ifstream file(path, std::ios::binary);
  std::string bytes(std::min<std::size_t>(count, std::filesystem::file_size(path)), '\0');
  file.read(bytes.data(), std::ssize(bytes));
  return bytes;
}

std::string file_checksum(const std::string& path) {
  check_readable(path);
  std::ifstream file(path, std::ios::binary);
  std::vector<char> block(std::size_t{1} << 20U);
  boost::crc_32_type crc;
  while (file.read(block.data(), std::ssize(block)), file.gcount() > 0)
    crc.process_bytes(block.data(), file.gcount());
  return fmt::format("crc{:08x}-{}", crc.checksum(), std::filesystem::file_size(path));
}

void check_memory(double bytes, const Sample& sample, const std::string& what) {
  if (sample.on_all_ranks) bytes *= from_environment("OMPI_COMM_WORLD_LOCAL_SIZE", 1);
  const double memory =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  if (bytes <= memory) return;
  throw file_error(
      sample.path,
      fmt::format("{} would need about {:.3g} GB of memory, and this machine has {:.3g} GB", what,
                  bytes / 1e9, memory / 1e9));
}

}  // namespace homogenization
