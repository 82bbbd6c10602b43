#pragma once

#include <filesystem>
#include <fstream>
#include <string>

namespace homogenization {

/// Writes beside the destination and renames on commit(), so that a failed or interrupted run
/// leaves an earlier file whole.
class ReplacingFile {
 public:
  /// @throws InputError if nothing can be written there.
  explicit ReplacingFile(std::filesystem::path destination);
  ~ReplacingFile();
  ReplacingFile(const ReplacingFile&) = delete;
  ReplacingFile& operator=(const ReplacingFile&) = delete;

  [[nodiscard]] std::ostream& stream() { return stream_; }

  /// @throws std::runtime_error if any write failed, as on a full disk.
  void commit();

  /// The same, unless the destination exists. Atomic, also on a network file system.
  [[nodiscard]] bool commit_if_absent();

 private:
  void close();

  std::filesystem::path destination_;
  std::filesystem::path partial_;
  std::ofstream stream_;
};

/// Writes `text` through a ReplacingFile.
void replace_file(const std::filesystem::path& path, const std::string& text);

}  // namespace homogenization
