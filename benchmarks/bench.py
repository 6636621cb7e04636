"""What the rows share, each made when a row first needs it."""

import subprocess
import sys
from contextlib import ExitStack
from functools import cached_property
from pathlib import Path

import numpy as np

from benchmarks.city import City, generated
from benchmarks.installation import Installation
from benchmarks.measuring import Usage, median_of, run_process
from core.arrays import Floats

HERE = Path(__file__).parent
RUNS = 5


class Bench(ExitStack):
    def __init__(self, work_dir: Path, scale: float) -> None:
        super().__init__()
        self.work_dir, self.scale = work_dir, scale
        self._baseline_runs: list[Usage] = []

    @cached_property
    def city(self) -> City:
        return generated(self.work_dir, self.scale)

    @cached_property
    def served(self) -> Installation:
        """A running server that holds the city."""
        installation = self.enter_context(Installation(self.work_dir))
        installation.import_city(self.city)
        return installation

    def run_baseline(self) -> None:
        script = [self._baseline_python, HERE / "baseline.py"]
        files = [self.city.buildings_file, self.city.cells_file, self.work_dir / "depths.npy"]
        self._baseline_runs.append(run_process([*script, *files], self.work_dir / "baseline.txt"))

    @property
    def baseline(self) -> Usage:
        while len(self._baseline_runs) < RUNS:
            self.run_baseline()
        return median_of(self._baseline_runs)

    @property
    def baseline_depths_m(self) -> Floats:
        if not self._baseline_runs:
            self.run_baseline()
        return np.asarray(np.load(self.work_dir / "depths.npy"))

    @cached_property
    def _baseline_python(self) -> Path:
        """Apart from ours: with pandas installed, Arrow and pyogrio load it, which no user of ours has."""
        python = self.work_dir / "geopandas/bin/python"
        if not python.exists():
            subprocess.run([sys.executable, "-m", "venv", python.parent.parent], check=True)
        subprocess.run([python, "-m", "pip", "install", "-qqq", "-r", HERE / "requirements.txt"], check=True)
        return python
