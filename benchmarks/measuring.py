"""Timing whole processes, and the rows of the table."""

import os
import subprocess
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path


class WrongResultError(Exception):
    """A time is worth nothing if the work was not done, or not done right."""


def check(holds: object, otherwise: str) -> None:
    if not holds:
        raise WrongResultError(otherwise)


@dataclass(frozen=True)
class Result:
    work: str
    measured: str
    target: str = ""
    is_met: bool | None = None

    def __str__(self) -> str:
        verdict = {None: "", True: "met", False: "**missed**"}[self.is_met]
        return f"| {self.work} | {self.measured} | {self.target} | {verdict} |"


@dataclass(frozen=True, order=True)
class Usage:
    seconds: float
    peak_mb: float


def run_process(command: Sequence[str | Path], output: Path) -> Usage:
    # An installed package has its bytecode, so a checkout may keep its own too.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    errors = output.with_suffix(".errors")
    with output.open("wb") as stdout, errors.open("wb") as stderr:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=stdout, stderr=stderr, env=environment)
        _, process.returncode, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
    check(process.returncode == 0, errors.read_text())
    return Usage(seconds, usage.ru_maxrss * 1024 / 1e6)


def median_of(usages: Sequence[Usage]) -> Usage:
    """The median time, with the greatest memory."""
    return Usage(sorted(usages)[len(usages) // 2].seconds, max(usage.peak_mb for usage in usages))


def seconds_of(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start
