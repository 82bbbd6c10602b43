#!/usr/bin/env python3
"""Times the lattice solver on one core, and prints the tables of docs/performance.md."""
import argparse
import subprocess

from timing import (ROOT, measure, process_seconds, solve, solver_seconds, table_header,
                    table_row)

RIVAL_MESH_SIZE = "0.018"  # Gives the rival an error of about 1.5e-8.


def against_rival(rival: str, repeats: int) -> None:
    measure([rival, "0.3", "10", "0.1"])  # Its first call compiles its forms.
    table_header("SC cell", "Rival", "Rival's error", "Whole process", "Ratio", "Without loading",
                 "Ratio", "Memory")
    for fraction, inclusion in (("0.3", "10"), ("0.5", "1000")):
        cell = f"--lattice sc --fraction {fraction} --inclusion {inclusion}"
        theirs, ours = [], []
        for _ in range(repeats):
            theirs.append(measure([rival, fraction, inclusion, RIVAL_MESH_SIZE]))
            ours.append(solve(f"{cell} --tolerance 1e-8"))
        exact = solve(f"{cell} --tolerance 1e-10").result()["k"]
        error = abs(float(theirs[0].output.split("RESULT")[1].split()[1]) / exact - 1)
        rival_time, whole, own = process_seconds(theirs), process_seconds(ours), solver_seconds(ours)
        table_row(f"c = {fraction}, inclusion {inclusion}",
                  f"{rival_time:.1f} s, {theirs[0].megabytes:.0f} MB", f"{error:.1e}",
                  f"{whole:.2f} s", f"{rival_time / whole:.0f}",
                  f"{own:.3f} s", f"{rival_time / own:.0f}",
                  f"{max(run.megabytes for run in ours):.0f} MB")


def towards_contact(repeats: int) -> None:
    table_header("Lattice", "Inclusion", "Gap 1e-2", "Gap 1e-9", "Ratio", "Ratio, whole process")
    for lattice in ("sc", "bcc", "fcc", "square", "hexagonal"):
        for inclusion in ("inf", "1000", "0"):
            cell = f"--lattice {lattice} --inclusion {inclusion} --tolerance 1e-6"
            wide = [solve(f"{cell} --gap 1e-2") for _ in range(repeats)]
            narrow = [solve(f"{cell} --gap 1e-9") for _ in range(repeats)]
            table_row(lattice, inclusion, f"{solver_seconds(wide):.3f} s",
                      f"{solver_seconds(narrow):.3f} s",
                      f"{solver_seconds(narrow) / solver_seconds(wide):.1f}",
                      f"{process_seconds(narrow) / process_seconds(wide):.1f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rival", metavar="SCRIPT",
                        help="run as SCRIPT FRACTION INCLUSION MESH_SIZE; prints RESULT unknowns k")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    subprocess.run([ROOT / "scripts/build", "homogenize"], check=True)
    if arguments.rival:
        subprocess.run([ROOT / "scripts/install", "benchmark"], check=True)
        against_rival(arguments.rival, arguments.repeats)
    towards_contact(arguments.repeats)


if __name__ == "__main__":
    main()
