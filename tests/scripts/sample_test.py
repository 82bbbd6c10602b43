"""Images and meshes, written by the libraries that users write them with."""
import csv
import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

import h5py
import numpy as np
import tifffile

MPIRUN = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--mca", "btl", "self,vader", "-n", "2"]
FIRST = np.array([[3, 1, 0.5], [1, 2, -0.4], [0.5, -0.4, 1]])
SECOND = np.array([[20, -4, 2], [-4, 9, 1], [2, 1, 30.0]])
SLAB = """SetFactory("OpenCASCADE");
lx = 1; ly = 1; lz = 1;
Box(1) = {{0, 0, 0, {0}, {1}, {2}}}; Box(2) = {{0, 0, 0, 1, 1, 1}};
BooleanFragments {{ Volume{{1, 2}}; Delete; }} {{}}
Physical Volume("a", 7) = {{1}}; Physical Volume("b", 8) = {{2}};
Include "periodic_box.geo";
Mesh.MeshSizeMin = 0.4;
"""
CHECKERBOARD = """
For i In {0:8}
  Point(i + 1) = {5e-6 + 1e-6 * (i % 3), 1e-6 * Floor(i / 3) - 7e-6, 2e-6};
EndFor
For i In {0:5}
  Line(i + 1) = {i + Floor(i / 2) + 1, i + Floor(i / 2) + 2}; Line(i + 7) = {i + 1, i + 4};
EndFor
For i In {0:3}
  Curve Loop(i + 1) = {i + 1, i + Floor(i / 2) + 8, -i - 3, -i - Floor(i / 2) - 7}; Plane Surface(i + 1) = {i + 1};
EndFor
Transfinite Curve {:} = n + 1; Transfinite Surface {:}; Recombine Surface {1, 2};
Physical Surface(1) = {1, 4}; Physical Surface(2) = {2, 3};
"""


def laminate(first, second, fraction, axis):
    """The exact tensor of layers normal to an axis."""
    def mean(f):
        return fraction * f(first) + (1 - fraction) * f(second)
    normal = 1 / mean(lambda k: 1 / k[axis, axis])
    slope = mean(lambda k: k[axis] / k[axis, axis])
    return mean(lambda k: k - np.outer(k[axis], k[axis]) / k[axis, axis]) + normal * np.outer(slope, slope)


def dense_solution(image, conductivities, spacing, periodic):
    """Trilinear elements assembled from Kronecker products, and solved directly."""
    k = np.array(conductivities)[image.T]
    nodes = np.array(k.shape) + (not periodic)
    parts = [[np.array([[1, -1], [-1, 1]]) / h if a == b else np.array([[2, 1], [1, 2]]) * h / 6
              for b, h in enumerate(spacing)] for a in range(3)]
    element = sum(np.kron(np.kron(x, y), z) for x, y, z in parts)
    corners = np.array(list(np.ndindex(2, 2, 2)))
    result = []
    for axis in range(3):
        matrix, load, energy = np.zeros((nodes.prod(),) * 2), np.zeros(nodes.prod()), 0
        rise = corners[:, axis] * spacing[axis]
        for voxel in np.ndindex(k.shape):
            own = np.ravel_multi_index(((corners + voxel) % nodes).T, nodes)
            np.add.at(matrix, np.ix_(own, own), k[voxel] * element)
            np.add.at(load, own, k[voxel] * element @ rise)
            energy += k[voxel] * rise @ element @ rise
        free = periodic | (np.indices(nodes)[axis].ravel() % k.shape[axis] != 0)
        energy -= load[free] @ np.linalg.pinv(matrix[np.ix_(free, free)], 1e-13) @ load[free]
        result.append(energy / k.size / np.prod(spacing))
    return result


class Samples(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        shutil.copytree(Path(__file__).parents[2] / "cases/meshes", self.folder, dirs_exist_ok=True)

    def program(self, words, launcher=()):
        return subprocess.run([*launcher, os.environ["HOMOGENIZE"], *words.split()], cwd=self.folder,
                              capture_output=True, text=True)

    def solve(self, words, launcher=(), command="solve"):
        outcome = self.program(f"{command} {words} --format json", launcher)
        self.assertEqual(outcome.returncode, 0, outcome.stderr)
        return json.loads(outcome.stdout)

    def refused(self, words, *parts):
        outcome = self.program(f"solve {words}")
        self.assertEqual((outcome.returncode, outcome.stdout, outcome.stderr.count("\n")), (2, "", 1), outcome.stderr)
        for part in parts:
            self.assertIn(part, outcome.stderr)

    def image(self, array):
        np.save(self.folder / "a.npy", array)
        return "--image a.npy"

    def mesh(self, geometry, options=""):
        if not geometry.endswith(".geo"):
            (self.folder / "a.geo").write_text(geometry)
        subprocess.run(["gmsh", "-3", "-o", "a.msh", *options.split(), geometry if geometry.endswith(".geo") else "a.geo"],
                       cwd=self.folder, check=True, capture_output=True)
        return "--mesh a.msh"

    @staticmethod
    def phases(labels, *tensors):
        return " ".join(f"--phase {label}={json.dumps(k.tolist()).replace(' ', '')}" for label, k in zip(labels, tensors))


class Images(Samples):
    def test_anisotropic_laminates_are_exact(self):
        for axis in range(3):
            layers = np.indices((5, 3, 7))[2 - axis] > 0
            result = self.solve(f"{self.image(layers)} {self.phases('01', FIRST, SECOND)} --voxel 1,2,0.5 --tolerance 1e-12")
            exact = laminate(FIRST, SECOND, 1 / layers.shape[2 - axis], axis)
            np.testing.assert_allclose(result["tensor"], exact, rtol=1e-10)
            np.testing.assert_allclose(result["principal_values"], np.linalg.eigvalsh(exact)[::-1], rtol=1e-10)
        self.assertEqual((result["size"], result["error_estimate"]), ({"x": 7, "y": 3, "z": 5}, None))
        flat = self.solve(f"{self.image(np.array([[0, 1, 1]]))} {self.phases('01', FIRST[:2, :2], SECOND[:2, :2])} --tolerance 1e-12")
        np.testing.assert_allclose(flat["tensor"], laminate(FIRST[:2, :2], SECOND[:2, :2], 1 / 3, 0), rtol=1e-10)

    def test_random_images_match_a_direct_solve_within_the_tolerance(self):
        random = np.random.default_rng(1)
        for shape, k, boundary, launcher in [
            ((4, 5, 6), [1, 30, 0], "periodic", ()), ((5, 4, 3), [1, 1e4, 0.1], "periodic", MPIRUN),
            ((5, 3, 4), [1, 30, 0], "insulated", MPIRUN), ((1, 6, 5), [1, 5, 2], "insulated", ()),
            ((6, 1, 1), [1, 5, 2], "periodic", ()),
        ]:
            image = random.integers(0, 3, shape)
            result = self.solve(f"{self.image(image)} --phase 0={k[0]} --phase 1={k[1]} --phase 2={k[2]} "
                                f"--voxel 1,0.5,2 --boundary {boundary}", launcher)
            np.testing.assert_allclose(np.diag(result["tensor"]), dense_solution(image, k, [1, 0.5, 2], boundary == "periodic"),
                                       rtol=result["solver_error"] + 1e-10)

    def test_the_sphere_gives_what_fans_gives(self):
        """1.8986501 is from FANS 0.6.2 (github.com/DataAnalyticsEngineering/FANS) with HEX8 elements."""
        x = (np.arange(128) + 0.5) / 128 - 0.5
        inside = x[:, None, None]**2 + x[:, None]**2 + x**2 < (0.9 / 4 / np.pi)**(2 / 3)
        self.assertAlmostEqual(self.solve(f"{self.image(inside)} --phase 0=1 --phase 1=10 --tolerance 1e-8")["k"], 1.8986501, 7)

    def test_a_checkerboard_converges_within_its_estimate(self):
        errors = []
        for n in (8, 32):
            board = self.image(np.kron(np.eye(2, dtype=int), np.ones((n, n), int)))
            result = self.solve(f"{board} --phase 0=1 --phase 1=4 --estimate-error")
            errors.append(result["k"] / 2 - 1)
            self.assertTrue(0 < errors[-1] < result["error_estimate"] < 10 * errors[-1])
        self.assertLess(errors[1], errors[0] / 4)

    def test_a_contrast_of_1e8_is_the_limit_of_lower_ones(self):
        image = self.image(np.pad(np.ones((5, 6, 7), int), 3))
        k = [self.solve(f"{image} --phase 0=1 --phase 1={own} --tolerance 1e-9")["k"] for own in (1e4, 1e5, 1e8)]
        self.assertAlmostEqual(k[2], k[1] + (k[1] - k[0]) * 0.999 / 9, 7)

    def test_degenerate_images(self):
        self.assertEqual(self.solve(f"{self.image(np.eye(3, dtype=int))} --phase 0=0.37 --phase 1=0.37")["k"], 0.37)
        self.assertEqual(self.solve(f"{self.image(np.zeros((2, 2, 2), int))} --phase 0=0")["k"], 0)
        rod = np.zeros((7, 7, 6), int)
        rod[1, 1, :] = rod[4:6, 4:6, 2:4] = 1  # And an island.
        for boundary in ("periodic", "insulated"):
            result = self.solve(f"{self.image(rod)} --phase 0=0 --phase 1=49 --boundary {boundary} --field a.vtu")
            np.testing.assert_allclose(result["tensor"], np.diag([1, 0, 0]), rtol=1e-6)
            self.assertIn("percolates along y", result["warnings"][0])

    def test_every_format_gives_the_same(self):
        image = np.random.default_rng(2).integers(0, 2, (5, 18, 35))
        phases = "--phase 0=1 --phase 1=9 --tolerance 1e-10"
        expected = self.solve(f"{self.image(image)} {phases}")["tensor"]
        np.save(self.folder / "f.npy", np.asfortranarray(image.astype(">i2")))
        np.save(self.folder / "t.npy", image.T.astype(bool).copy())
        image.astype("<u2").tofile(self.folder / "a.raw")
        tifffile.imwrite(self.folder / "a.tif", image.astype("u1"), photometric="minisblack", compression="zlib")
        tifffile.imwrite(self.folder / "b.tif", image.astype("u2"), photometric="minisblack", tile=(16, 16), byteorder=">")
        with h5py.File(self.folder / "a.h5", "w") as file:
            file.create_dataset("scan/labels", data=image.astype(bool), compression="gzip")
            file["scan/grey"] = image / 3
        for source in ("f.npy", "t.npy --axes xyz", "a.raw --shape 5x18x35", "a.tif", "b.tif", "a.h5 --dataset scan/labels"):
            np.testing.assert_allclose(self.solve(f"--image {source} {phases}")["tensor"], expected, atol=1e-8, err_msg=source)

        self.refused(f"--image a.h5 {phases}", "--dataset", "'scan/labels'")
        self.refused(f"--image a.h5 --dataset scan/grey {phases}", "segment")
        for name in ("f.npy", "a.tif", "b.tif", "a.h5", "a.raw --shape 5,18,35"):
            path = self.folder / name.split()[0]
            path.write_bytes(path.read_bytes()[:path.stat().st_size * 2 // 3])
            self.refused(f"--image {name} {phases}", "truncated")

    def test_bad_images_and_phases(self):
        self.refused(f"{self.image(np.array([[0, 3], [-7, 3]]))} --phase 0=1", "no conductivity for -7, 3", "found are: -7, 0, 3")
        self.refused("--image a.npy --phase 0=[[1,2],[2,1]]", "positive definite")
        self.refused("--image a.npy --phase 0=[[1,0.1],[0,1]]", "symmetric")
        self.refused("--image a.npy --phase 0=1 --phase 3=1e12 --phase=-7=1", "limit")
        self.refused("--image a.npy --phase 0=1 --inclusion 2", "--inclusion", "does not belong")
        self.refused(f"{self.image(np.arange(200).reshape(10, 20))} --phase 0=1", "grey-scale")
        with h5py.File(self.folder / "a.h5", "w") as file:
            file.create_dataset("huge", (10**5,) * 3, "u1", chunks=True)
        self.refused("--image a.h5 --phase 0=1", "memory")

    def test_compare_sweep_and_report(self):
        image = self.image(np.random.default_rng(3).integers(0, 2, (6, 6, 6)))
        results = self.solve(f"{image} --phase 0=1 --phase 1=3", command="compare")["results"]
        self.assertEqual(len(results), 5)
        self.assertTrue(results[1]["lower"] < results[2]["lower"] < results[0]["k"] < results[1]["upper"])
        sweep = f"sweep {image} --phase 0=1 --phase 1=[2,3,4] --method [fem,bruggeman] --output out"
        self.assertEqual(self.program(sweep).returncode, 0)
        with open(self.folder / "out/results.csv") as file:
            row = list(csv.DictReader(file))[2]
        self.assertEqual((row["phases.1"], float(row["k"])), ("3", results[0]["k"]))
        self.image(np.eye(2, dtype=int))
        self.assertIn("another study: cell.checksum", self.program(sweep).stderr)
        (self.folder / "a.npy").unlink()
        self.assertEqual(self.program("report out").returncode, 0)


class Meshes(Samples):
    def test_anisotropic_laminates_are_exact_in_every_format(self):
        for axis, options in enumerate(["-format msh2", "-format msh2 -bin -order 2", "-bin"]):
            mesh = self.mesh(SLAB.format(*(0.3 if a == axis else 1 for a in range(3))), options)
            result = self.solve(f"{mesh} {self.phases(['a', 8], FIRST, SECOND)} --tolerance 1e-12")
            np.testing.assert_allclose(result["tensor"], laminate(FIRST, SECOND, 0.3, axis), rtol=1e-10)
        blocked = self.solve(f"{mesh} --phase a=0 --phase b=10 --boundary insulated")
        np.testing.assert_allclose(blocked["tensor"], np.diag([7, 7, 0]), rtol=1e-6)
        self.assertEqual(self.solve(f"{mesh} --phase a=0.37 --phase b=0.37")["k"], 0.37)

    def test_hexahedra_of_each_kind(self):
        for options in ("", "-order 2", "-order 2 -setnumber Mesh.SecondOrderIncomplete 1"):
            mesh = self.mesh(SLAB.format(1, 0.3, 1) + "Transfinite Curve {:} = 3; Transfinite Surface {:}; "
                             "Recombine Surface {:}; Transfinite Volume {:};\n", options)
            result = self.solve(f"{mesh} {self.phases('ab', FIRST, SECOND)} --tolerance 1e-12 --field a.vtu")
            np.testing.assert_allclose(result["tensor"], laminate(FIRST, SECOND, 0.3, 1), rtol=1e-10)

    def test_a_checkerboard_of_triangles_and_quadrilaterals_converges(self):
        errors = []
        for n in (4, 16):
            result = self.solve(f"{self.mesh(f'n = {n};' + CHECKERBOARD)} --phase 1=1 --phase 2=4 --estimate-error")
            errors.append(result["k"] / 2 - 1)
            self.assertTrue(0 < errors[-1] < result["error_estimate"], (errors, result))
        self.assertLess(errors[1], errors[0] / 4)

    def test_the_curved_sphere_converges_on_one_rank_or_two(self):
        radius = (0.9 / 4 / np.pi)**(1 / 3)
        errors = []
        for size in (0.12, 0.05):
            mesh = self.mesh("ellipsoids.geo", f"-setnumber long {radius} -setnumber short {radius} -setnumber size {size}")
            result = self.solve(f"{mesh} --phase matrix=1 --phase particle=10 --tolerance 1e-9")
            errors.append(abs(result["k"] / 1.8877400576 - 1))
        self.assertLess(errors[1], min(errors[0] / 8, 5e-5))
        shared = self.solve(f"{mesh} --phase matrix=1 --phase particle=10 --tolerance 1e-9", MPIRUN)
        np.testing.assert_allclose(shared["tensor"], result["tensor"], atol=4e-9)

    def test_extreme_spheres_meet_the_lattice(self):  # The rows of lattices.csv at gap 0.5.
        mesh = self.mesh("ellipsoids.geo", "-setnumber long 0.25 -setnumber size 0.08 -setnumber tilt 0")
        for particle, k in ((0, 0.9049310906), (1e8, 1.2101338138)):
            self.assertAlmostEqual(self.solve(f"{mesh} --phase matrix=1 --phase particle={particle}")["k"], k, delta=1e-3)

    def test_the_shipped_cells_lie_within_their_bounds(self):
        for name in ("ellipsoids", "crossed_fibres"):
            subprocess.run(["gmsh", "-3", f"{name}.geo"], cwd=self.folder, check=True, capture_output=True)
            fem, wiener = self.solve(f"{name}.toml", command="compare")["results"][:2]
            self.assertTrue(wiener["lower"] < fem["k"] < wiener["upper"])
        self.assertAlmostEqual(fem["tensor"][0][0] / fem["tensor"][1][1], 1, 2)

    def test_bad_meshes(self):
        phases = "--phase a=1 --phase b=2"
        mesh = self.mesh(SLAB.format(0.3, 1, 1).replace('Include "periodic_box.geo";', "MeshSize {1} = 0.1;").replace("0.4", "0.1"), "-format msh2")
        self.refused(f"{mesh} {phases}", "the node at (", "on the face y = ", "Periodic Surface")
        self.assertAlmostEqual(self.solve(f"{mesh} {phases} --boundary insulated")["tensor"][0][0], 1 / 0.65, 5)
        self.refused(f"{mesh} --phase a=1", "no conductivity for b", "a = 7, b = 8")
        self.refused(f"--mesh a.geo {phases}", "not a Gmsh mesh")

        text = (self.folder / "a.msh").read_text()
        last = text.split("\n")[-3].split()
        for damaged, cause in [
            (text[:len(text) // 2], "truncated"),
            (text.replace(" ".join(last), " ".join([*last[:-2], last[-1], last[-2]])), f"element {last[0]} near"),
            (text.replace(" ".join(last), " ".join([*last[:-1], "999999"])), "damaged"),
            (text.replace("$Nodes\n", "$Nodes\n99999999"), "claims"),
        ]:
            (self.folder / "a.msh").write_text(damaged)
            self.refused(f"{mesh} {phases} --boundary insulated", cause)
        apart = 'SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1}; Box(2) = {1, 0, 0, 1, 1, 1};\n'
        self.refused(f"{self.mesh(apart)} --phase 1=1 --phase 2=1", "2 pieces")


unittest.main()
