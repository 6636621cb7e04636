"""Celery and Redis. A message says only "take a job from this queue", so losing or doubling it is safe."""

import logging
import os
import socket
from collections import Counter

import redis
from celery import Celery
from django.conf import settings
from kombu.exceptions import KombuError
from redis.backoff import NoBackoff
from redis.retry import Retry

logger = logging.getLogger(__name__)

QUICK = "quick"  # one building, one submission: never waits behind the whole city
BULK = "bulk"
SCHEDULER = "scheduler"  # announces itself beside the queues' workers
QUEUES = (QUICK, BULK)
TASK_NAME = "takadai.run_next"
TIMEOUT_SECONDS = 2
PRESENCE_PREFIX = "takadai:alive:"
PRESENCE_SECONDS = 12
BROKER_ERRORS = (KombuError, redis.RedisError, OSError)

app = Celery("takadai")
app.conf.update(
    task_ignore_result=True,
    task_acks_late=True,  # with a prefetch of one, a busy worker holds back no message
    worker_prefetch_multiplier=1,
    worker_max_memory_per_child=600_000,  # kB: give memory back after a large import
    worker_enable_remote_control=False,
    worker_redirect_stdouts=False,
    worker_cancel_long_running_tasks_on_connection_loss=False,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
)


def wake(queue: str, count: int = 1) -> None:
    """Tell workers of new jobs. If the broker is down, the sweeper tells them once it is back."""
    if not settings.REDIS_URL:
        return
    options = {"max_retries": 0, "socket_connect_timeout": TIMEOUT_SECONDS, "socket_timeout": TIMEOUT_SECONDS}
    try:
        with app.connection_for_write(settings.REDIS_URL, transport_options=options) as connection:
            for _ in range(count):
                app.send_task(
                    TASK_NAME, [queue], queue=queue, connection=connection, retry=False, ignore_result=True
                )
    except BROKER_ERRORS as error:
        logger.warning("The broker is unreachable, so jobs wait in the database: %s", error)


def client() -> redis.Redis:
    if not settings.REDIS_URL:
        raise redis.ConnectionError("REDIS_URL is not set")
    return redis.Redis.from_url(
        settings.REDIS_URL.replace("redis+socket://", "unix://"),
        socket_timeout=TIMEOUT_SECONDS,
        socket_connect_timeout=TIMEOUT_SECONDS,
        retry=Retry(NoBackoff(), 0),
        decode_responses=True,
    )


def backlog(queue: str) -> int:
    with client() as connection:
        return int(connection.llen(queue))


def announce(role: str) -> None:
    """Say that this process is alive, as the scheduler or as a queue's worker."""
    try:
        with client() as connection:
            connection.set(
                f"{PRESENCE_PREFIX}{role}:{socket.gethostname()}:{os.getpid()}", 1, ex=PRESENCE_SECONDS
            )
    except BROKER_ERRORS as error:
        logger.debug("The broker is unreachable: %s", error)


def present_roles(host: str = "*") -> Counter[str]:
    """How many processes of each role have announced themselves lately."""
    with client() as connection:
        keys = set(connection.scan_iter(f"{PRESENCE_PREFIX}*:{host}:*", count=1000))
    return Counter(key.removeprefix(PRESENCE_PREFIX).partition(":")[0] for key in keys)
