"""What the benchmarks share: running a process on chosen cores, and measuring it."""
import json
import os
import statistics
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
PROGRAM = str(ROOT / "build/release/bin/homogenize")
MPIRUN = ["mpirun", "--allow-run-as-root", "-n", "2"]


@dataclass
class Run:
    output: str
    seconds: float
    megabytes: float
    cpu_seconds: float

    def result(self) -> Any:
        return json.loads(self.output)


def measure(command: list[str], cores: int = 1) -> Run:
    chosen = sorted(os.sched_getaffinity(0))[:cores]
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True,
                          preexec_fn=lambda: os.sched_setaffinity(0, chosen)) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    if status != 0:
        raise SystemExit(f"failed: {' '.join(command)}")
    return Run(output, seconds, usage.ru_maxrss / 1024, usage.ru_utime + usage.ru_stime)


def solve(options: str) -> Run:
    return measure([PROGRAM, "solve", *options.split(), "--format", "json"])


def process_seconds(runs: list[Run]) -> float:
    return statistics.median(run.seconds for run in runs)


def solver_seconds(runs: list[Run]) -> float:
    """Without the loading of libraries: the program's own `seconds`."""
    return statistics.median(float(run.result()["seconds"]) for run in runs)


def table_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def table_header(*cells: str) -> None:
    print()
    table_row(*cells)
    print("|---" * len(cells) + "|")
