"""A name for Gunicorn's own threaded worker, which a Gunicorn configuration may still give."""

from typing import Any

from gunicorn.workers.gthread import ThreadWorker

SLOW_AFTER_SECONDS = 0.25


class TurnTakingWorker(ThreadWorker):  # type: ignore[misc]
    """Behaves as `gthread`."""

    nr_conns: int

    def finish_request(self, connection: Any, outcome: Any) -> None:
        """Keeps the released names of its arguments."""
        super().finish_request(connection, outcome)
