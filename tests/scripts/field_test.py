"""Reads --field files with VTK, ParaView's own reader, and checks them against physics."""
import json
import math
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from vtkmodules.vtkFiltersParallel import vtkIntegrateAttributes
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader


def solve(options, path):
    command = [os.environ["HOMOGENIZE"], "solve", *options.split(), "--format", "json"]
    return subprocess.run([*command, "--field", path], capture_output=True, text=True)


def field_of(options):
    with tempfile.TemporaryDirectory() as folder:
        result = json.loads(solve(options, f"{folder}/a.vtu").stdout)
        reader = vtkXMLUnstructuredGridReader()
        reader.SetFileName(f"{folder}/a.vtu")
        reader.Update()
    return result, reader.GetOutput()


def integrals(grid):
    integrate = vtkIntegrateAttributes()
    integrate.SetInputData(grid)
    integrate.Update()
    output = integrate.GetOutput()
    arrays = {data.GetArrayName(i): data.GetArray(i).GetTuple(0)
              for data in (output.GetPointData(), output.GetCellData()) for i in range(data.GetNumberOfArrays())}
    return (arrays.get("Volume") or arrays["Area"])[0], arrays


class Field(unittest.TestCase):
    def test_the_whole_cell_carries_the_mean_flux(self):
        # VTK integrates over flat pieces, which limits the agreement to about 1%.
        for options, size, cell_type in [
            ("--lattice sc --fraction 0.3 --inclusion 10", 1, 72),
            ("--lattice bcc --fraction 0.3 --inclusion 0 --period 2", 4, 72),
            ("--lattice fcc --fraction 0.4 --inclusion inf --matrix 3", 0.25, 72),
            ("--lattice square --gap 0 --inclusion 5 --resistance 0.1", 1, 70),
            ("--lattice hexagonal --fraction 0.5 --inclusion 0.1", 3**0.5 / 2, 70),
            ("--lattice square --fraction 0 --inclusion 5", 1, 70),
        ]:
            with self.subTest(options):
                result, grid = field_of(options)
                volume, data = integrals(grid)
                self.assertEqual(grid.GetCellType(0), cell_type)  # Lagrange cells.
                self.assertAlmostEqual(volume / size, 1, delta=1e-3)
                phase = data["phase"][0]
                self.assertAlmostEqual(phase / size, result["input"]["fraction"], delta=0.01)
                flux = data["flux"]
                for component, expected in zip(flux, (-1, 0, 0)):
                    self.assertAlmostEqual(component / size / result["k"], expected, delta=0.015)

    def test_membranes_carry_the_mean_flux(self):
        for options, size in [
            ("--membrane grid --width 0.2 --cross-period 2 --inclusion 10", 2),
            ("--membrane staggered --width 0.6 --length 1 --end-gap 1 --offset 0.3 --inclusion inf", 2),
        ]:
            result, grid = field_of(options)
            area, data = integrals(grid)
            self.assertAlmostEqual(area, size, 5)
            for flux, k in zip(data["flux"], result["tensor"][0]):
                self.assertAlmostEqual(flux / size, -k, delta=0.02 * result["k"])

    def test_images_and_meshes_carry_the_mean_flux(self):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "a.raw").write_bytes(bytes(i % 7 % 2 for i in range(60)))
            subprocess.run(["gmsh", "-3", "-o", f"{folder}/a.msh", Path(__file__).parents[2] / "cases/meshes/ellipsoids.geo"],
                           check=True, capture_output=True)
            for options, size in [(f"--image {folder}/a.raw --shape 3,4,5 --voxel 1,2,3 --phase 0=1 --phase 1=5", 360),
                                  (f"--mesh {folder}/a.msh --phase 1=1 --phase 2=5", 1)]:
                result, grid = field_of(options)
                volume, data = integrals(grid)
                self.assertAlmostEqual(volume / size, 1, 4)
                for component, k in zip(data["flux"], result["tensor_upper"][0]):
                    self.assertAlmostEqual(component / size, -k, delta=0.01 * result["k"])

    def test_a_wave_has_the_amplitude_that_its_k_says(self):
        result, grid = field_of("--membrane strips --width 0.2 --inclusion 9 --matrix 2 --wavenumber 3")
        temperature = grid.GetPointData().GetArray("temperature")
        for i in range(grid.GetNumberOfPoints()):
            temperature.SetValue(i, temperature.GetValue(i) * math.cos(3 * grid.GetPoint(i)[0]))
        area, data = integrals(grid)
        mean = 2 * data["temperature"][0] / area
        self.assertAlmostEqual(mean * 9 * result["k"], 1, delta=0.01)

    def test_equal_phases_give_a_uniform_gradient(self):
        _, grid = field_of("--lattice fcc --fraction 0.3 --inclusion 1 --period 1e-7")
        temperature = grid.GetPointData().GetArray("temperature")
        worst = max(abs(temperature.GetValue(i) - grid.GetPoint(i)[0])
                    for i in range(grid.GetNumberOfPoints()))
        self.assertLess(worst, 1e-11)

    def test_an_earlier_file_survives_a_run_without_a_field(self):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "a.vtu")
            path.write_text("earlier")
            outcome = solve("--lattice sc --gap 0 --inclusion inf", path)
            self.assertIn("no field written", outcome.stderr)
            self.assertEqual([file.read_text() for file in Path(folder).iterdir()], ["earlier"])


unittest.main()
