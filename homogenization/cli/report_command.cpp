#include <ostream>

#include "homogenization/cli/command.hpp"
#include "homogenization/report/report_files.hpp"
#include "homogenization/sweep/sweep_folder.hpp"

namespace homogenization {
namespace {

Exit run_report(const Invocation& call) {
  if (call.operands.empty())
    throw InputError("the sweep's folder is missing: homogenize report DIR");
  const SweepFolder folder(call.operands[0]);
  const Study study = folder.stored_study();
  const std::size_t x_axis = choose_x_axis(study, call.options);
  std::vector<Measurement> measurements;
  if (call.options.has("measurements")) {
    measurements = read_measurements(call.options.at("measurements").text,
                                     study.axes()[x_axis].parameter().name);
  }
  Ledger ledger(study, folder.journals());
  folder.write_results(study, ledger);  // A killed sweep has left it behind the journals.

  const Report report = make_report(study, ledger, x_axis, measurements);
  const auto plot_failure = write_report(report, folder.path());
  for (const std::string& note : report.notes) call.log << note << '\n';
  call.out << (folder.path() / "report.html").string() << '\n';
  if (plot_failure)
    throw std::runtime_error("the tables are written, but not the plots: " + *plot_failure);
  return Exit::done;
}

}  // namespace

Command report_command() {
  return {
      .name = "report",
      .summary = "Tables, plots and a web page of a sweep, finished or not",
      .examples = "  homogenize report spheres --measurements data.csv\n",
      .options = {{"measurements",
                   "A CSV file with the plotted parameter, k, and perhaps uncertainty and label"},
                  {"against",
                   "The parameter to plot against (default: the one with the most values)"}},
      .run = run_report,
      .operands = {{"DIR", "The --output folder of a sweep"}}};
}

}  // namespace homogenization
