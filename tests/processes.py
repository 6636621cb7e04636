"""Looks at the processes that a test has started."""

import socket
from contextlib import suppress
from pathlib import Path


def _state_and_parent(pid):
    with suppress(OSError):
        state, parent = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[:2]
        return state, int(parent)
    return "Z", 0


def is_alive(pid):
    return _state_and_parent(pid)[0] != "Z"


def children_of(pid):
    everyone = (int(path.name) for path in Path("/proc").glob("[0-9]*"))
    return [other for other in everyone if _state_and_parent(other)[1] == pid]


def descendants_of(pid):
    return [other for child in children_of(pid) for other in (child, *descendants_of(child))]


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]
