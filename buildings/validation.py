"""Checks on typed values before they enter the register. Readers check a file's text by the same limits."""

import datetime
from collections.abc import Collection, Mapping
from typing import Any

import shapely
from shapely.geometry.base import BaseGeometry

from buildings.batch import BuildingBatch
from buildings.consistency import CONFLICTS, conflicts_in
from buildings.fields import FIELDS, Field
from core.errors import InputError, Problem
from core.geofiles.crs import JAPAN
from core.i18n import Message

MAX_OUTLINE_POINTS = 10_000
MAX_OUTLINE_DEGREES = 0.05  # about 5 km, more than any park or campus
EARLIEST_DATE = datetime.date(1800, 1, 1)


def checked(values: Mapping[str, Any]) -> dict[str, Any]:
    """The values as the register stores them, or an InputError with every problem."""
    clean, problems = {}, []
    for name, value in values.items():
        try:
            clean[name] = (
                checked_geometry(value) if name == "geometry" else checked_value(FIELDS[name], value)
            )
        except InputError as error:
            problems += [Problem(problem.message, field=name) for problem in error.problems]
    if problems:
        raise InputError(*problems)
    return clean


def refuse_conflicts(building: Mapping[str, Any], changed: Collection[str]) -> None:
    """Only a conflict that these changes take part in, so that an imported one does not bar other edits."""
    problems = []
    for code, found in conflicts_in(BuildingBatch.from_dicts([building])).items():
        conflict = CONFLICTS[code]
        typed = [name for name in conflict.fields if name in changed and building.get(name) not in (None, "")]
        if found[0] and typed:
            problems.append(Problem(Message(conflict.text), field=typed[0]))
    if problems:
        raise InputError(*problems)


def checked_value(spec: Field, value: Any) -> Any:
    if spec.type in ("text", "choice"):
        return _checked_text(spec, (value or "").replace("\r\n", "\n").strip())
    if value is None:
        return None
    if spec.limits and not spec.limits[0] <= value <= spec.limits[1]:
        low, high = (f"{limit:,}" for limit in spec.limits)
        raise InputError(
            Message("Enter a value from %(low)s to %(high)s %(unit)s.", low=low, high=high, unit=spec.unit)
        )
    if spec.type == "integer" and value != int(value):
        raise InputError(Message("Enter a whole number."))
    if spec.type == "date" and not EARLIEST_DATE <= value <= datetime.date.today():
        raise InputError(Message("Enter a date from 1800 to today."))
    return value


def _checked_text(spec: Field, text: str) -> str:
    if spec.choices and text and text not in spec.choices:
        raise InputError(Message("Choose one of: %(choices)s.", choices=", ".join(spec.choices)))
    if len(text) > spec.max_length:
        raise InputError(Message("Enter at most %(count)s characters.", count=spec.max_length))
    return text.replace("\x00", "")


def checked_geometry(geometry: BaseGeometry | None) -> BaseGeometry | None:
    if geometry is None:
        return None
    if geometry.is_empty or geometry.geom_type not in ("Point", "Polygon", "MultiPolygon"):
        raise InputError(Message("A position is a point or an outline."))
    west, south, east, north = geometry.bounds
    if not shapely.box(*JAPAN).covers(shapely.multipoints([(west, south), (east, north)])):
        raise InputError(Message("This position is outside Japan. Are latitude and longitude swapped?"))
    if shapely.get_num_coordinates(geometry) > MAX_OUTLINE_POINTS:
        raise InputError(Message("An outline may have at most %(count)s points.", count=MAX_OUTLINE_POINTS))
    if max(east - west, north - south) > MAX_OUTLINE_DEGREES:
        raise InputError(Message("This outline is over 5 km across, too large for one site."))
    if not geometry.is_valid:
        raise InputError(Message("This outline crosses itself."))
    return shapely.force_2d(geometry)
