"""What `takadai.screen` returns."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cache
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from core.errors import Problem
from takadai._results import NoTruthValue, Results

if TYPE_CHECKING:
    import pyarrow as pa

    from assessments.screening import Screening


class Status(NoTruthValue, StrEnum):
    """The result of one requirement. It equals its text, and unlike a text it has no truth value."""

    PASS = "pass"
    NEEDS_SECONDARY = "needs_secondary"
    FAIL = "fail"
    INCOMPLETE = "incomplete"
    OUT_OF_SCOPE = "out_of_scope"
    NOT_INUNDATED = "not_inundated"


@dataclass(frozen=True)
class BuildingResult(NoTruthValue):
    """A line of `takadai screen`, with the overall status, the usable capacity and the estimates."""

    row: int
    id: str | None
    name: str
    overall: Status
    tsunami: Status
    seismic: Status
    refuge: Status
    depth_m: float | None
    depth_coefficient: float | None
    ratios: Mapping[str, float | None] | None  # a ratio of None has no load
    required_short_side_m: float | None
    capacity: int | None
    missing: tuple[str, ...]
    estimated: tuple[str, ...]  # the fields that an official would have to confirm before an approval
    assumptions: tuple[str, ...]

    @property
    def passes(self) -> bool:
        """Whether all three requirements are met."""
        return self.overall is Status.PASS


class ScreeningResults(Results[BuildingResult]):
    """The results of a building list. Only `takadai.screen` makes one."""

    def __init__(self, screening: Screening, warnings: Iterable[Problem], inputs: Iterable[Path]) -> None:
        super().__init__(_each_building(screening), warnings)
        self._screening, self._inputs = screening, list(inputs)

    def to_arrow(self) -> pa.Table:
        """A row for each building. The schema's metadata holds the warnings."""
        from takadai._tables import results_table

        return results_table(self._results, self._screening, self.warnings)

    def facts(self) -> pa.Table:
        """The list as it was read, in the register's fields and units. Its rows match `to_arrow`'s."""
        from takadai._tables import facts_table

        return facts_table(self._screening.batch, self.warnings)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the table of `takadai screen --out`, as .xlsx, .csv, .geojson or .gpkg."""
        from assessments.commands.screen_files import check_destination, write_table

        check_destination(Path(path), self._inputs)
        write_table(self._screening, Path(path))


def _each_building(screening: Screening) -> Iterator[BuildingResult]:
    from assessments.engine.status import overall_status
    from assessments.screening.columns import integers

    @cache
    def statuses(tsunami: str, seismic: str, refuge: str) -> dict[str, Status]:
        each = {"tsunami": tsunami, "seismic": seismic, "refuge": refuge}
        return {
            name: Status(text) for name, text in {**each, "overall": overall_status(*each.values())}.items()
        }

    capacities, estimates = integers(screening.capacity), screening.findings.estimated.each(tuple)
    for line, capacity, estimated in zip(screening.each_summary(), capacities, estimates, strict=True):
        line.update(statuses(line["tsunami"], line["seismic"], line["refuge"]))
        line.update(missing=tuple(line["missing"]), assumptions=tuple(line["assumptions"]))
        yield BuildingResult(**line, capacity=capacity, estimated=estimated)
