"""The rows on latency. Each client sends its next request the moment that it has read an answer."""

import math
import random
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from urllib.parse import quote

import numpy as np

from assessments.exports.formats import FORMATS
from benchmarks.bench import Bench
from benchmarks.city import SEED, TOWNS, WARDS
from benchmarks.installation import Installation
from benchmarks.measuring import Result, check

CLIENTS = 10
REQUESTS = 400
TARGET_MS = 200
_WARM_UP = 40
_WHOLE_CITY = {
    "Home page": "/",
    "Dashboard": "/dashboard/",
    "List sorted by depth": "/buildings/?sort=depth_m",
}
LOG_IN = """
from django.test import Client
from core.models import User
client = Client()
client.force_login(User.objects.get(username="official"))
print(client.cookies.output(attrs=[], header="", sep=";"))
"""


def _tile_over(place: Sequence[float], zoom: int) -> str:
    longitude, latitude = place
    x, y = (longitude + 180) / 360, (1 - math.asinh(math.tan(math.radians(latitude))) / math.pi) / 2
    return f"{zoom}/{int(x * 2**zoom)}/{int(y * 2**zoom)}"


def addresses(served: Installation, buildings: int) -> dict[str, Callable[[], str]]:
    """For each kind of request, what draws its next address."""
    dice = random.Random(SEED)
    places = served.values("SELECT ARRAY[longitude, latitude] FROM buildings_building WHERE mod(id, 50) = 0")
    filters = ["", "", "overall=pass&", "overall=needs_secondary&", *(f"ward={ward}&" for ward in WARDS[:2])]

    def words() -> str:
        town, number = dice.choice(TOWNS), dice.randint(1, buildings)
        return dice.choice([town, f"第{number}", f"B{number:07d}", f"{town}{dice.randint(1, 9)}丁目 小学校"])

    return {
        "List": lambda: f"/buildings/?{dice.choice(filters)}page={dice.randint(1, 20)}",
        "Search": lambda: f"/buildings/?q={words()}",
        "Building page": lambda: f"/buildings/{dice.randint(1, buildings)}/",
        "API page": lambda: f"/api/v1/buildings/?offset={dice.randrange(0, buildings, 100)}",
        "Map tile": lambda: f"/map/buildings/{_tile_over(dice.choice(places), dice.randint(10, 16))}.mvt",
    }


def latencies_ms(
    served: Installation, cookie: str, paths: Sequence[str], clients: int, host: str = ""
) -> list[float]:
    waiting = iter(paths)

    def client(_: int) -> list[float]:
        spent_ms = []
        with closing(served.connect(host)) as connection:
            for path in waiting:
                headers = served.bearer if path.startswith("/api/") else {"Cookie": cookie}
                start = time.perf_counter()
                connection.request("GET", quote(path, safe="/?&="), headers=headers)
                response = connection.getresponse()
                body = response.read()
                spent_ms.append(1000 * (time.perf_counter() - start))
                check(response.status == 200 and body, f"{path} answered {response.status}.")
        return spent_ms

    with ThreadPoolExecutor(clients) as pool:
        return [latency for some in pool.map(client, range(clients)) for latency in some]


def exports(bench: Bench) -> Iterator[Result]:
    for suffix in FORMATS:
        (spent_ms,) = latencies_ms(bench.served, "", [f"/api/v1/exports/buildings.{suffix}"], 1)
        yield Result(f"The whole register as {suffix}", f"{spent_ms / 1000:.1f} s")


def pages(bench: Bench) -> Iterator[Result]:
    served = bench.served
    cookie = served.served.python(LOG_IN)
    served.database.execute("VACUUM ANALYZE")  # autovacuum does this soon after an import
    for name, address in addresses(served, bench.city.buildings).items():
        latencies_ms(served, cookie, [address() for _ in range(_WARM_UP)], CLIENTS)
        alone = latencies_ms(served, cookie, [address() for _ in range(_WARM_UP)], 1)
        served.edit_and_await_result()  # so that the server has forgotten its counts and tiles
        together = latencies_ms(served, cookie, [address() for _ in range(REQUESTS)], CLIENTS)
        median_ms, p95_ms = np.percentile(together, [50, 95]).tolist()
        measured = f"p95 {p95_ms:.0f} ms, median {median_ms:.0f} ms; one client {np.median(alone):.0f} ms"
        yield Result(f"{name}, {CLIENTS} clients", measured, f"p95 under {TARGET_MS} ms", p95_ms < TARGET_MS)
    for name, path in _WHOLE_CITY.items():
        served.edit_and_await_result()
        first_ms, *later_ms = latencies_ms(served, cookie, [path] * 10, 1)
        yield Result(
            f"{name}, one client", f"{first_ms:.0f} ms after an edit, then {np.median(later_ms):.0f} ms"
        )
