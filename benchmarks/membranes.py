#!/usr/bin/env python3
"""Times membranes and the multipole method on one core, for docs/performance.md."""
import subprocess

from timing import ROOT, solve, solver_seconds, table_header, table_row

CELLS = ("strips --wavenumber 1000", "grid", "staggered --length 2 --end-gap 0.2")


def main() -> None:
    subprocess.run([ROOT / "scripts/build", "homogenize"], check=True)
    table_header("Options", "Slowest of", "Time")
    for cell in CELLS:
        slowest = max(solver_seconds([solve(f"--membrane {cell} --width {width} --inclusion {inclusion}")])
                      for width in (0.1, 0.001) for inclusion in (1e-4, 10, 1e4))
        table_row(f"`--membrane {cell}`", "Widths 0.1 and 0.001; inclusions 1e-4, 10 and 1e4", f"{slowest:.2g} s")
    options = "--method multipole --gap 0.05 --inclusion inf --tolerance 1e-10"
    slowest = max(solver_seconds([solve(f"--lattice {lattice} {options}")]) for lattice in ("sc", "bcc", "fcc"))
    table_row(f"`{options}`", "SC, BCC and FCC", f"{slowest:.2g} s")


if __name__ == "__main__":
    main()
