"""The rows on importing and judging by workers."""

import time
from collections.abc import Iterator
from statistics import median

import numpy as np

from benchmarks.bench import Bench
from benchmarks.city import generated
from benchmarks.depths import compare_depths
from benchmarks.installation import Installation
from benchmarks.measuring import Result, check, seconds_of

_RECORDS = """
SELECT (SELECT count(*) FROM assessments_assessment) + count(*) FROM core_event WHERE building_id IS NOT NULL
"""
_MOST_EDITS = 20
_WORKER_LIMIT_MB = 1500


def _judge_city(server: Installation) -> None:
    status, answer = server.served.request("/api/v1/judgements/", data={}, headers=server.bearer)
    check(status == 202, str(answer))


def server(bench: Bench) -> Iterator[Result]:
    baseline, served = bench.baseline, bench.served
    usage, ratio = served.imported.usage, served.imported.usage.seconds / baseline.seconds
    measured = f"{usage.seconds:.1f} s, {ratio:.1f}× the script's {baseline.seconds:.1f} s"
    yield Result("Server: upload both, import, judge, store", measured, "within 5×", ratio <= 5)
    yield Result("Server: the largest worker", f"{usage.peak_mb:,.0f} MB")
    depths_m = np.array(served.values("SELECT depth_m FROM assessments_standing ORDER BY building_id"))
    same = compare_depths(bench.city, depths_m, bench.baseline_depths_m)
    yield Result("Server: depths", same, "the script's", True)

    (before,), start = served.values(_RECORDS), time.perf_counter()
    served.upload_list(bench.city)
    served.wait_for_jobs()
    _judge_city(served)
    served.wait_for_jobs()
    seconds, written = time.perf_counter() - start, served.values(_RECORDS)[0] - before
    measured = f"{seconds:.1f} s, {written} records written"
    yield Result("Server: import the list and judge again, unchanged", measured, "no record", not written)


def workers(bench: Bench) -> Iterator[Result]:
    two = bench.served.imported.judging_seconds
    with Installation(bench.work_dir, workers=1) as alone:
        alone.import_city(bench.city)
        one = alone.imported.judging_seconds
    measured = f"{one:.1f} s with one, {two:.1f} s with two: {one / two:.1f}×"
    yield Result("The city's first judgement, by workers", measured, "a speed-up", two < one)


def single(bench: Bench) -> Iterator[Result]:
    served, is_judging = bench.served, "SELECT count(*) > 0 FROM core_job WHERE state = 'waiting'"
    _judge_city(served)
    served.wait_until(f"SELECT ({is_judging}) OR count(*) = 0 FROM core_job WHERE finished_at IS NULL")
    waits_s: list[float] = []
    while len(waits_s) < _MOST_EDITS and served.values(is_judging)[0]:
        waits_s.append(seconds_of(lambda: served.edit_and_await_result()))
    served.wait_for_jobs()
    work = "An edit to its new result, during a city-wide judgement"
    if not waits_s:
        yield Result(work, "not measured: so small a city is judged in one piece")
        return
    city_s = served.last_judging_seconds()
    measured = (
        f"median {median(waits_s):.2f} s, longest {max(waits_s):.2f} s of {len(waits_s)}; "
        f"the city took {city_s:.1f} s"
    )
    yield Result(work, measured, "no wait for the city", max(waits_s) < city_s / 4)


def server_tenfold(bench: Bench) -> Iterator[Result]:
    standard, city = bench.served.imported.usage, generated(bench.work_dir, 10 * bench.scale)
    with Installation(bench.work_dir) as installation:
        installation.import_city(city)
    large = installation.imported.usage
    growth = large.seconds / standard.seconds
    measured = f"{large.seconds:.0f} s, {growth:.1f}× the {standard.seconds:.1f} s"
    yield Result("Server, ten times the city", measured, "at most 12×", growth <= 12)
    for who, peak_mb in (("importing", large.peak_mb), ("judging", installation.imported.last_workers_mb)):
        work = f"Server, ten times the city: the largest worker, {who}"
        yield Result(work, f"{peak_mb:,.0f} MB", "under 1,500 MB", peak_mb < _WORKER_LIMIT_MB)
