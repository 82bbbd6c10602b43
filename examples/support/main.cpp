// Runs every example and prints the table of docs/examples.md. Given that page, it also checks
// that the page shows each row.
#include <fmt/core.h>

#include <cmath>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <map>

#include "examples/support/example.hpp"

namespace examples {
namespace {

auto& registry() {
  static std::map<std::string, std::vector<Comparison> (*)()> all;
  return all;
}

int run_all(const std::string& page) {
  int failures = 0;
  for (const auto& [file, run] : registry()) {
    for (const auto& [what, approximation, reference, limit] : run()) {
      const double error = std::abs(approximation / reference - 1);
      const std::string row =
          fmt::format("| {} | {} | {:.7g} | {:.7g} | {} |", file, what, approximation, reference,
                      error < 1e-9 ? "exact" : fmt::format("{:.1e}", error));
      const bool is_shown = page.empty() || page.find(row) != std::string::npos;
      fmt::print("{}{}{}\n", row, error <= limit ? "" : " FAILED",
                 is_shown ? "" : " NOT IN THE PAGE");
      failures += error <= limit && is_shown ? 0 : 1;
    }
  }
  return failures == 0 && !registry().empty() ? 0 : 1;
}

}  // namespace

Example::Example(const char* file, std::vector<Comparison> (*run)()) {
  registry()[std::filesystem::path(file).filename()] = run;
}

}  // namespace examples

int main(int argc, char** argv) {
  try {
    std::ifstream file(argc > 1 ? argv[1] : "");
    return examples::run_all(argc > 1 ? "\n" + std::string(std::istreambuf_iterator<char>(file), {})
                                      : "");
  } catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
  }
}
