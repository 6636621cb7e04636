"""A real `takadai serve` in a directory of its own, used over HTTP as a city would use it."""

import shutil
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from http.client import HTTPConnection
from itertools import chain
from pathlib import Path
from typing import Any, Self
from urllib.parse import urlsplit

import psycopg

from benchmarks.city import CRS, City
from benchmarks.measuring import Usage, check
from tests.serving import Served

PATIENCE_SECONDS = 1800
_POLL_SECONDS = 0.05
_BOUNDARY = "takadai-benchmark-boundary"


@dataclass(frozen=True)
class Import:
    usage: Usage  # from the first byte uploaded to the last result stored, and the largest worker
    judging_seconds: float
    last_workers_mb: float  # Celery replaces a worker that has grown, so these may have only judged


class Installation:
    imported: Import

    def __init__(self, work_dir: Path, workers: int = 2) -> None:
        self.directory = Path(tempfile.mkdtemp(prefix="server-", dir=work_dir))
        self.served: Any = Served(self.directory / "data")
        self.workers, self.edits = workers, 0

    def __enter__(self) -> Self:
        self.served.start("--workers", str(self.workers))
        self.served.add_users("official")
        self.bearer = {"Authorization": f"Bearer {self.served.token('official')}"}
        self.database = psycopg.connect(self.served.database_url, autocommit=True)
        return self

    def __exit__(self, *_: object) -> None:
        self.database.close()
        self.served.stop()
        shutil.rmtree(self.directory)

    def connect(self, host: str = "") -> HTTPConnection:
        return HTTPConnection(host or urlsplit(self.served.url).netloc, timeout=PATIENCE_SECONDS)

    def values(self, query: str, *params: object) -> list[Any]:
        return [row[0] for row in self.database.execute(query, params or None)]

    def upload(self, path: str, file: Path, **fields: str) -> None:
        part = f"--{_BOUNDARY}\r\nContent-Disposition: form-data; name="
        head = "".join(f'{part}"{name}"\r\n\r\n{value}\r\n' for name, value in fields.items())
        head += f'{part}"file"; filename="{file.name}"\r\n\r\n'
        tail = f"\r\n--{_BOUNDARY}--\r\n"
        headers = {
            "Content-Type": f"multipart/form-data; boundary={_BOUNDARY}",
            "Content-Length": str(len(head) + file.stat().st_size + len(tail)),
        }
        connection = self.connect()
        with file.open("rb") as stream:
            body = chain([head.encode()], iter(lambda: stream.read(1 << 20), b""), [tail.encode()])
            connection.request("POST", path, body, headers | self.bearer)
        response = connection.getresponse()
        check(response.status == 202, response.read().decode())
        connection.close()

    def upload_list(self, city: City) -> None:
        self.upload("/api/v1/imports/", city.buildings_file, commit="true")

    def import_city(self, city: City) -> None:
        with _WorkerMemory(self.served.pids["bulk"]) as memory:
            start = time.perf_counter()
            options = {"crs": CRS, "axis_order": "east-north", "activate": "true"}
            self.upload("/api/v1/scenarios/", city.cells_file, **options)
            self.upload_list(city)
            self.wait_for_jobs()
            seconds = time.perf_counter() - start
        judged = self.values("SELECT count(depth_m) FROM assessments_standing")
        check(judged == [city.buildings], f"Only {judged} buildings were judged.")
        self.imported = Import(Usage(seconds, memory.peak_mb), self.last_judging_seconds(), memory.living_mb)

    def edit_and_await_result(self) -> None:
        """Each time of another building."""
        self.edits += 1
        path, headers = f"/api/v1/buildings/{self.edits}/", self.bearer | {"If-Match": "*"}
        status, answer = self.served.request(
            path, data={"short_side_m": 9.5}, headers=headers, method="PATCH"
        )
        check(status == 200, str(answer))
        judged = "SELECT building_version >= %s FROM assessments_standing WHERE building_id = %s"
        self.wait_until(judged, answer["version"], self.edits)

    def last_judging_seconds(self) -> float:
        return self.values(
            "SELECT finished_at - started_at FROM core_job WHERE kind = 'judge_stale' ORDER BY id DESC"
        )[0].total_seconds()

    def wait_until(self, query: str, *params: object) -> None:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not self.values(query, *params)[0]:
            check(time.monotonic() < deadline, f"This never came true: {query}")
            time.sleep(_POLL_SECONDS)

    def wait_for_jobs(self) -> None:
        self.wait_until("SELECT count(*) = 0 FROM core_job WHERE finished_at IS NULL")
        failed = self.values("SELECT stored_problems FROM core_job WHERE state <> 'succeeded'")
        check(not failed, f"A job failed: {failed}\n{self.served.output}")


class _WorkerMemory(threading.Thread):
    """The greatest resident size that the kernel has seen in any of Celery's children, which come and go."""

    def __init__(self, parent_pid: int) -> None:
        super().__init__(daemon=True)
        self.parent_pid, self.peak_mb, self.living_mb = parent_pid, 0.0, 0.0
        self.finished = threading.Event()

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.finished.set()
        self.join()

    def run(self) -> None:
        while not self.finished.wait(10 * _POLL_SECONDS):
            self.living_mb = max(self._peaks_mb(), default=0)
            self.peak_mb = max(self.peak_mb, self.living_mb)

    def _peaks_mb(self) -> Iterator[float]:
        for path in Path("/proc").glob("[0-9]*/status"):
            with suppress(OSError, IndexError):  # it has just ended
                if f"PPid:\t{self.parent_pid}\n" in (status := path.read_text()):
                    yield int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6
