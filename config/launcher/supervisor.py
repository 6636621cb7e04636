"""Keeps the processes of `takadai serve` running, and stops them."""

import json
import logging
import multiprocessing
import os
import signal
import time
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.process import BaseProcess
from pathlib import Path

from config.launcher.system import signal_when_orphaned

logger = logging.getLogger(__name__)

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
RESTART_PAUSE_SECONDS = 2
GRACE_SECONDS = 6


def fork(name: str, function: Callable[[], object]) -> BaseProcess:
    """Run a function in a child that shares our loaded code, ignores the terminal, and dies when we do."""
    die_with_parent = signal_when_orphaned(signal.SIGKILL)

    def run() -> None:
        os.setsid()
        die_with_parent()
        for number in STOP_SIGNALS:
            signal.signal(number, signal.SIG_DFL)
        function()

    child = multiprocessing.get_context("fork").Process(name=name, target=run)
    child.start()
    return child


def stop(*children: BaseProcess) -> None:
    """Ask, and then insist. A job that is cut short is rolled back, and runs again after the next start."""
    for child in children:
        child.terminate()
    deadline = time.monotonic() + GRACE_SECONDS
    for child in children:
        child.join(max(0, deadline - time.monotonic()))
        if child.pid and child.is_alive():
            with suppress(ProcessLookupError):
                os.killpg(child.pid, signal.SIGKILL)
            child.join()


class Supervisor:
    def __init__(self, pid_file: Path) -> None:
        self.pid_file = pid_file
        self.children: dict[str, BaseProcess] = {}
        self._functions: dict[str, Callable[[], object]] = {}
        self._started_at: dict[str, float] = {}

    def start(self, name: str, function: Callable[[], object]) -> None:
        self._functions[name], self._started_at[name] = function, time.monotonic()
        self.children[name] = fork(name, function)
        pids = {"serve": os.getpid()} | {name: child.pid for name, child in self.children.items()}
        draft = self.pid_file.with_suffix(".new")
        draft.write_text(json.dumps(pids))
        draft.replace(self.pid_file)

    def restart_the_dead(self) -> None:
        for name, child in list(self.children.items()):
            if not child.is_alive() and time.monotonic() - self._started_at[name] > RESTART_PAUSE_SECONDS:
                logger.warning("%s ended with status %s, and is started again", name, child.exitcode)
                self.start(name, self._functions[name])

    def stop(self, last: str) -> None:
        stop(*(child for name, child in self.children.items() if name != last))
        stop(*(child for name, child in self.children.items() if name == last))
        self.pid_file.unlink(missing_ok=True)
