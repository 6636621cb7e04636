"""What the launcher needs from the operating system."""

import ctypes
import fcntl
import ipaddress
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

PR_SET_PDEATHSIG = 1


class LaunchError(Exception):
    """Something cannot start. The message says why, and what to do."""


def refuse_exposed_demo(host: str) -> None:
    """The demo asks for no second factor, so nobody else may be able to reach it."""
    try:
        is_loopback = ipaddress.ip_address(host).is_loopback
    except ValueError:
        is_loopback = host == "localhost"
    if not is_loopback or os.environ.get("TAKADAI_PUBLIC_URL"):
        raise LaunchError("The demo listens only on this machine. Leave out --host and TAKADAI_PUBLIC_URL.")


def leave_unreachable_directory() -> None:
    """`sudo -u` keeps the caller's working directory, and gunicorn will not start in one it cannot enter."""
    try:
        os.chdir(os.getcwd())
    except OSError:
        os.chdir("/")


def signal_when_orphaned(signal_number: int) -> Callable[[], None]:
    """A `preexec_fn`: Linux sends the child this signal when its parent dies, even by SIGKILL."""
    if sys.platform != "linux":
        return lambda: None
    prctl, parent = ctypes.CDLL(None).prctl, os.getpid()

    def arrange() -> None:
        prctl(PR_SET_PDEATHSIG, int(signal_number))
        if os.getppid() != parent:
            os._exit(1)

    return arrange


def wait_until(condition: Callable[[], object], seconds: float) -> bool:
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            return False
        time.sleep(0.05)
    return True


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Hold a file lock. The kernel releases it however the process ends."""
    with path.open("a") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        yield


@contextmanager
def spared_by_cleaners(directory: Path) -> Iterator[None]:
    """systemd-tmpfiles removes old entries of /tmp, except within a directory that is locked."""
    descriptor = os.open(directory, os.O_RDONLY)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_SH)
        yield
    finally:
        os.close(descriptor)


def try_lock(file: IO[str]) -> bool:
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True


def last_lines(log: Path) -> str:
    return "\n".join(log.read_text(errors="replace").splitlines()[-12:])
