"""Puts right whatever a dead worker or an emptied broker has left behind."""

import logging
from datetime import timedelta

from django.db import connection
from django.db.models.functions import Now

from core.jobs import broker, chunks, periodic
from core.jobs.runner import LOCK_SPACE, recover_abandoned
from core.models import Job

logger = logging.getLogger(__name__)

SILENCE_LIMIT = timedelta(minutes=5)

DISCONNECT = """
    SELECT pg_terminate_backend(pid) FROM pg_locks
    WHERE locktype = 'advisory' AND classid = %s AND objid::bigint = ANY(%s) AND objsubid = 2 AND granted
      AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
"""


@periodic(3)
def sweep() -> None:
    _disconnect_silent_workers()
    recover_abandoned()
    for pk in Job.objects.filter(state=Job.State.WAITING).values_list("pk", flat=True):
        chunks.settle(pk)
    _wake_workers()


def _disconnect_silent_workers() -> None:
    """A frozen or cut-off worker keeps its connection, and with it the job and all its row locks."""
    silent = Job.objects.filter(state=Job.State.RUNNING, heartbeat_at__lt=Now() - SILENCE_LIMIT)
    if ids := list(silent.values_list("pk", flat=True)):
        with connection.cursor() as cursor:
            cursor.execute(DISCONNECT, [LOCK_SPACE, ids])


def _wake_workers() -> None:
    """Keep one message in the broker for each queued job."""
    for queue in broker.QUEUES:
        queued = Job.objects.filter(state=Job.State.QUEUED, queue=queue).count()
        try:
            missing = queued and queued - broker.backlog(queue)
        except broker.BROKER_ERRORS as error:
            logger.warning("%d jobs wait for the broker: %s", queued, error)
            return
        if missing > 0:
            broker.wake(queue, missing)
