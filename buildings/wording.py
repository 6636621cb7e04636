"""A building's facts in words, for pages, reports, workbooks, the history and the import's preview."""

from typing import Any

import shapely.geometry

from buildings.fields import FIELDS, OVERRIDES
from core.i18n import Message

UNKNOWN = "—"


def fact_words(name: str, value: Any) -> Message | str:
    """A fact, an override or the geometry, with its unit. It can be stored, and translated later."""
    if value is None or value == "":
        return UNKNOWN
    if name == "geometry":
        return _position(shapely.geometry.shape(value) if isinstance(value, dict) else value)
    spec = FIELDS.get(name) or OVERRIDES[name]
    if spec.type == "flag":
        return Message("Yes") if value else Message("No")
    if value in spec.choices:
        return Message(spec.choices[value])
    if isinstance(value, int | float) and name != "completion_year":
        return f"{value:,.10g} {spec.unit}".strip()
    return str(value)


def _position(geometry: Any) -> Message | str:
    place = f"{geometry.centroid.y:.6f}, {geometry.centroid.x:.6f}"
    return place if geometry.geom_type == "Point" else Message("An outline at %(place)s", place=place)
