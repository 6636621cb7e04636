"""A Gunicorn worker that takes requests in the order in which they came."""

import time
from socket import socket
from typing import Any

from gunicorn.workers.gthread import ThreadWorker

SLOW_AFTER_SECONDS = 0.25


class TurnTakingWorker(ThreadWorker):  # type: ignore[misc]
    """Accepts a connection only when its last request has ended or proved slow.

    Threads share one core, so the stock worker's habit of accepting all it can makes requests wait here while
    another process is free. Its threads remain for what is slow: an upload, an export, a silent connection.
    It needs `keepalive = 0`, since a connection that is kept would stay with one process.
    """

    nr_conns: int
    _busy_until = 0.0

    def accept(self, listener: socket) -> None:
        before = self.nr_conns
        super().accept(listener)
        if self.nr_conns > before:  # another process may have been quicker
            self._busy_until = time.monotonic() + SLOW_AFTER_SECONDS

    def finish_request(self, connection: Any, outcome: Any) -> None:
        super().finish_request(connection, outcome)
        self._busy_until = 0.0

    def wait_for_and_dispatch_events(self, timeout: float) -> None:
        if (busy_seconds := self._busy_until - time.monotonic()) > 0:
            self.set_accept_enabled(False)  # each turn of Gunicorn's loop enables it again
            timeout = min(timeout, busy_seconds)
        super().wait_for_and_dispatch_events(timeout)
