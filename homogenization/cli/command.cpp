#include "homogenization/cli/command.hpp"

#include <ostream>

#include "homogenization/input/case_file.hpp"

namespace homogenization {

Settings Invocation::settings() const {
  Settings all = operands.empty() ? Settings() : read_case_file(operands[0]);
  all.override_with(parameters);
  return all;
}

Format Invocation::format() const {
  return static_cast<Format>(options.choice("format", {"text", "json", "csv"}));
}

void Invocation::warn(const std::vector<std::string>& warnings) const {
  for (const std::string& warning : warnings) log << "homogenize: warning: " << warning << '\n';
}

Command::Option format_option() { return {"format", "text, json or csv", "text"}; }

}  // namespace homogenization
