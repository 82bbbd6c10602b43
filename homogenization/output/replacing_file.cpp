#include "homogenization/output/replacing_file.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <random>
#include <stdexcept>
#include <system_error>
#include <utility>

#include "homogenization/input/input_error.hpp"
#include "homogenization/input/words.hpp"

namespace homogenization {
namespace {

std::string cannot_write(const std::filesystem::path& path, int code) {
  return fmt::format("cannot write {}: {}", quote(path.string()),
                     std::generic_category().message(code));
}

}  // namespace

ReplacingFile::ReplacingFile(std::filesystem::path destination)
    : destination_(std::move(destination)),
      partial_(fmt::format("{}.{:08x}.partial", destination_.string(), std::random_device()())) {
  std::error_code ignored;
  if (is_directory(destination_, ignored)) throw InputError(cannot_write(destination_, EISDIR));
  stream_.open(partial_, std::ios::binary);
  if (!stream_) throw InputError(cannot_write(destination_, errno));
}

ReplacingFile::~ReplacingFile() {
  std::error_code ignored;
  remove(partial_, ignored);
}

void ReplacingFile::close() {
  if (stream_.is_open()) stream_.close();
  if (!stream_) throw std::runtime_error(cannot_write(destination_, errno));
}

void ReplacingFile::commit() {
  close();
  rename(partial_, destination_);
}

bool ReplacingFile::commit_if_absent() {
  close();
  std::error_code error;
  create_hard_link(partial_, destination_, error);
  if (error && exists(destination_)) return false;
  if (error) commit();  // A file system without links.
  return true;
}

void replace_file(const std::filesystem::path& path, const std::string& text) {
  ReplacingFile file(path);
  file.stream() << text;
  file.commit();
}

}  // namespace homogenization
