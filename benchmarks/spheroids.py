#!/usr/bin/env python3
"""Prints the errors of the models for spheroids, for docs/spheroids.md."""
import math
import subprocess
import tempfile
from pathlib import Path

from timing import ROOT, solve, table_header, table_row

MODELS = ("mori-tanaka", "differential", "bruggeman")
# Kushch, Sevostianov and Belyaev (2015): across and along the axis, by fraction.
RANDOM_PLATELETS = {0.1: (1.65, 1.18), 0.2: (2.61, 1.43), 0.3: (3.99, 1.82)}
GEOMETRY = """SetFactory("OpenCASCADE");
lx = 1; ly = 1; lz = 1;
Point(1) = {{0.5, 0.5, 0.5 - {axis}}}; Point(2) = {{0.5 + {radius}, 0.5, 0.5}};
Point(3) = {{0.5, 0.5, 0.5 + {axis}}}; Point(4) = {{0.5, 0.5, 0.5}};
major = {axis} > {radius} ? 3 : 2;
Ellipse(1) = {{1, 4, major, 2}}; Ellipse(2) = {{2, 4, major, 3}}; Line(3) = {{3, 1}};
Curve Loop(1) = {{1:3}}; Plane Surface(1) = {{1}};
Extrude {{{{0, 0, 1}}, {{0.5, 0.5, 0.5}}, 2 * Pi}} {{ Surface{{1}}; }}
Recursive Delete {{ Surface{{1}}; Point{{4}}; }}
Box(2) = {{0, 0, 0, 1, 1, 1}};
BooleanFragments {{ Volume{{:}}; Delete; }} {{}}
Physical Volume(1) = {{2}}; Physical Volume(2) = {{1}};
Include "{root}/cases/meshes/periodic_box.geo";
Mesh.MeshSizeMax = 0.08;
Mesh.MeshSizeFromCurvature = 12;
Mesh.ElementOrder = 2;
"""


def row(cell: str, aspect: float, fraction: float, inclusion: float, exact: tuple[float, float]) -> None:
    options = f"--packing spheroids --orientation aligned --aspect {aspect} --fraction {fraction} --inclusion {inclusion}"
    tensors = (solve(f"{options} --method {model}").result()["tensor"] for model in MODELS)
    table_row(cell, f"{aspect:.2g}", f"{fraction:.2g}", str(inclusion), f"{exact[0]:.3g}, {exact[1]:.3g}",
              *(f"{k[0][0] / exact[0] - 1:+.1%}, {k[2][2] / exact[1] - 1:+.1%}" for k in tensors))


def main() -> None:
    subprocess.run([ROOT / "scripts/build", "homogenize"], check=True)
    table_header("Aligned spheroids", "Aspect", "c", "Inclusion", "k across, along", *(f"`{model}`" for model in MODELS))
    for fraction, exact in RANDOM_PLATELETS.items():
        row("Random, published", 1 / 3, fraction, 1000, exact)
    with tempfile.TemporaryDirectory() as folder:
        for axis, radius in ((0.15, 0.45), (0.45, 0.15)):
            Path(folder, "a.geo").write_text(GEOMETRY.format(axis=axis, radius=radius, root=ROOT))
            subprocess.run(["gmsh", "-3", "-v", "1", f"{folder}/a.geo"], check=True)
            k = solve(f"--mesh {folder}/a.msh --phase 1=1 --phase 2=100 --bounds upper").result()["tensor"]
            row("Cubic array, `fem`", axis / radius, 4 / 3 * math.pi * axis * radius**2, 100, (k[0][0], k[2][2]))


if __name__ == "__main__":
    main()
