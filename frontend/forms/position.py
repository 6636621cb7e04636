"""A position or an outline as lines of text, which the map editor writes and a keyboard can too."""

import re
from typing import Any

import shapely
from django import forms
from django.utils.translation import gettext_lazy
from shapely.geometry.base import BaseGeometry

from buildings.models import Building
from buildings.validation import MAX_OUTLINE_POINTS
from core.i18n import gettext as _
from core.japanese.numbers import parse_degrees
from frontend.forms.building import reason_field
from frontend.forms.versioned import VersionedForm

Corner = tuple[float, float]
_LONGEST_LINE = 60


def as_lines(geometry: BaseGeometry | None) -> str:
    """A line for each corner, and an empty line between rings."""
    if geometry is None:
        return ""
    rings = [ring.coords[:-1] for ring in shapely.get_rings(shapely.get_parts(geometry))] or [geometry.coords]
    return "\n\n".join("\n".join(f"{y:.7f}, {x:.7f}" for x, y in ring) for ring in rings)


def _corner(line: str, number: int) -> Corner:
    parts = re.split(r"[,，、\t]", line) if re.search(r"[,，、\t]", line) else line.split()
    try:
        latitude, longitude = map(parse_degrees, parts)
    except ValueError:  # unreadable, or not two numbers
        latitude = longitude = None
    if latitude is None or longitude is None:
        text = _("Line %(number)s could not be read. Write the latitude, a comma, and the longitude.")
        raise forms.ValidationError(text % {"number": number})
    return longitude, latitude


def from_lines(text: str) -> BaseGeometry:
    rings: list[list[Corner]] = [[]]
    for number, line in enumerate(text.strip().splitlines(), 1):
        if line.strip():
            rings[-1].append(_corner(line.strip(), number))
        elif rings[-1]:
            rings.append([])
    if len(rings) == len(rings[0]) == 1:
        return shapely.Point(rings[0][0])
    if any(len(set(ring)) < 3 for ring in rings):
        raise forms.ValidationError(_("An outline needs at least three corners."))
    return _nested([shapely.Polygon(ring) for ring in rings])


def _nested(rings: list[shapely.Polygon]) -> BaseGeometry:
    """A ring inside the part before it is that part's courtyard; any other ring starts a part."""
    if not shapely.is_valid(rings).all():
        raise forms.ValidationError(_("This outline crosses itself."))
    parts: list[shapely.Polygon] = []
    for ring in rings:
        if parts and parts[-1].contains(ring):
            parts[-1] = shapely.Polygon(parts[-1].exterior, [*parts[-1].interiors, ring.exterior])
            if not parts[-1].is_valid:
                raise forms.ValidationError(_("This outline crosses itself."))
        else:
            parts.append(ring)
    return parts[0] if len(parts) == 1 else shapely.MultiPolygon(parts)


def shape_of(building: Building) -> BaseGeometry | None:
    return None if building.geometry is None else shapely.from_wkb(bytes(building.geometry.wkb))


class PositionForm(VersionedForm):
    geometry = forms.CharField(
        label=gettext_lazy("Coordinates"),
        help_text=gettext_lazy(
            "Latitude, longitude. One line is a position; three or more are the corners of an outline, "
            "in order. An empty line starts a courtyard or another part."
        ),
        widget=forms.Textarea({"rows": 6, "spellcheck": "false"}),
        max_length=MAX_OUTLINE_POINTS * _LONGEST_LINE,
    )
    reason = reason_field(required=True)

    def __init__(self, data: Any, building: Building) -> None:
        super().__init__(data)
        self.remember({"geometry": as_lines(shape_of(building))}, building.version)

    def clean_geometry(self) -> BaseGeometry:
        return from_lines(self.cleaned_data["geometry"])

    def values(self) -> dict[str, Any]:
        """Nothing if the text is untouched: it is rounded, and must not replace what it was made from."""
        return {name: self.cleaned_data[name] for name in self.edited()}
