#include "homogenization/cli/command.hpp"

#include <ostream>

#include "homogenization/input/case_file.hpp"
#include "homogenization/sweep/progress.hpp"
#include "homogenization/sweep/ranks.hpp"

namespace homogenization {

Settings Invocation::settings() const {
  Settings all = operands.empty() ? Settings() : read_case_file(operands[0]);
  all.override_with(parameters);
  return all;
}

Problem Invocation::problem(const Settings& given) const {
  Problem resolved = resolve_problem(given);
  if (auto* sample = std::get_if<Sample>(&resolved.cell)) {
    sample->on_all_ranks = on_all_ranks;
    sample->progress = status_line(log);
  }
  return resolved;
}

Exit run_together(Exit (*run)(const Invocation&), const Invocation& call) {
  if (!launched_with_mpi()) return run(call);
  const Ranks ranks;
  std::ostream silence(nullptr);
  try {
    const Exit status =
        run({call.operands, call.parameters, call.options, ranks.is_root() ? call.out : silence,
             ranks.is_root() ? call.log : silence, true, !ranks.is_root()});
    return ranks.is_root() ? status : Exit::done;
  } catch (const InputError&) {
    // All ranks read the same input, so all are here.
    if (ranks.is_root()) throw;
    return Exit::done;
  } catch (const std::exception& error) {
    call.log << "homogenize: error: " << error.what() << std::endl;
    Ranks::abort();
    throw;
  }
}

Format Invocation::format() const {
  return static_cast<Format>(options.choice("format", {"text", "json", "csv"}));
}

void Invocation::warn(const std::vector<std::string>& warnings) const {
  for (const std::string& warning : warnings) log << "homogenize: warning: " << warning << '\n';
}

Command::Option format_option() { return {"format", "text, json or csv", "text"}; }

}  // namespace homogenization
