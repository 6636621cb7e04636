"""One data directory, and the private services that belong to it."""

import fcntl
import os
import secrets
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cached_property
from pathlib import Path

import psycopg

from config.launcher.postgres import Cluster
from config.launcher.system import LaunchError, locked, spared_by_cleaners, try_lock, wait_until

SECRET_KEY_FILE = "secret_key"


class Installation:
    def __init__(self, directory: Path) -> None:
        self.directory = directory
        self.has_private_database = not os.environ.get("DATABASE_URL")
        self.has_private_broker = not os.environ.get("REDIS_URL")
        self._control_lock = directory / "control.lock"
        try:
            directory.mkdir(mode=0o700, parents=True, exist_ok=True)
            self._control_lock.touch()
        except OSError as error:
            raise LaunchError(f"Cannot use {directory} as the data directory: {error.strerror}.") from None
        if self.has_private_database and self._control_lock.stat().st_uid != os.geteuid():
            raise LaunchError(f"{directory} belongs to another user. Run takadai as that user.")

    @property
    def socket_dir(self) -> Path:
        return (self.directory / "run").readlink()

    @cached_property
    def cluster(self) -> Cluster:
        return Cluster(self.directory / "postgres", self.socket_dir / "postgres")

    @property
    def valkey_socket(self) -> Path:
        return self.socket_dir / "valkey.sock"

    @contextmanager
    def in_use(self) -> Iterator[None]:
        """Point the environment at this installation.

        Any number of commands may use it at once. The last to leave stops the private database, even one
        that a killed process left behind.
        """
        owner = os.getpid()
        with (self.directory / "users.lock").open("a") as users, ExitStack() as held:
            try:
                with locked(self._control_lock):
                    is_first = try_lock(users)
                    fcntl.flock(users, fcntl.LOCK_SH)
                    if self.has_private_database or self.has_private_broker:
                        self._make_socket_dir(is_first)
                        held.enter_context(spared_by_cleaners(self.socket_dir))
                    self._export_settings()
                yield
            finally:
                if os.getpid() == owner:  # gunicorn's forked workers unwind through here too
                    with locked(self._control_lock):
                        if try_lock(users):
                            self._tidy_up()
                        fcntl.flock(users, fcntl.LOCK_UN)

    @contextmanager
    def serving_alone(self) -> Iterator[None]:
        with (self.directory / "serve.lock").open("a") as lock:
            if not wait_until(lambda: try_lock(lock), 2):  # a killed server's children take a moment to go
                raise LaunchError(f"Takadai is already running on {self.directory}.")
            yield

    def start_database(self) -> None:
        """Make sure that the database answers, starting it if it is our own."""
        if self.has_private_database:
            with locked(self._control_lock):
                self.cluster.start()
            return
        try:
            psycopg.connect(
                os.environ["DATABASE_URL"].replace("postgis:", "postgres:", 1), connect_timeout=10
            ).close()
        except psycopg.Error as error:
            raise LaunchError(f"Cannot connect to the database that DATABASE_URL names: {error}") from None

    def _export_settings(self) -> None:
        private = {
            "DATABASE_URL": lambda: self.cluster.url(),
            "REDIS_URL": lambda: f"redis+socket://{self.valkey_socket}",
            "TAKADAI_SECRET_KEY": self._secret_key,
        }
        os.environ.update({name: value() for name, value in private.items() if not os.environ.get(name)})

    def _secret_key(self) -> str:
        path = self.directory / SECRET_KEY_FILE
        path.touch(mode=0o600)
        if not path.read_text().strip():
            path.write_text(secrets.token_urlsafe(50))
        return path.read_text().strip()

    def _has_socket_dir(self) -> bool:
        with suppress(OSError):
            # A copy of a data directory carries the link too, and must not share the original's servers.
            mine = self.socket_dir.lstat().st_uid == os.geteuid()
            return mine and (self.socket_dir / "data").samefile(self.directory)
        return False

    def _make_socket_dir(self, is_first: bool) -> None:
        """A socket's path may be only about 100 bytes long, so sockets live outside the data directory."""
        if not self._has_socket_dir():
            link = self.directory / "run"
            if link.is_symlink() and not is_first:  # new sockets would take the database from the others
                raise LaunchError(
                    f"Takadai is running on {self.directory}, but its sockets in {self.socket_dir} are out "
                    "of reach. Restart it as this user, and without a private /tmp."
                )
            link.unlink(missing_ok=True)
            link.symlink_to(tempfile.mkdtemp(prefix="takadai-", dir="/tmp"))
            self.socket_dir.chmod(0o711)
            (self.socket_dir / "data").symlink_to(self.directory)

    def _tidy_up(self) -> None:
        if self._has_socket_dir():
            self.cluster.stop()
            shutil.rmtree(self.socket_dir)
            (self.directory / "run").unlink()
