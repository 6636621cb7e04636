"""python -m benchmarks [ROW ...] prints the table of docs/performance.md."""

import argparse
import os
import platform
import re
import sys
import tempfile
from pathlib import Path

from benchmarks import jobs, offline, pages
from benchmarks.bench import Bench
from benchmarks.measuring import WrongResultError

ROWS = {
    "screen": offline.screen,
    "primary": offline.primary,
    "limits": offline.limits,
    "server": jobs.server,
    "pages": pages.pages,
    "exports": pages.exports,
    "single": jobs.single,
    "workers": jobs.workers,
    "screen-tenfold": offline.screen_tenfold,
    "server-tenfold": jobs.server_tenfold,
}


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description="Measure Takadai's speed.")
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"by default all: {', '.join(ROWS)}")
    parser.add_argument("--scale", type=float, default=1, help="times the standard city (%(default)s)")
    parser.add_argument("--work-dir", type=Path, help="keep the generated files here, for the next run")
    arguments = parser.parse_args()
    if unknown := set(arguments.rows) - ROWS.keys():
        parser.error(f"no such row: {', '.join(unknown)}")
    return arguments


def _hardware() -> str:
    named = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory_gib = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    return (
        f"{named[1] if named else platform.machine()}, {os.cpu_count()} cores, {memory_gib:.0f} GiB, "
        f"Python {platform.python_version()}; load average {os.getloadavg()[0]:.1f} at the start"
    )


def main() -> None:
    arguments = _arguments()
    print(_hardware(), "", "| Work | Measured | Target | |", "|---|---|---|---|", sep="\n", flush=True)
    with tempfile.TemporaryDirectory(prefix="takadai-benchmarks-") as scratch:
        work_dir = (arguments.work_dir or Path(scratch)).resolve()
        work_dir.mkdir(parents=True, exist_ok=True)
        with Bench(work_dir, arguments.scale) as bench:
            for name in arguments.rows or ROWS:
                for result in ROWS[name](bench):
                    print(result, flush=True)


try:
    main()
except WrongResultError as error:
    sys.exit(str(error))
