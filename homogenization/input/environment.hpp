#pragma once

#include <filesystem>

namespace homogenization {

/// The number that a scheduler or an MPI launcher left in an environment variable.
[[nodiscard]] double from_environment(const char* name, double otherwise);

/// Whether this was typed into the shell of an `srun --pty`, whose other tasks do not run it.
[[nodiscard]] bool is_in_slurm_shell();

struct Allowance {
  double cores;
  double bytes;
};

/// What the control groups of this process allow it, in version 1 or 2; inf where they set no
/// limit. `root` holds proc and sys.
[[nodiscard]] Allowance cgroup_allowance(const std::filesystem::path& root = "/");

/// What this process may use, within a scheduler's allocation.
[[nodiscard]] int available_cores();
[[nodiscard]] double available_bytes();

}  // namespace homogenization
