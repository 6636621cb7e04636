"""A private PostgreSQL cluster that listens only on a unix socket which no other user can reach."""

import os
import pwd
import shutil
import signal
import subprocess
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any
from urllib.parse import quote

import psycopg

from config.launcher.system import LaunchError, last_lines, signal_when_orphaned, wait_until

NAME = "takadai"  # of both the role and the database
START_SECONDS = 300  # recovery after a crash can take a while
TUNING = {
    "listen_addresses": "",
    "jit": "off",  # compiling costs more than it saves on PostGIS queries
    "parallel_setup_cost": "10000",  # starting helpers takes longer than counting a city alone
    "shared_buffers": "512MB",  # holds the register of a city of 100,000; unused pages take no memory
    "work_mem": "32MB",
    "max_wal_size": "2GB",
    "autovacuum_naptime": "10s",  # the planner should know soon of an imported city
    "random_page_cost": "1.1",
    "dynamic_shared_memory_type": "mmap",  # containers have a tiny /dev/shm
}
INSTALL_HINT = "On Debian or Ubuntu: sudo apt-get install postgresql postgresql-postgis"


def program(name: str, version: str = "*") -> Path:
    """A PostgreSQL program: of this major version if it is installed, and by default the newest."""
    installed = [
        *Path("/usr/lib/postgresql").glob(f"{version}/bin/{name}"),
        *Path("/usr").glob(f"pgsql-{version}/bin/{name}"),
    ]
    if installed:
        return max(installed, key=lambda path: float(path.parent.parent.name.removeprefix("pgsql-")))
    if on_path := shutil.which(name):
        return Path(on_path)
    wanted = "PostgreSQL" if version == "*" else f"PostgreSQL {version}"
    raise LaunchError(f"{wanted} is not installed ({name} is missing). {INSTALL_HINT}")


def _server_account() -> pwd.struct_passwd | None:
    """PostgreSQL refuses to run as root, so root runs it under its system account."""
    if os.geteuid() != 0:
        return None
    try:
        return pwd.getpwnam("postgres")
    except KeyError:
        raise LaunchError(f"There is no system account called postgres. {INSTALL_HINT}") from None


class Cluster:
    def __init__(self, directory: Path, socket_dir: Path) -> None:
        self.directory = directory
        self.socket_dir = socket_dir
        self.log = directory.with_suffix(".log")
        self._child: subprocess.Popen[bytes] | None = None

    def url(self, database: str = NAME) -> str:
        return f"postgres://{NAME}@{quote(str(self.socket_dir), safe='')}:5432/{database}"

    def start(self, options: Mapping[str, str] | None = None, *, outlive_us: bool = True) -> None:
        """Create the cluster if need be, and start it unless it is running already."""
        if not self.accepts_connections():
            self.stop()  # a server that is going down, or one whose socket has been removed
            if not self.directory.exists():
                self._create()
            self._launch(TUNING | dict(options or {}), outlive_us)
        with psycopg.connect(self.url("postgres"), autocommit=True) as connection:
            if not connection.execute(
                "SELECT 1 FROM pg_available_extensions WHERE name = 'postgis'"
            ).rowcount:
                raise LaunchError(f"PostGIS is not installed. {INSTALL_HINT}")
            if not connection.execute("SELECT 1 FROM pg_database WHERE datname = %s", [NAME]).rowcount:
                connection.execute(f"CREATE DATABASE {NAME}")

    def stop(self) -> None:
        if pid := self.pid():
            os.kill(pid, signal.SIGINT)  # PostgreSQL's fast shutdown
            wait_until(lambda: not self.pid(), START_SECONDS)
        if self._child:
            self._child.wait()

    def accepts_connections(self) -> bool:
        try:
            psycopg.connect(self.url("postgres"), connect_timeout=5).close()
        except psycopg.OperationalError:
            return False
        return True

    def pid(self) -> int | None:
        """The server's process id. After a reboot the pid file may name a stranger, hence the check."""
        with suppress(OSError, ValueError):
            pid = int((self.directory / "postmaster.pid").read_text().partition("\n")[0])
            if f"cluster_name={self._label}\0" in Path(f"/proc/{pid}/cmdline").read_text():
                return pid
        return None

    @property
    def _label(self) -> str:
        return f"{NAME}-{self.directory.stat().st_ino}"

    def _create(self) -> None:
        unfinished = self.directory.with_suffix(".new")
        shutil.rmtree(unfinished, ignore_errors=True)
        options = ["--username", NAME, "--auth=trust", "--encoding=UTF8", "--locale=C.UTF-8", "--no-sync"]
        with self._as_server(unfinished) as (path, how):
            if subprocess.run([program("initdb"), "-D", path, *options], **how).returncode:
                raise LaunchError(f"The database could not be created:\n{last_lines(self.log)}")
        unfinished.rename(self.directory)

    def _launch(self, options: Mapping[str, str], outlive_us: bool) -> None:
        server = program("postgres", (self.directory / "PG_VERSION").read_text().strip())
        options = {**options, "unix_socket_directories": str(self.socket_dir), "cluster_name": self._label}
        arguments = [part for name, value in options.items() for part in ("-c", f"{name}={value}")]
        _own_directory(self.socket_dir)
        # No server is running, but PostgreSQL would trust these if their pid had been reused.
        (self.directory / "postmaster.pid").unlink(missing_ok=True)
        (self.socket_dir / ".s.PGSQL.5432.lock").unlink(missing_ok=True)
        with self._as_server(self.directory) as (path, how):
            tie = None if outlive_us else signal_when_orphaned(signal.SIGQUIT)
            child = self._child = subprocess.Popen([server, "-D", path, *arguments], preexec_fn=tie, **how)
        wait_until(lambda: child.poll() is not None or self.accepts_connections(), START_SECONDS)
        if not self.accepts_connections():
            raise LaunchError(f"PostgreSQL did not start:\n{last_lines(self.log)}")

    @contextmanager
    def _as_server(self, directory: Path) -> Iterator[tuple[str, dict[str, Any]]]:
        """The directory's path as the server can reach it, and the arguments to start a server program."""
        _own_directory(directory)
        descriptor = os.open(directory, os.O_RDONLY)
        environment = {"PATH": os.environ.get("PATH", os.defpath), "LC_ALL": "C.UTF-8"}
        try:
            with self.log.open("ab") as log:
                how: dict[str, Any] = {"stdin": subprocess.DEVNULL, "stdout": log, "stderr": log}
                how |= {"cwd": "/", "env": environment, "start_new_session": True}
                if account := _server_account():
                    # That account cannot pass through root's home, but it can follow an open descriptor.
                    how |= {"user": account.pw_uid, "group": account.pw_gid, "extra_groups": []}
                    yield f"/proc/self/fd/{descriptor}/.", how | {"pass_fds": [descriptor]}
                else:
                    yield str(directory), how
        finally:
            os.close(descriptor)


def _own_directory(directory: Path) -> None:
    directory.mkdir(mode=0o700, exist_ok=True)
    if account := _server_account():
        os.chown(directory, account.pw_uid, account.pw_gid)
