#include <fmt/core.h>

#include <cmath>
#include <optional>
#include <ostream>

#include "homogenization/cli/command.hpp"
#include "homogenization/input/words.hpp"
#include "homogenization/methods/lattice/lattice_fem.hpp"
#include "homogenization/methods/method.hpp"
#include "homogenization/output/digits.hpp"
#include "homogenization/output/replacing_file.hpp"

namespace homogenization {
namespace {

/// Opens the field's file before the solve, so that a bad path costs no time.
void open_field(const Settings& settings, const Method& method,
                std::optional<ReplacingFile>& file) {
  const auto path = settings.text("field");
  if (!path) return;
  if (!lower_case(*path).ends_with(".vtu")) throw settings.error("field", "must end in .vtu");
  if (method.name != "fem") throw settings.error("field", "only the method fem gives a field");
  try {
    file.emplace(*path);
  } catch (const InputError& error) {
    throw settings.error("field", error.what());
  }
}

void write_field(const Invocation& call, const Problem& problem, const Result& result,
                 ReplacingFile& file) {
  if (result.k == 0 || std::isinf(result.k)) {
    call.warn({fmt::format("no field written: with k = {} it is not finite", result.k)});
    return;
  }
  const double error = write_lattice_field(problem, result, file.stream());
  file.commit();
  if (error > 1e-3) {
    call.warn({fmt::format("the field is rough: its energy is uncertain by {} of its value",
                           rounded_up(error, 2))});
  }
}

Exit run(const Invocation& call) {
  const Format format = call.format();
  const Settings settings = call.settings();
  const Problem problem = resolve_problem(settings);
  const Method& method = chosen_method(settings);
  std::optional<ReplacingFile> field;
  open_field(settings, method, field);

  const Result result = solve(problem, method);
  Record input = describe(problem);
  input.push_back({"method", result.method});
  if (field) input.push_back({"field", value_or_null(settings.text("field"))});
  call.out << format_result(result, input, format) << std::flush;
  call.warn(method.unused_inputs(problem));
  call.warn(result.warnings);
  if (field) write_field(call, problem, result, *field);
  return result.converged.value_or(true) ? Exit::done : Exit::not_converged;
}

}  // namespace

Command solve_command() {
  return {"solve",
          "The effective conductivity of one cell, by one method",
          "  homogenize solve cases/sc.toml\n"
          "  homogenize solve --lattice sc --fraction 0.3 --inclusion 10 --tolerance 1e-8\n"
          "  homogenize solve --lattice fcc --gap 1e-6 --inclusion inf --format json\n"
          "  homogenize solve cases/hexagonal.toml --fraction 0.7 --field fibres.vtu\n",
          {format_option()},
          run};
}

}  // namespace homogenization
