"""Runs scripts/install against stand-ins for the package tools."""
import subprocess
import tempfile
import unittest
from pathlib import Path

INSTALL = Path(__file__).parents[2] / "scripts/install"


def install(system, user, absent):
    """The outcome, and the calls to sudo and apt-get."""
    with tempfile.TemporaryDirectory() as folder:
        tools = {
            "id": f"echo {user}",
            "dpkg-query": f'[ "$4" != "{absent}" ] && echo installed',
            "apt-get": f'echo "apt-get $*" | tee -a {folder}/calls',
            "sudo": f'echo sudo >> {folder}/calls; "$@"',
        }
        for name, body in tools.items():
            Path(folder, name).write_text(f"#!/bin/sh\n{body}\n")
            Path(folder, name).chmod(0o755)
        Path(folder, "calls").touch()
        Path(folder, "os-release").write_text(f"ID={system}\n")
        environment = {"PATH": f"{folder}:/usr/bin:/bin", "OS_RELEASE": f"{folder}/os-release",
                       "CXX": "no-such-compiler"}
        outcome = subprocess.run([INSTALL, "build"], env=environment, capture_output=True, text=True)
        return outcome, Path(folder, "calls").read_text()


class Install(unittest.TestCase):
    def test_nothing_missing_is_silent(self):
        outcome, calls = install("debian", 1000, "")
        self.assertEqual((outcome.returncode, outcome.stdout, outcome.stderr, calls), (0, "", "", ""))

    def test_installs_only_what_is_missing_and_uses_sudo_only_if_it_must(self):
        for user in (0, 1000):
            outcome, calls = install("ubuntu", user, "libfmt-dev")
            self.assertEqual((outcome.returncode, outcome.stdout), (0, ""))
            self.assertIn("apt-get: libfmt-dev\n", outcome.stderr)
            self.assertIn("--no-install-recommends libfmt-dev\n", calls)
            self.assertEqual("sudo" in calls, user != 0)

    def test_other_systems_are_told_what_is_missing(self):
        outcome, calls = install("fedora", 0, "")
        self.assertEqual((outcome.returncode, calls), (1, ""))
        self.assertIn("Missing:\n  a C++20 compiler\n", outcome.stderr)


unittest.main()
