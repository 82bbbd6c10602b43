#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <iosfwd>
#include <string>

namespace homogenization {

/// One line that redraws itself on a terminal, and plain lines at growing intervals in a log.
class Progress {
 public:
  Progress(std::ostream& log, std::uint64_t total);
  void show(std::uint64_t done);
  void finish(std::uint64_t done);

 private:
  using Clock = std::chrono::steady_clock;
  void print(std::uint64_t done);
  [[nodiscard]] double elapsed() const;

  std::ostream& log_;
  bool on_terminal_;
  std::uint64_t total_;
  Clock::time_point start_ = Clock::now();
  double next_;
};

/// Shows its latest text on a terminal, once two seconds have passed; an empty text wipes the line.
/// Nothing if `log` is no terminal.
[[nodiscard]] std::function<void(const std::string&)> status_line(std::ostream& log);

}  // namespace homogenization
