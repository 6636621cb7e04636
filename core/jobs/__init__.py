"""Background work. The Job row is the truth; Celery only wakes a worker to take the oldest one."""

from core.jobs.broker import BULK, QUICK
from core.jobs.queueing import cancel, enqueue
from core.jobs.registry import handler, periodic, title_of
from core.jobs.runner import wait_for
from core.jobs.running import RunningJob

__all__ = ["BULK", "QUICK", "RunningJob", "cancel", "enqueue", "handler", "periodic", "title_of", "wait_for"]
