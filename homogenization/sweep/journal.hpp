#pragma once

#include <chrono>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "homogenization/sweep/outcome.hpp"

// A journal holds one line a point, with tabs between: CRC-32 of the rest, key, status, version,
// values, note. A line that was cut short or damaged fails its checksum, and is ignored.
namespace homogenization {

struct JournalEntry {
  std::string key;
  Outcome outcome;
};

[[nodiscard]] std::optional<JournalEntry> parse_journal_line(std::string_view line);

/// One worker's journal. No other process ever writes to it, not even a later run, so it needs no
/// lock and is safe on a network file system. Members throw std::system_error, as on a full disk.
class Journal {
 public:
  /// The file appears in `folder` with its first line.
  explicit Journal(std::filesystem::path folder);
  ~Journal();
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;

  /// Lines go to the system at once, unless they come within a millisecond of the last that did.
  void append(const std::string& key, const Outcome& outcome);

  /// Hands all lines to the system, where they outlive the process; to the disk every few seconds.
  void flush();

  /// Flushes, and waits for the disk.
  void close();

 private:
  using Clock = std::chrono::steady_clock;
  void check(bool succeeded) const;

  std::filesystem::path path_;
  int descriptor_ = -1;
  std::string lines_;
  Clock::time_point flushed_;
  Clock::time_point synced_ = Clock::now();
};

}  // namespace homogenization
