"""One data directory, and the private services that belong to it."""

import fcntl
import os
import secrets
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from config.launcher.postgres import Cluster
from config.launcher.system import LaunchError, locked, try_lock


class Installation:
    def __init__(self, directory: Path) -> None:
        self.directory = directory
        try:
            directory.mkdir(mode=0o700, parents=True, exist_ok=True)
            (directory / "control.lock").touch()
        except OSError as error:
            raise LaunchError(f"Cannot use {directory} as the data directory: {error.strerror}.") from None

    @property
    def socket_dir(self) -> Path:
        return (self.directory / "run").readlink()

    @property
    def cluster(self) -> Cluster:
        return Cluster(self.directory / "postgres", self.socket_dir / "postgres")

    @property
    def valkey_socket(self) -> Path:
        return self.socket_dir / "valkey.sock"

    @contextmanager
    def in_use(self) -> Iterator[None]:
        """Point the environment at this installation, with its database running.

        Any number of commands may use it at once. The first starts the database and the last stops it.
        """
        private = not os.environ.get("DATABASE_URL")
        with (self.directory / "users.lock").open("a") as users:
            try:
                with self.controlling():
                    fcntl.flock(users, fcntl.LOCK_SH)
                    self._make_socket_dir()
                    cluster = self.cluster
                    self._export_settings()
                    if private:
                        cluster.start()
                yield
            finally:
                with self.controlling():
                    if try_lock(users):
                        self._tidy_up()
                    fcntl.flock(users, fcntl.LOCK_UN)

    @contextmanager
    def controlling(self) -> Iterator[None]:
        """Be the only process that starts or stops the database."""
        with locked(self.directory / "control.lock"):
            yield

    def _export_settings(self) -> None:
        private = {
            "DATABASE_URL": self.cluster.url,
            "REDIS_URL": lambda: f"redis+socket://{self.valkey_socket}",
            "TAKADAI_SECRET_KEY": self._secret_key,
        }
        os.environ.update({name: value() for name, value in private.items() if not os.environ.get(name)})

    def _secret_key(self) -> str:
        path = self.directory / "secret_key"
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

    def _make_socket_dir(self) -> None:
        """A socket's path may be only about 100 bytes long, so sockets live outside the data directory."""
        if not self._has_socket_dir():
            link = self.directory / "run"
            link.unlink(missing_ok=True)
            link.symlink_to(tempfile.mkdtemp(prefix="takadai-", dir="/tmp"))
            self.socket_dir.chmod(0o711)
            (self.socket_dir / "data").symlink_to(self.directory)

    def _tidy_up(self) -> None:
        if self._has_socket_dir():
            self.cluster.stop()
            shutil.rmtree(self.socket_dir)
            (self.directory / "run").unlink()
