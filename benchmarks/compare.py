"""python -m benchmarks.compare CHECKOUT prints what the busy pages cost here, against another checkout.

It counts processor time, and the two take turns on one database, so a busy machine misleads it little.
"""

import argparse
import socket
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchmarks.bench import HERE, Bench
from benchmarks.installation import Installation
from benchmarks.measuring import check
from benchmarks.pages import CLIENTS, LOG_IN, addresses, latencies_ms
from tests.serving import Served, eventually

_REQUESTS = 200
_WARM_UP = 30


@dataclass(frozen=True)
class _WebServer:
    host: str
    pid: int

    def is_listening(self) -> bool:
        name, port = self.host.split(":")
        with socket.socket() as probe:
            return not probe.connect_ex((name, int(port)))


@contextmanager
def _web_server(installation: Installation, checkout: Path) -> Iterator[_WebServer]:
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    host, command = f"127.0.0.1:{port}", (sys.executable, str(checkout / "manage.py"))
    served = Served(installation.served.data_dir, command, PGAPPNAME=host)  # names its database connections
    with served.spawn("web", "--port", str(port), log=None) as process:
        try:
            server = _WebServer(host, process.pid)
            eventually(lambda: server.is_listening() or process.poll() is not None)
            check(process.poll() is None, f"The web server of {checkout} did not start.")
            yield server
        finally:
            process.terminate()


def _processor_ms(installation: Installation, server: _WebServer) -> dict[str, float]:
    """So far, by each thread of its processes, and by the PostgreSQL processes that serve them."""
    pids = installation.values("SELECT pid FROM pg_stat_activity WHERE application_name = %s", server.host)
    check(pids, "The web server has no database connection.")
    for status in Path("/proc").glob("[0-9]*/status"):
        with suppress(OSError):  # it has just ended
            if f"PPid:\t{server.pid}\n" in status.read_text():
                pids.append(status.parent.name)
    threads = (thread for pid in pids for thread in Path(f"/proc/{pid}/task").iterdir())
    return {thread.name: int((thread / "schedstat").read_text().split()[0]) / 1e6 for thread in threads}


def compare(installation: Installation, buildings: int, other: Path, clients: int) -> Iterator[str]:
    cookie = installation.served.python(LOG_IN)
    turn_length = 1 if clients == 1 else 4 * clients  # short, because the machine's speed drifts

    def cost_ms(server: _WebServer, before: dict[str, float]) -> float:
        after = _processor_ms(installation, server)
        check(before.keys() <= after.keys(), "A process ended while it was being measured.")
        return (sum(after.values()) - sum(before.values())) / _REQUESTS

    with _web_server(installation, other) as there, _web_server(installation, HERE.parent) as here:
        for name, address in addresses(installation, buildings).items():
            warm_up, paths = ([address() for _ in range(count)] for count in (_WARM_UP, _REQUESTS))
            for server in (there, here):
                latencies_ms(installation, cookie, warm_up, CLIENTS, server.host)
            before = {server: _processor_ms(installation, server) for server in (there, here)}
            waits_ms = defaultdict(list)
            for turn, start in enumerate(range(0, _REQUESTS, turn_length)):
                some = paths[start : start + turn_length]
                for server in (there, here) if turn % 2 else (here, there):
                    waits_ms[server] += latencies_ms(installation, cookie, some, clients, server.host)
            old_ms, new_ms = (cost_ms(server, before[server]) for server in (there, here))
            p95s = " | ".join(f"{np.percentile(waits_ms[server], 95):.0f} ms" for server in (there, here))
            yield f"| {name} | {old_ms:.1f} ms | {new_ms:.1f} ms | {new_ms / old_ms - 1:+.0%} | {p95s} |"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.compare", description=__doc__)
    parser.add_argument("checkout", type=Path, help="one with the same migrations")
    parser.add_argument("--scale", type=float, default=0.05, help="times the standard city (%(default)s)")
    parser.add_argument("--clients", type=int, default=1, help="that ask at once (%(default)s)")
    arguments = parser.parse_args()
    print("| Page | Processor, there | Here | Change | p95, there | Here |", "|---" * 6 + "|", sep="\n")
    with (
        tempfile.TemporaryDirectory(prefix="takadai-benchmarks-") as scratch,
        Bench(Path(scratch), arguments.scale) as bench,
    ):
        bench.served.database.execute("VACUUM ANALYZE")
        for row in compare(
            bench.served, bench.city.buildings, arguments.checkout.resolve(), arguments.clients
        ):
            print(row, flush=True)


if __name__ == "__main__":
    main()
