#include "homogenization/sweep/journal.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <boost/crc.hpp>
#include <cerrno>
#include <random>
#include <system_error>
#include <utility>

#include "homogenization/input/words.hpp"
#include "homogenization/version.hpp"

namespace homogenization {
namespace {

std::string checksum(std::string_view text) {
  boost::crc_32_type crc;
  crc.process_bytes(text.data(), text.size());
  return fmt::format("{:08x}", crc.checksum());
}

}  // namespace

std::optional<JournalEntry> parse_journal_line(std::string_view line) {
  if (line.ends_with('\r')) line.remove_suffix(1);
  const auto fields = split(line, '\t');
  if (fields.size() != 6 || fields[0] != checksum(line.substr(fields[0].size() + 1)))
    return std::nullopt;
  const auto status = std::ranges::find(status_names, fields[2]) - status_names.begin();
  if (status == std::ssize(status_names)) return std::nullopt;
  return JournalEntry{std::string(fields[1]),
                      {static_cast<Status>(status), std::string(fields[5]), std::string(fields[4]),
                       std::string(fields[3])}};
}

Journal::Journal(std::filesystem::path folder) : path_(std::move(folder)) {
  std::random_device random;
  const auto now = std::chrono::system_clock::now().time_since_epoch();
  path_ /= fmt::format("{}-{:08x}{:08x}.log",
                       std::chrono::duration_cast<std::chrono::seconds>(now).count(), random(),
                       random());
}

Journal::~Journal() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

void Journal::check(bool succeeded) const {
  if (succeeded) return;
  throw std::system_error(errno, std::generic_category(), "cannot write " + quote(path_.string()));
}

void Journal::append(const std::string& key, const Outcome& outcome) {
  const std::string body = fmt::format("{}\t{}\t{}\t{}\t{}", key, name_of(outcome.status),
                                       version(), outcome.values, on_one_line(outcome.note));
  lines_ += fmt::format("{}\t{}\n", checksum(body), body);
  if (Clock::now() - flushed_ > std::chrono::milliseconds(1)) flush();
}

void Journal::flush() {
  if (lines_.empty()) return;
  if (descriptor_ < 0)
    descriptor_ = open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  check(descriptor_ >= 0);
  for (std::string_view rest = lines_; !rest.empty();) {
    const ssize_t written = write(descriptor_, rest.data(), rest.size());
    check(written > 0 || errno == EINTR);
    rest.remove_prefix(std::max<ssize_t>(written, 0));
  }
  lines_.clear();
  flushed_ = Clock::now();
  if (flushed_ - synced_ > std::chrono::seconds(5)) {
    check(fdatasync(descriptor_) == 0);
    synced_ = Clock::now();
  }
}

void Journal::close() {
  flush();
  if (descriptor_ < 0) return;
  check(fdatasync(descriptor_) == 0);
  check(::close(std::exchange(descriptor_, -1)) == 0);
}

}  // namespace homogenization
