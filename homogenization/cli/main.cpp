#include <csignal>
#include <iostream>

#include "fem/numerics/process_tuning.hpp"
#include "homogenization/cli/command_line.hpp"

int main(int argc, char** argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // So that a quota gives a message, as a full disk does.
  fem::tune_process();
  return homogenization::run_command_line({argv + 1, argv + argc}, std::cout, std::cerr);
}
