"""The output is the same where people write decimal commas."""
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

STORED = Path(__file__).resolve().parents[1] / "fixtures/format-1"


class Locale(unittest.TestCase):
    def test_results_tables_and_plots(self):
        with tempfile.TemporaryDirectory() as scratch:
            subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", f"{scratch}/de_DE.UTF-8"], check=True)
            outputs = []
            for name, half in (("C", "0.5"), ("de_DE.UTF-8", "0,5")):
                def run(*command):
                    return subprocess.run(command, check=True, capture_output=True, text=True,
                                          env={**os.environ, "LOCPATH": scratch, "LC_ALL": name}).stdout
                self.assertEqual(run("printf", "%.1f", half), half)
                program, folder = os.environ["HOMOGENIZE"], Path(scratch, "in", name)
                run(program, "sweep", STORED / "study.toml", "--output", folder)
                run(program, "report", folder)
                outputs.append([re.sub(r"[\d.e-]+ s\b", "", run(program, "solve", STORED / "mesh.toml")),
                                *((folder / "report" / file).read_text() for file in ("01-values.csv", "01-k.svg"))])
        self.assertEqual(*outputs)


unittest.main()
