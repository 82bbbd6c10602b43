#!/usr/bin/env python3
"""Times sweeps on two cores, and prints their table in docs/performance.md."""
import argparse
import csv
import statistics
import subprocess
import tempfile

from timing import MPIRUN, PROGRAM, ROOT, Run, measure, solve, solver_seconds, table_header, table_row

STUDY = ["--lattice", "[sc, bcc, fcc]", "--gap", "{from=0.001, to=0.6, count=40, scale=log}"]


def sweep(options: list[str], cores: int = 2, launcher: list[str] | None = None) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        return measure([*(launcher or []), PROGRAM, "sweep", *options, "--output", folder], cores)


def median_seconds(options: list[str], cores: int = 2, launcher: list[str] | None = None) -> float:
    return statistics.median(sweep(options, cores, launcher).seconds for _ in range(3))


def recorded_seconds(options: list[str]) -> float:
    """On one core, without the loading of libraries: the sum of the sweep's own `seconds`."""
    with tempfile.TemporaryDirectory() as folder:
        measure([PROGRAM, "sweep", *options, "--output", folder])
        with open(f"{folder}/results.csv") as file:
            return sum(float(row["seconds"]) for row in csv.DictReader(file))


def parallel_speed(title: str, options: list[str]) -> None:
    one = median_seconds(options, cores=1)
    table_row(f"{title}, one worker", f"{one:.1f} s")
    for name, launcher in (("two local workers", None), ("two MPI ranks", MPIRUN)):
        two = median_seconds(options, launcher=launcher)
        table_row(f"The same, {name}", f"{two:.1f} s: {one / two:.2f} times as fast")


def contrasts() -> None:
    for cell in ("--lattice sc --fraction 0.3 --tolerance 1e-8", "--lattice sc --fraction 0.5 --tolerance 1e-8",
                 "--lattice square --gap 0", "--membrane grid --width 0.1",
                 "--membrane staggered --width 0.1 --length 2 --end-gap 0.2"):
        single = solver_seconds([solve(f"{cell} --inclusion 1000") for _ in range(3)])
        family = statistics.median(
            recorded_seconds([*cell.split(), "--inclusion", "{from=0.001, to=1000, count=100, scale=log}"])
            for _ in range(3))
        table_row(f"100 contrasts, `{cell}`", f"{family:.2f} s: {family / single:.1f} solves")


def formula_points() -> None:
    for count in (100_000, 1_000_000):
        run = sweep(["--lattice", "sc", "--inclusion", "inf", "--method", "aef",
                     "--fraction", f"{{from=0, to=0.52, count={count}}}"])
        table_row(f"{count:,} points of `aef`", f"{run.seconds:.1f} s, {run.megabytes:.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rival", metavar="SCRIPT", help="as for lattice.py")
    rival = parser.parse_args().rival
    subprocess.run([ROOT / "scripts/build", "homogenize"], check=True)
    table_header("Sweep", "Time")
    if rival:
        table_row("The rival, once, at c = 0.5", f"{measure([rival, '0.5', '1000', '0.018']).seconds:.1f} s")
    for inclusion in ("inf", "1000"):
        seconds = median_seconds([*STUDY, "--inclusion", inclusion])
        table_row(f"Three lattices, 40 gaps from 0.001 to 0.6, inclusion {inclusion}, 1e-6", f"{seconds:.1f} s")
    parallel_speed("That study with inclusions 10 and 1000 at 1e-8",
                   [*STUDY, "--inclusion", "[10, 1000]", "--tolerance", "1e-8"])
    parallel_speed("Three lattices, 40 gaps from 0.02 to 0.6, inclusion 10, 1e-8",
                   [*STUDY[:3], "{from=0.02, to=0.6, count=40}", "--inclusion", "10", "--tolerance", "1e-8"])
    contrasts()
    formula_points()


if __name__ == "__main__":
    main()
