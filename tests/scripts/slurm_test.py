"""The variables that Slurm sets, as its manual lists them."""
import os
import subprocess
import unittest
from pathlib import Path

from samples import Samples

SOURCE = Path(__file__).parents[2]
CASE = 'cell = {lattice = "sc", fraction = {from = 0.01, to = 0.5, count = 24}}\ninclusion.conductivity = 5\nsolver.method = "maxwell"\n'
STEP = "env SLURM_JOB_ID=7 SLURM_JOBID=7 SLURM_NODELIST=a SLURM_STEP_ID=0 SLURM_STEPID=0 SLURM_PROCID=0 SLURM_TASK_PID=1".split()


class Slurm(Samples):
    def setUp(self):
        super().setUp()
        (self.folder / "case.toml").write_text(CASE)

    def test_a_mesh_needs_no_pmix(self):
        result = self.solve(f"--mesh {SOURCE}/tests/fixtures/format-1/layers.msh --phase resin=2 --phase 2=2 --boundary insulated --order 2",
                            [*STEP, "SLURM_STEP_NUM_TASKS=1"])
        self.assertAlmostEqual(result["k"], 2)

    def test_an_interactive_shell_does_the_whole_sweep(self):
        tasks = [*STEP, "SLURM_STEP_NUM_TASKS=4"]
        self.assertIn("18 points are unfinished", self.program("sweep case.toml --output a", tasks).stderr)
        self.assertIn(": 24 ok\n", self.program("sweep case.toml --output b", [*tasks, "SLURM_PTY_PORT=1", "PMIX_RANK=0"]).stdout)

    def test_any_array_covers_the_sweep(self):
        for name, elements, step in (("strided", (0, 4, 8), 4), ("again", (3, 7), 1), ("one", (5,), 1), ("uneven", (1, 2, 5), 1)):
            for element in elements:
                values = {"ID": element, "MIN": elements[0], "MAX": elements[-1], "COUNT": len(elements), "STEP": step}
                outcome = subprocess.run(["bash", SOURCE / "cases/slurm/array.sh", "case.toml", name], cwd=self.folder, check=True, text=True,
                                         capture_output=True, env=os.environ | {f"SLURM_ARRAY_TASK_{key}": str(value) for key, value in values.items()})
            self.assertTrue(outcome.stdout.endswith(": 24 ok\n"), name)
            self.assertEqual(sum(len(log.read_text().split("\tok\t")) - 1 for log in (self.folder / name / "journal").iterdir()), 24)


if __name__ == "__main__":
    unittest.main()
