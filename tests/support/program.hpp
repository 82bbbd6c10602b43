#pragma once

#include <gmock/gmock.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <nlohmann/json.hpp>
#include <sstream>
#include <string>
#include <vector>

#include "homogenization/cli/command_line.hpp"

namespace support {

struct Outcome {
  int status;
  std::string out;
  std::string log;
};

/// Runs the program in this process. `words` is split at spaces; `more` is taken as it is.
inline Outcome run(const std::string& words, const std::vector<std::string>& more = {}) {
  std::istringstream stream(words);
  std::vector<std::string> arguments(std::istream_iterator<std::string>(stream), {});
  arguments.insert(arguments.end(), more.begin(), more.end());
  std::ostringstream out;
  std::ostringstream log;
  const int status = homogenization::run_command_line(arguments, out, log);
  return {status, out.str(), log.str()};
}

/// The JSON that a successful command prints.
inline nlohmann::json json_of(const std::string& words, const std::vector<std::string>& more = {}) {
  const Outcome outcome = run(words + " --format json", more);
  EXPECT_EQ(outcome.status, 0) << words << '\n' << outcome.log;
  return nlohmann::json::parse(outcome.out);
}

inline double k_of(const std::string& options) { return json_of("solve " + options).at("k"); }

/// Expects exit 2, no result, and one line that holds each of `parts`.
inline void expect_rejected(const Outcome& outcome, const std::vector<std::string>& parts) {
  EXPECT_EQ(outcome.status, 2) << outcome.log;
  EXPECT_EQ(outcome.out, "");
  EXPECT_EQ(outcome.log.find('\n'), outcome.log.size() - 1) << outcome.log;
  for (const std::string& part : parts) EXPECT_THAT(outcome.log, testing::HasSubstr(part));
}

inline std::string contents(const std::filesystem::path& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

/// A folder that is removed with this object.
class Scratch {
 public:
  Scratch() : path_((std::filesystem::temp_directory_path() / "homogenize-XXXXXX").string()) {
    if (mkdtemp(path_.data()) == nullptr) throw std::runtime_error("no scratch folder");
  }
  ~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  [[nodiscard]] std::string path(const std::string& name) const { return path_ + "/" + name; }

  [[nodiscard]] std::string write(const std::string& name, const std::string& bytes) const {
    std::ofstream(path(name), std::ios::binary) << bytes;
    return path(name);
  }

 private:
  std::string path_;
};

}  // namespace support
