"""The stored M2 are what scripts/contact-constants derives, to their last digit."""
import json
import os
import subprocess
import unittest
from pathlib import Path


def output(*words):
    return subprocess.run(words, check=True, capture_output=True, text=True).stdout


class ContactConstants(unittest.TestCase):
    def test_all_five(self):
        lines = output(Path(__file__).parents[2] / "scripts/contact-constants").splitlines()
        self.assertEqual(len(lines), 5)
        for lattice, derived, *_ in map(str.split, lines):
            law = output(os.environ["HOMOGENIZE"], "expand", "--lattice", lattice, "--inclusion", "inf",
                         "--method", "contact", "--format", "json")
            self.assertEqual(json.loads(law)["constants"]["M2"], round(float(derived), 8), lattice)


unittest.main()
