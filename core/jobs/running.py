"""A job as its handler sees it."""

import json
import logging
import threading
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django.db import DatabaseError, connection, connections, transaction
from django.db.backends.base.base import BaseDatabaseWrapper

from core.i18n import Message
from core.jobs import broker
from core.models import Job

logger = logging.getLogger(__name__)

HEARTBEAT_SECONDS = 2.0
PROGRESS_SECONDS = 0.25

REPORT = """
    UPDATE core_job SET heartbeat_at = clock_timestamp(), done = %s, total = %s, stored_message = %s
    WHERE id = %s AND attempts = %s AND state = 'running' RETURNING cancel_requested
"""


class JobInterrupted(BaseException):
    """The job was cancelled, or given to another worker. A handler's `except Exception` lets it pass."""


class RunningJob:
    def __init__(self, row: Job) -> None:
        self.row = row
        self.id: int = row.pk
        self.params: dict[str, Any] = row.params
        self.user = row.user
        self.chunk_count = 0
        self._must_stop = False
        self._reported_at = 0.0
        self._lock = threading.Lock()
        self._side_connection: BaseDatabaseWrapper | None = None

    def progress(self, done: int, total: int, message: Message | None = None) -> None:
        """Show how far the job has come. This is also where a cancelled job stops."""
        is_new_stage = message is not None and message.text != (self.row.stored_message or {}).get("text")
        self.row.done, self.row.total = int(done), int(total)
        if message is not None:
            self.row.stored_message = message.to_json()
        if is_new_stage or time.monotonic() - self._reported_at > PROGRESS_SECONDS:
            self._report()
        if self._must_stop:
            raise JobInterrupted

    def fan_out(self, kind: str, params: Iterable[Mapping[str, Any]], queue: str = broker.BULK) -> None:
        """Split the work into chunks, each a transaction on any worker. Their numeric results add to ours."""
        shared = {"kind": kind, "queue": queue, "user": self.user, "request_id": self.row.request_id}
        added = Job.objects.bulk_create(Job(parent=self.row, params=dict(one), **shared) for one in params)
        self.chunk_count += len(added)
        transaction.on_commit(lambda: broker.wake(queue, len(added)))

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Send heartbeats and progress on a second connection, so that they show before the job commits."""
        if connection.in_atomic_block:
            yield  # run inside its caller's transaction, the job is invisible to any other connection
            return
        side = self._side_connection = connections.create_connection("default")
        side.inc_thread_sharing()
        finished = threading.Event()

        def beat() -> None:
            while not finished.wait(HEARTBEAT_SECONDS):
                self._report()

        thread = threading.Thread(target=beat, daemon=True)
        thread.start()
        try:
            yield
        finally:
            finished.set()
            thread.join()
            side.close()

    def _report(self) -> None:
        row, channel = self.row, self._side_connection or connection
        with self._lock:
            self._reported_at = time.monotonic()
            message = json.dumps(row.stored_message) if row.stored_message else None
            try:
                with channel.cursor() as cursor:
                    cursor.execute(REPORT, [row.done, row.total, message, row.pk, row.attempts])
                    self._must_stop = cursor.fetchone() != (False,)
            except DatabaseError as error:
                logger.warning("Could not report the progress of %s: %s", row, error)
                channel.close()
