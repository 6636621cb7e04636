"""The rows that need no server."""

import json
from collections.abc import Iterator
from statistics import median

import numpy as np
import orjson

from assessments.cases.secondary import SecondaryCase
from assessments.engine.primary import judge_primary
from assessments.methods.stability import limit_depths
from benchmarks.bench import HERE, RUNS, Bench
from benchmarks.city import CRS, SEED, City, generated
from benchmarks.depths import compare_depths
from benchmarks.measuring import Result, Usage, check, median_of, run_process, seconds_of
from tests.serving import TAKADAI

_PRIMARY_BUILDINGS = 1_000_000
_SECONDARY_BUILDINGS = 500


def _run_screen(bench: Bench, city: City) -> Usage:
    hazard = ["--hazard", str(city.cells_file), "--hazard-crs", CRS, "--hazard-axis-order", "east-north"]
    return run_process([*TAKADAI, "screen", city.buildings_file, *hazard], bench.work_dir / "screen.jsonl")


def screen(bench: Bench) -> Iterator[Result]:
    runs = []
    for _ in range(RUNS):  # in turn, so that a busy moment slows both
        bench.run_baseline()
        runs.append(_run_screen(bench, bench.city))
    ours, theirs = median_of(runs), bench.baseline
    with (bench.work_dir / "screen.jsonl").open("rb") as lines:
        depths_m = np.array([orjson.loads(line)["depth_m"] for line in lines], dtype=float)
    speed_up = theirs.seconds / ours.seconds
    yield Result("The geopandas script", f"{theirs.seconds:.1f} s, {theirs.peak_mb:,.0f} MB")
    yield Result("`screen`", f"{ours.seconds:.2f} s, {speed_up:.1f}× as fast", "3× (aim: 5×)", speed_up >= 3)
    yield Result("`screen`: memory", f"{ours.peak_mb:,.0f} MB", "under 600 MB", ours.peak_mb < 600)
    same = compare_depths(bench.city, depths_m, bench.baseline_depths_m)
    yield Result("`screen`: depths", same, "the script's", True)


def screen_tenfold(bench: Bench) -> Iterator[Result]:
    standard, large = (
        median_of([_run_screen(bench, city) for _ in range(3)])
        for city in (bench.city, generated(bench.work_dir, 10 * bench.scale))
    )
    growth = large.seconds / standard.seconds
    measured = f"{large.seconds:.1f} s, {growth:.1f}× the time, {large.peak_mb:,.0f} MB"
    yield Result("`screen`, ten times the city", measured, "at most 12×", growth <= 12)


def primary(bench: Bench) -> Iterator[Result]:
    random, count = np.random.default_rng(SEED), _PRIMARY_BUILDINGS
    storeys = random.integers(3, 15, count).astype(float)
    inputs = (
        random.choice(np.array(["housing", "office", "school", "hospital", ""], dtype=object), count),
        random.choice(np.array(["rc", "src", "steel"], dtype=object), count),
        storeys,
        storeys * random.uniform(2.9, 3.8, count),
        random.uniform(8, 40, count),
        random.uniform(0.1, 10, count),
        random.choice([1.5, 2.0, 3.0], count),
    )
    check(0 < judge_primary(*inputs).checks.passes.mean() < 1, "Every building had the same verdict.")
    rate = count / median(seconds_of(lambda: judge_primary(*inputs).checks.passes) for _ in range(RUNS))
    yield Result("The primary engine", f"{rate / 1e6:.1f} million buildings/s", "1 million", rate >= 1e6)


def limits(bench: Bench) -> Iterator[Result]:
    """The example school, four storeys and four faces, each time with other weights."""
    school = json.loads((HERE.parent / "examples/judge/secondary.json").read_text())
    cases = [
        SecondaryCase.model_validate(
            school | {"storeys": [one | {"weight_kn": one["weight_kn"] * share} for one in school["storeys"]]}
        )
        for share in np.linspace(0.7, 1.3, _SECONDARY_BUILDINGS).tolist()
    ]
    check([len(checks) for checks in limit_depths(cases[0]).values()] == [3] * 4, "A check is missing.")
    rate = len(cases) / median(seconds_of(lambda: list(map(limit_depths, cases))) for _ in range(RUNS))
    yield Result("Limit depths, four faces and three checks", f"{rate:,.0f} buildings/s", "200", rate >= 200)
