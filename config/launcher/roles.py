"""The three kinds of process. `serve` forks them all; a container runs one."""

import gc
import logging
import os
import signal
import threading
import time
import warnings
from collections.abc import Callable, Sequence
from typing import Any

from celery import signals
from celery.exceptions import SecurityWarning
from django.core.wsgi import get_wsgi_application
from django.db import connections
from django.urls import get_resolver
from gunicorn.app.base import BaseApplication

from config.launcher.system import signal_when_orphaned
from core.jobs import broker
from core.jobs.registry import PERIOD_SECONDS

logger = logging.getLogger(__name__)

WEB_THREADS = 4


def address(host: str, port: int) -> str:
    return f"[{host}]:{port}" if ":" in host else f"{host}:{port}"


def load_pages() -> None:
    """Import every view before forking, so that the processes share the memory and no request waits."""
    get_resolver().url_patterns  # noqa: B018


def collect_seldom() -> None:
    """Python's default looks for cycles every 700 objects, which takes a fifth of a page or a judgement."""
    gc.freeze()  # also keeps the collector's bookkeeping from copying shared memory into each child
    gc.set_threshold(10_000)


def all_present() -> bool:
    try:
        return broker.present_roles().keys() >= {*broker.QUEUES, broker.SCHEDULER}
    except broker.BROKER_ERRORS:
        return False


class _Gunicorn(BaseApplication):  # type: ignore[misc]
    def __init__(self, options: dict[str, Any]) -> None:
        self.options = options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.options.items():
            self.cfg.set(name, value)

    def load(self) -> Any:
        load_pages()
        application = get_wsgi_application()
        collect_seldom()
        return application


def run_web(host: str, port: int) -> None:
    die_with_master = signal_when_orphaned(signal.SIGKILL)
    options = {
        "bind": address(host, port),
        "worker_class": "gthread",
        "workers": int(os.environ.get("TAKADAI_WEB_PROCESSES") or min(8, (os.cpu_count() or 1) + 1)),
        "threads": WEB_THREADS,
        "worker_connections": WEB_THREADS,  # a full process leaves the next request to the others
        "keepalive": 0,  # a connection that is kept would stay with one process
        "preload_app": True,
        "timeout": 120,
        "graceful_timeout": 5,
        "limit_request_line": 8190,  # an action on many ticked buildings names them in its address
        "loglevel": "warning",
        "control_socket_disable": True,
        "post_fork": lambda server, worker: die_with_master(),
    }
    _Gunicorn(options).run()


def run_worker(queues: Sequence[str], processes: int, broker_url: str) -> None:
    def announce(**_: object) -> None:
        for queue in queues:
            broker.announce(queue)

    # Having a receiver stops Celery from replacing our logging.
    signals.setup_logging.connect(lambda **_: None, weak=False)
    signals.heartbeat_sent.connect(announce, weak=False)
    warnings.filterwarnings("ignore", category=SecurityWarning)  # about pickle; we accept only JSON
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # Celery's banners; the log goes to standard error
    broker.app.conf.update(broker_url=broker_url)
    collect_seldom()
    options = ["--queues", ",".join(queues), "--concurrency", str(processes)]
    broker.app.worker_main(["--quiet", "worker", *options, "--without-gossip", "--without-mingle"])


def run_scheduler() -> None:
    """Each chore has its own thread, so that a slow mail server cannot hold up the sweeper."""
    stopping = threading.Event()
    signal.signal(signal.SIGTERM, lambda *_: stopping.set())
    for chore, seconds in PERIOD_SECONDS.items():
        threading.Thread(target=_repeat, args=(chore, seconds), daemon=True).start()
    while not stopping.is_set():
        broker.announce(broker.SCHEDULER)
        stopping.wait(2)


def _repeat(chore: Callable[[], object], seconds: float) -> None:
    while True:
        pause = seconds
        try:
            chore()
        except Exception:
            logger.exception("The periodic task %s failed", chore.__name__)
            pause = min(seconds, 60)
        finally:
            connections.close_all()
        time.sleep(pause)
