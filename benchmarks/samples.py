#!/usr/bin/env python3
"""Times images and meshes of the SC cell with c = 0.3 and inclusion 10, for docs/performance.md."""
import math
import subprocess
import tempfile
from pathlib import Path

from timing import MPIRUN, PROGRAM, ROOT, Run, measure, table_header, table_row

RADIUS = (0.9 / 4 / math.pi) ** (1 / 3)
DIRECTIONS = 3


def write_image(path: Path, edge: int) -> None:
    """A voxel is inclusion if its centre is."""
    squares = [((i + 0.5) / edge - 0.5) ** 2 for i in range(edge)]
    with path.open("wb") as file:
        for z in squares:
            for y in squares:
                file.write(bytes(x + y + z < RADIUS**2 for x in squares))


def on_one_and_two_ranks(options: list[str]) -> tuple[Run, Run]:
    command = [PROGRAM, "solve", *options, "--format", "json"]
    return measure(command), measure([*MPIRUN, *command], cores=2)


def speed_up(one: Run, two: Run) -> str:
    return (f"{one.result()['seconds'] / two.result()['seconds']:.2f} in the solver, "
            f"{one.seconds / two.seconds:.2f} in all")


def images(folder: Path) -> None:
    table_header("Image", "k", "CPU time a direction", "Peak bytes a voxel", "Speed-up on two ranks")
    for edge in (64, 128, 256):
        path = folder / "sphere.raw"
        write_image(path, edge)
        one, two = on_one_and_two_ranks(["--image", str(path), "--shape", f"{edge},{edge},{edge}",
                                         "--phase", "0=1", "--phase", "1=10", "--tolerance", "1e-8"])
        table_row(f"{edge}^3", f"{one.result()['k']:.7f}", f"{one.cpu_seconds / DIRECTIONS:.2f} s",
                  f"{one.megabytes * 2**20 / edge**3:.0f}", speed_up(one, two))


def meshes(folder: Path) -> None:
    table_header("Unknowns", "k", "Time a direction", "Peak memory: one rank, each of two", "Speed-up on two ranks")
    for size in (0.04, 0.018):
        path = folder / "sphere.msh"
        numbers = f"-setnumber long {RADIUS} -setnumber short {RADIUS} -setnumber size {size}"
        subprocess.run(["gmsh", "-3", "-bin", "-v", "1", "-o", path, *numbers.split(),
                        ROOT / "cases/meshes/ellipsoids.geo"], check=True)
        one, two = on_one_and_two_ranks(["--mesh", str(path), "--phase", "1=1", "--phase", "2=10"])
        table_row(f"{one.result()['details']['unknowns']:,.0f}", f"{one.result()['k']:.7f}",
                  f"{one.seconds / DIRECTIONS:.1f} s", f"{one.megabytes:.0f} MB, {two.megabytes:.0f} MB",
                  speed_up(one, two))


def main() -> None:
    subprocess.run([ROOT / "scripts/build", "homogenize"], check=True)
    with tempfile.TemporaryDirectory() as folder:
        images(Path(folder))
        meshes(Path(folder))


if __name__ == "__main__":
    main()
