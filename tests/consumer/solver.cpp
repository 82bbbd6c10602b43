#include <cstdio>

#include "homogenization/input/case_file.hpp"
#include "homogenization/methods/method.hpp"

int main() {
  using namespace homogenization;
  const Settings settings = parse_case(
      "cell = {lattice = 'sc', fraction = 0.3}\ninclusion.conductivity = 10", "case.toml");
  const Problem problem = resolve_problem(settings);
  std::printf("%.10f\n", solve(problem, chosen_method(settings, problem.kind())).k);
}
