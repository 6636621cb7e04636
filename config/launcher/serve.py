"""`takadai serve`: a whole installation from one command."""

import argparse
import logging
import os
import signal
import socket
import sys
import time
from functools import partial
from types import FrameType

import django
from django.core.management import CommandError, call_command
from django.db import connections

from config.environment import data_dir
from config.launcher.installation import Installation
from config.launcher.supervisor import STOP_SIGNALS, Supervisor, fork, stop
from config.launcher.system import LaunchError, leave_unreachable_directory, refuse_exposed_demo, wait_until
from config.launcher.valkey import become_valkey
from core.errors import RefusalError

logger = logging.getLogger(__name__)

START_SECONDS = 120
PRESENCE_SECONDS = 20


def main(arguments: list[str]) -> None:
    options = _parser().parse_args(arguments)
    if options.demo:
        refuse_exposed_demo(options.host)
    for number in STOP_SIGNALS:
        if (number, signal.getsignal(number)) != (signal.SIGHUP, signal.SIG_IGN):  # as under nohup
            signal.signal(number, _leave)
    installation = Installation(data_dir())
    leave_unreachable_directory()
    with installation.serving_alone():
        port = _free_port(options.host, options.port)
        with installation.in_use():
            os.environ["TAKADAI_DEMO"] = "1" if options.demo else "0"
            Server(installation, options.host, port).run(options.demo, options.workers)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="takadai serve",
        description="Run the web application and its workers. It starts its own PostGIS and Valkey, "
        "or uses those at DATABASE_URL and REDIS_URL. Ctrl-C stops them all.",
    )
    parser.add_argument("--demo", action="store_true", help="load a synthetic city, with an account a role")
    parser.add_argument("--host", default="127.0.0.1", help="address to listen on (default: %(default)s)")
    parser.add_argument("--port", type=int, default=8000, help="0 takes a free one (default: %(default)s)")
    parser.add_argument("--data-dir", help=f"where the database and files are kept (default: {data_dir()})")
    parser.add_argument(
        "--workers",
        type=int,
        choices=range(1, 33),
        metavar="N",
        default=2,
        help="processes for imports and city-wide jobs (default: %(default)s)",
    )
    return parser


def _leave(signal_number: int, frame: FrameType | None) -> None:
    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_IGN)  # a second Ctrl-C must not cut the clean stop short
    sys.exit(0)


def _free_port(host: str, port: int) -> int:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        with socket.create_server((host, port), family=family) as probe:
            return int(probe.getsockname()[1])
    except (OSError, OverflowError) as error:
        raise LaunchError(
            f"Cannot listen on port {port} of {host}: {error}. Choose another with --port."
        ) from None


class Server:
    def __init__(self, installation: Installation, host: str, port: int) -> None:
        self.installation = installation
        self.host, self.port = host, port
        self.local_host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
        self.supervisor = Supervisor(installation.directory / "processes.json")

    def run(self, demo: bool, workers: int) -> None:
        name = f"[{self.local_host}]" if ":" in self.local_host else self.local_host
        os.environ["TAKADAI_LOCAL_URL"] = f"http://{name}:{self.port}"
        os.environ["TAKADAI_ALLOWED_HOSTS"] = f"{os.environ.get('TAKADAI_ALLOWED_HOSTS', '')} {name}"
        django.setup()
        self.installation.start_database()
        call_command("migrate", interactive=False, verbosity=0)
        try:
            self._start(demo, workers)
            while True:
                self._watch()
        finally:
            self.supervisor.stop(last="valkey")

    def _start(self, demo: bool, workers: int) -> None:
        from django.conf import settings

        from config.launcher import roles
        from core.jobs import BULK, QUICK
        from core.models import User

        has_accounts = User.objects.exists()
        roles.load_pages()
        connections.close_all()  # a connection cannot be shared with a child
        roles.collect_seldom()
        if self.installation.has_private_broker:
            self._start_valkey()
        for queue, processes in ((QUICK, 1), (BULK, workers)):
            self.supervisor.start(queue, partial(roles.run_worker, [queue], processes, settings.REDIS_URL))
        self.supervisor.start("scheduler", roles.run_scheduler)
        wait_until(roles.all_present, PRESENCE_SECONDS)  # so that /healthz is well from its first answer
        if demo:
            self._load_demo()  # first, so that whoever can connect finds a whole city
        self.supervisor.start("web", partial(roles.run_web, self.host, self.port))
        web = self.supervisor.children["web"]
        wait_until(lambda: self._is_listening() or not web.is_alive(), START_SECONDS)
        if not self._is_listening():
            raise LaunchError("The web server did not start.")
        if not demo and not has_accounts:
            print("There is no account yet. Make the first with `takadai create_admin`.")
        print(f"Takadai is running at {settings.SITE_URL}/ (Ctrl-C stops it)", flush=True)

    def _start_valkey(self) -> None:
        path, log = self.installation.valkey_socket, self.installation.directory / "valkey.log"
        path.unlink(missing_ok=True)
        self.supervisor.start("valkey", partial(become_valkey, path, log))
        valkey = self.supervisor.children["valkey"]
        wait_until(lambda: path.exists() or not valkey.is_alive(), START_SECONDS)
        if not path.exists():
            raise LaunchError(f"Valkey did not start; see {log}. REDIS_URL can name another server.")

    def _load_demo(self) -> None:
        loader = fork("demo", _call_load_demo)
        try:
            while loader.is_alive():
                self._watch()
        finally:
            stop(loader)
        if loader.exitcode:
            raise LaunchError("The demo was not loaded.")

    def _is_listening(self) -> bool:
        try:
            socket.create_connection((self.local_host, self.port), timeout=1).close()
        except OSError:
            return False
        return True

    def _watch(self) -> None:
        time.sleep(0.25)
        self.supervisor.restart_the_dead()
        if self.installation.has_private_database and not self.installation.cluster.pid():
            logger.warning("PostgreSQL has stopped, and is started again")
            try:
                self.installation.start_database()
            except LaunchError as error:
                logger.error("%s", error)
                time.sleep(2)


def _call_load_demo() -> None:
    try:
        call_command("load_demo")
    except (CommandError, RefusalError) as error:
        sys.exit(str(error))
