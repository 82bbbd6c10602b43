"""Images, written by the libraries that users write them with."""
import csv
import unittest

import h5py
import numpy as np
import tifffile
from samples import FIRST, MPIRUN, SECOND, Samples, laminate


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


class Images(Samples):
    def test_anisotropic_laminates_are_exact(self):
        for axis in range(3):
            layers = np.indices((5, 3, 7))[2 - axis] > 0
            result = self.solve(f"{self.image(layers)} {self.phases('01', FIRST, SECOND)} --voxel 1,2,0.5 --tolerance 1e-12")
            exact = laminate(FIRST, SECOND, 1 / layers.shape[2 - axis], axis)
            np.testing.assert_allclose(result["tensor"], exact, rtol=1e-10)
            np.testing.assert_allclose(result["principal_values"], np.linalg.eigvalsh(exact)[::-1], rtol=1e-10)
            self.check_encloses(result, exact, 1e-10)
        self.assertEqual(result["size"], {"x": 7, "y": 3, "z": 5})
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
                                f"--voxel 1,0.5,2 --boundary {boundary} --bounds upper", launcher)
            np.testing.assert_allclose(np.diag(result["tensor"]), dense_solution(image, k, [1, 0.5, 2], boundary == "periodic"),
                                       rtol=result["solver_error"] + 1e-10)

    def test_the_sphere_gives_what_fans_gives(self):
        """1.8986501 is from FANS 0.6.2 (github.com/DataAnalyticsEngineering/FANS) with HEX8 elements."""
        x = (np.arange(128) + 0.5) / 128 - 0.5
        inside = x[:, None, None]**2 + x[:, None]**2 + x**2 < (0.9 / 4 / np.pi)**(2 / 3)
        self.assertAlmostEqual(self.solve(f"{self.image(inside)} --phase 0=1 --phase 1=10 --tolerance 1e-8 --bounds upper")["k"], 1.8986501, 7)

    def test_a_checkerboard_converges_within_its_estimate(self):
        errors = []
        for n in (8, 32):
            board = self.image(np.kron(np.eye(2, dtype=int), np.ones((n, n), int)))
            result = self.solve(f"{board} --phase 0=1 --phase 1=4 --bounds upper --estimate-error")
            errors.append(result["k"] / 2 - 1)
            self.assertTrue(0 < errors[-1] < result["error_estimate"] < 10 * errors[-1])
        self.assertLess(errors[1], errors[0] / 4)

    def test_a_contrast_of_1e8_is_the_limit_of_lower_ones(self):
        image = self.image(np.pad(np.ones((5, 6, 7), int), 3))
        for bounds in ("both", "upper"):
            k = [self.solve(f"{image} --phase 0=1 --phase 1={own} --tolerance 1e-9 --bounds {bounds}")["k"]
                 for own in (1e4, 1e5, 1e8)]
            self.assertAlmostEqual(k[2], k[1] + (k[1] - k[0]) * 0.999 / 9, 7)

    def test_the_iteration_s_estimate_holds_where_paths_are_long(self):
        image = self.image(np.random.default_rng(1).random((32, 32, 32)) < 0.11)
        result = self.solve(f"{image} --phase 0=0 --phase 1=1 --boundary insulated --tolerance 1e-2 --bounds upper")
        np.testing.assert_allclose(np.diag(result["tensor"]), [0.00104523, 0.00040124, 0.00026598], rtol=result["solver_error"])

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
        self.refused(f"--image a.h5 --dataset scan/grey {phases}", "no conductivity for 0.333")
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


unittest.main()
