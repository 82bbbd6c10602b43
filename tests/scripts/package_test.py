"""Installs, packages and uses the project from scratch folders."""
import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["HOMOGENIZE"]).parents[1]
K = 1.8877400576  # SC, c = 0.3, inclusion 10, from tests/data/lattices.csv.
WITHOUT_DEAL_II = "-DCMAKE_DISABLE_FIND_PACKAGE_deal.II=ON"
FAST_LINKER = ["-DCMAKE_EXE_LINKER_FLAGS=-fuse-ld=gold"] if shutil.which("ld.gold") else []


class Package(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def run_here(self, *command):
        outcome = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(outcome.returncode, 0, outcome.stdout + outcome.stderr)
        return outcome.stdout

    def consumer(self, name, *options):
        self.run_here("cmake", "-GNinja", "-S", SOURCE / "tests/consumer", "-B", name, *options)
        self.run_here("cmake", "--build", name, "--parallel", "2")
        self.assertAlmostEqual(float(self.run_here(f"{name}/formulas")), K, 9)

    def check_program(self, prefix):
        output = self.run_here(f"{prefix}/bin/homogenize", "solve", f"{prefix}/share/homogenize/cases/sc.toml",
                               "--matrix", "1", "--inclusion", "10", "--format", "json")
        self.assertAlmostEqual(json.loads(output)["k"], K, 7)

    def check_headers_and_symbols(self, prefix):
        """Each header compiles alone, and a user's own Eigen, built with other options, cannot meet ours."""
        include = prefix / "include/homogenize"
        listed = (SOURCE / "cmake/public_headers.txt").read_text().splitlines()[1:]
        self.assertEqual(sorted(str(path.relative_to(include)) for path in include.rglob("*.hpp")), listed)
        for header in listed:
            read = self.run_here(os.environ["CXX"], "-std=c++20", "-fsyntax-only", "-MD", "-MF", "-", f"-I{include}",
                                 "-x", "c++", include / header)
            self.assertIn(header, read)
            self.assertNotRegex(read, "deal.II|Eigen")
        symbols = self.run_here("nm", *prefix.rglob("*.a"))
        self.assertTrue("15HomogenizeEigen" in symbols and "N5Eigen" not in symbols)

    def test_an_installation_runs_and_is_found_after_it_is_moved(self):
        self.run_here("cmake", "--install", BUILD, "--prefix", "first")
        prefix = (self.folder / "first").rename(self.folder / "moved")
        self.check_program(prefix)
        self.consumer("all", f"-DCMAKE_PREFIX_PATH={prefix}", *FAST_LINKER)
        self.assertAlmostEqual(float(self.run_here("all/solver")), K, 5)
        self.assertEqual(self.run_here("all/release-0.1", SOURCE / "tests/fixtures/format-1"), "99 checks hold\n")
        self.check_headers_and_symbols(prefix)
        self.consumer("alone", f"-DCMAKE_PREFIX_PATH={prefix}", WITHOUT_DEAL_II)
        self.assertFalse((self.folder / "alone/solver").exists())

    def test_fetch_content_needs_no_deal_ii(self):
        for name in ("asymptotics", "cmake"):
            shutil.copytree(SOURCE / name, self.folder / name)
        shutil.copy(SOURCE / "CMakeLists.txt", self.folder)
        self.run_here("git", "init", "--initial-branch=main")
        self.run_here("git", "add", ".")
        self.run_here("git", "-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false",
                      "commit", "-m", "Copy")
        self.consumer("fetched", f"-DREPOSITORY={self.folder.as_uri()}", WITHOUT_DEAL_II)

    @unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "needs Debian's tools")
    def test_the_debian_package(self):
        self.run_here("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        package = next(self.folder.glob("homogenize_*.deb"))
        depends = self.run_here("dpkg-deb", "--field", package, "Depends")
        for name in ("libdeal.ii", "python3-meshio", "libtiff", "libopenblas", "gnuplot"):
            self.assertIn(name, depends)
        self.run_here("dpkg-deb", "--extract", package, "root")
        self.check_program("root/usr")


unittest.main()
