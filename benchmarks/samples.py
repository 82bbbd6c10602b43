#!/usr/bin/env python3
"""Times images and meshes for docs/performance.md, and draws the picture of docs/samples.md."""
import argparse
import math
import random
import subprocess
import tempfile
from pathlib import Path

from timing import MPIRUN, PROGRAM, ROOT, Run, measure, solve, table_header, table_row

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
    """The SC cell with c = 0.3 and inclusion 10."""
    table_header("Image", "`--bounds`", "k", "CPU time a direction", "Peak bytes a voxel", "Speed-up on two ranks")
    for edge in (128, 256):
        path = folder / "sphere.raw"
        write_image(path, edge)
        for bounds in (["upper", "--tolerance", "1e-8"], ["both"]):
            one, two = on_one_and_two_ranks(["--image", str(path), "--shape", f"{edge},{edge},{edge}",
                                             "--phase", "0=1", "--phase", "1=10", "--bounds", *bounds])
            table_row(f"{edge}^3", bounds[0], value(one), f"{one.cpu_seconds / DIRECTIONS:.2f} s",
                      f"{one.megabytes * 2**20 / edge**3:.0f}", speed_up(one, two))


def value(run: Run) -> str:
    result = run.result()
    return f"{result['k']:.7f}" if result["lower"] is None else f"{result['lower']:.7g} to {result['upper']:.7g}"


def scan(path: str) -> None:
    """The pores of TauFactor's electrode, whole and in crops."""
    pores = f"--image {path} --phase 0=1 --phase 85=0 --phase 170=0 --boundary insulated"
    table_header("Electrode, three axes", "k", "CPU time", "Peak bytes a voxel")
    for options in ("--bounds both", "--bounds upper --tolerance 1e-2"):
        run = solve(f"{pores} {options}")
        table_row(f"`{options}`", value(run), f"{run.cpu_seconds:.0f} s", f"{run.megabytes * 2**20 / 256**3:.0f}")
    table_header("Crops", "Largest `error_estimate`", "Largest distance of k from `--refine 4`", "Of a diagonal entry")
    for edge, starts in ((24, (0, 60, 120, 200)), (40, (10, 150)), (64, (96,))):
        pairs = [[solve(f"{pores} --crop {','.join([f'{start}:{start + edge}'] * 3)} --refine {n}").result()
                  for n in (1, 4)] for start in starts]
        entries = [abs(a["tensor"][i][i] / b["tensor"][i][i] - 1)
                   for a, b in pairs for i in range(3) if b["tensor"][i][i] > 0]
        table_row(f"{len(starts)} of {edge}^3", f"{max(a['error_estimate'] for a, _ in pairs):.1%}",
                  f"{max(abs(a['k'] / b['k'] - 1) for a, b in pairs if b['k'] > 0):.1%}", f"{max(entries):.1%}")


def picture(folder: Path) -> None:
    """The space between 60 overlapping balls, in 24^3 voxels."""
    generator = random.Random(1)
    centres = [[generator.uniform(0, 24) for _ in range(3)] for _ in range(60)]
    (folder / "balls.raw").write_bytes(bytes(
        all(math.dist((x, y, z), centre) > 3.7 for centre in centres)
        for z in range(24) for y in range(24) for x in range(24)))
    cell = f"--image {folder}/balls.raw --shape 24,24,24 --phase 0=0 --phase 1=1 --boundary insulated --direction z"
    results = {n: solve(f"{cell} --refine {n}").result() for n in (1, 2, 3, 4, 6, 8)}
    rows = "".join(f"{n} {r['lower']} {r['k']} {r['upper']}\n" for n, r in results.items())
    subprocess.run(["gnuplot"], check=True, text=True, cwd=ROOT / "docs/plots", input=f"""$k << END\n{rows}END
set terminal svg size 560,340 font "DejaVu Sans,13" background "white"
set output "bounds-closing.svg"
set logscale x; set xtics (1, 2, 3, 4, 6, 8); set xrange [0.95:8.4]
set xlabel "--refine"; set ylabel "k_{{zz}}"
plot $k using 1:2:4 with filledcurves fillcolor "#d5e6f2" notitle, \\
  $k using 1:4 with linespoints pointtype 11 linecolor "#0072b2" title "upper", \\
  $k using 1:3 with linespoints pointtype 7 linecolor "black" title "k", \\
  $k using 1:2 with linespoints pointtype 9 linecolor "#0072b2" title "lower"
""")


def meshes(folder: Path) -> None:
    table_header("`--bounds`", "Unknowns", "k", "Time a direction", "Peak memory: one rank, each of two",
                 "Speed-up on two ranks")
    for size, bounds in ((0.04, "both"), (0.04, "upper")):
        path = folder / "sphere.msh"
        numbers = f"-setnumber long {RADIUS} -setnumber short {RADIUS} -setnumber size {size}"
        subprocess.run(["gmsh", "-3", "-bin", "-v", "1", "-o", path, *numbers.split(),
                        ROOT / "cases/meshes/ellipsoids.geo"], check=True)
        one, two = on_one_and_two_ranks(["--mesh", str(path), "--phase", "1=1", "--phase", "2=10", "--bounds", bounds])
        table_row(bounds, f"{one.result()['details']['unknowns']:,.0f}", value(one),
                  f"{one.seconds / DIRECTIONS:.1f} s", f"{one.megabytes:.0f} MB, {two.megabytes:.0f} MB",
                  speed_up(one, two))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scan", metavar="FILE", help="electrode.tiff from TauFactor's repository")
    parser.add_argument("--only", choices=["images", "meshes", "picture", "scan"])
    arguments = parser.parse_args()
    subprocess.run([ROOT / "scripts/build", "homogenize"], check=True)
    with tempfile.TemporaryDirectory() as folder:
        for part in (images, meshes, picture):
            if arguments.only in (None, part.__name__):
                part(Path(folder))
    if arguments.scan:
        scan(arguments.scan)


if __name__ == "__main__":
    main()
