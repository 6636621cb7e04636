"""The city in figures. Each figure is defined by register filters, so its link lists what it counted."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any
from urllib.parse import urlencode

from django.db.models import Count, F, Q

from assessments.engine.status import Status
from assessments.explain.capacity import Places
from assessments.services.present import place_sums, present, present_judged_by
from register.queries.buildings import RegisterFilter, register_rows
from register.queries.cache import cached_figure

DEPTH_BREAKS_M = (0, 0.5, 3, 5, 10, 20, None)  # those of the national legend


@dataclass(frozen=True)
class Figure:
    filters: dict[str, Any]
    buildings: int
    people: int  # as the register lists them, whatever the result
    people_high_enough: int  # on floors that the judgement counts
    uncounted: int  # buildings whose capacity is unknown
    people_too_low: int = 0

    @property
    def places(self) -> Places:
        undetermined = self.people - self.people_high_enough - self.people_too_low
        return Places(self.people_high_enough, self.people_too_low, undetermined)

    @property
    def query(self) -> str:
        return urlencode(
            {name: str(v).lower() if isinstance(v, bool) else v for name, v in self.filters.items()}
        )


class Overview:
    """One pass over the register, grouped by every filter that a figure uses."""

    def __init__(self) -> None:
        rows: Any = register_rows()  # its annotations are unknown to the type checker
        groups = rows.filter(archived=False).values(
            "ward",
            "stale",
            overall=present("overall"),
            tsunami=present("tsunami"),
            judged_by=present_judged_by(),
            state=F("designation_state"),
            confirmed=F("designation_confirmed"),
        )
        sums = groups.annotate(
            buildings=Count("pk"),
            uncounted=Count("pk", filter=Q(listed_capacity=None)),
            **place_sums(),
        )
        self._groups: list[dict[str, Any]] = [
            {**group, "designation": group["state"], "has_ward": bool(group["ward"])}
            for group in cached_figure("overview", lambda: list(sums))
        ]

    def figure(self, **filters: Any) -> Figure:
        groups = [g for g in self._groups if all(g[name] == value for name, value in filters.items())]
        names = ("buildings", "uncounted", "usable", "lost", "undetermined")
        buildings, uncounted, *people = (sum(group[name] for group in groups) for name in names)
        places = Places(*people)
        return Figure(filters, buildings, places.listed, places.usable, uncounted, places.lost)

    @property
    def wards(self) -> list[str]:
        """In order, with "" last if some building has no ward."""
        return sorted({group["ward"] for group in self._groups}, key=lambda ward: (not ward, ward))

    def of_ward(self, ward: str, **filters: Any) -> Figure:
        return self.figure(ward=ward, **filters) if ward else self.figure(has_ward=False, **filters)


# Designated, approved on a check, and passing on today's maps.
CONFIRMED_SAFE = {
    "designation": "designated",
    "overall": Status.PASS.value,
    "stale": False,
    "confirmed": True,
}


@dataclass(frozen=True)
class DepthBand:
    from_m: float
    under_m: float | None
    buildings: int
    query: str


def isolated_by_depth() -> list[DepthBand]:
    """The base-isolated buildings that stand in the inundated area."""
    filters = {"base_isolated": "true", "inundated": "true"}
    isolated = RegisterFilter(filters, register_rows()).qs.values_list("standing__depth_m", flat=True)
    depths_m = cached_figure("isolated", lambda: list(isolated))
    bands = []
    for from_m, under_m in pairwise(DEPTH_BREAKS_M):
        count = sum(from_m <= depth_m and (under_m is None or depth_m < under_m) for depth_m in depths_m)
        query = urlencode(filters | {"depth_min": from_m} | ({"depth_max": under_m} if under_m else {}))
        bands.append(DepthBand(from_m or 0, under_m, count, query))
    return bands
