"""Runs sweeps as real processes: in parallel, killed, and out of space."""
import csv
import os
import random
import resource
import signal
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

CASE = """
[cell]
lattice = ["square", "hexagonal"]
gap = { from = 1e-6, to = 0.5, count = 40, scale = "log" }
[inclusion]
conductivity = [0.1, 2, 5, 10, 100, 1000, inf]
[solver]
method = ["fem", "maxwell"]
tolerance = 1e-9
"""
MPIRUN = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--mca", "btl", "self,vader", "-n", "3"]


class Sweep(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(cls.scratch.cleanup)
        cls.case = Path(cls.scratch.name, "case.toml")
        cls.case.write_text(CASE)
        cls.folder = Path(cls.scratch.name, "unbroken")
        subprocess.run(cls.command(cls, "--jobs", "1"), check=True, capture_output=True)
        cls.expected = cls.rows(cls)

    def setUp(self):
        self.folder = Path(self.scratch.name, self.id())

    def command(self, *options):
        return [os.environ["HOMOGENIZE"], "sweep", self.case, "--output", self.folder, *options]

    def start(self, *options, **how):
        return subprocess.Popen(self.command(*options), stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, **how)

    def rows(self):
        with open(self.folder / "results.csv") as file:
            return [{**row, "seconds": ""} for row in csv.DictReader(file)]

    def lines(self):
        return [line for path in self.folder.glob("journal/*") for line in path.read_text().split("\n")[:-1]]

    def wait_for_lines(self, count):
        deadline = time.time() + 60
        while len(self.lines()) < count and time.time() < deadline:
            time.sleep(0.002)

    def finish(self, *options, launcher=()):
        """Resumes, and checks that no point was lost or computed twice."""
        kept = self.lines()
        outcome = subprocess.run([*launcher, *self.command(*options)], capture_output=True, text=True)
        self.assertEqual(outcome.returncode, 0, outcome.stderr)
        self.assertEqual(self.rows(), self.expected)
        self.assertLessEqual(set(kept), set(self.lines()))
        keys = [line.split("\t")[1] for line in self.lines() if line.split("\t")[2:3] == ["ok"]]
        self.assertEqual(len(keys), len(self.expected))

    def test_local_cores_give_the_same_numbers(self):
        self.finish("--jobs", "3")

    def test_mpi_gives_the_same_numbers_and_resumes_a_shard(self):
        self.start("--shard", "1/4").communicate()
        self.finish(launcher=MPIRUN)
        self.assertGreater(len(list(self.folder.glob("journal/*"))), 2)

    def test_mpi_reports_bad_input_once(self):
        outcome = subprocess.run([*MPIRUN, *self.command("--matrix", "-1")], capture_output=True, text=True)
        self.assertEqual((outcome.returncode, outcome.stderr.count("homogenize: error")), (2, 1))

    def test_shards_that_run_together_leave_the_whole_table(self):
        shards = [self.start("--shard", f"{i}/4") for i in range(4)]
        for shard in shards:
            errors = shard.communicate()[1]
            self.assertEqual(shard.returncode, 0, errors)
        self.assertEqual(self.rows(), self.expected)

    def test_kill_9_again_and_again(self):
        moments = random.Random(1)
        for jobs in "12312":
            process = self.start("--jobs", jobs)
            self.wait_for_lines(len(self.lines()) + moments.randrange(0, 60))
            process.kill()
            process.communicate()
            self.assertEqual(process.returncode, -signal.SIGKILL)
        self.finish()

    def test_sigterm_leaves_a_table_of_what_is_finished(self):
        process = self.start("--jobs", "1")
        self.wait_for_lines(20)
        process.terminate()
        self.assertIn("resumes", process.communicate()[1])
        self.assertEqual((process.returncode, len(self.rows())), (1, len(self.lines())))
        self.finish()

    def test_a_worker_that_dies_fails_its_task_only(self):
        process = self.start("--jobs", "1")
        self.wait_for_lines(20)
        worker = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()[0]
        os.kill(int(worker), signal.SIGKILL)
        process.communicate()
        statuses = [row["status"] for row in self.rows()]
        self.assertEqual((process.returncode, len(statuses)), (1, len(self.expected)))
        self.assertIn(statuses.count("failed"), range(1, 8))
        self.finish()

    def test_a_half_written_line_and_a_damaged_one_are_computed_again(self):
        self.start("--jobs", "1").communicate()
        journal = next(self.folder.glob("journal/*"))
        journal.write_text(journal.read_text()[:-30].replace("\tok\t", "\to\0\t", 1))
        self.finish()

    def test_a_full_disk(self):
        process = self.start(preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000)))
        self.assertIn("cannot write", process.communicate()[1])
        self.assertEqual(process.returncode, 1)
        self.assertGreater(len(self.lines()), 20)
        self.finish()


unittest.main()
