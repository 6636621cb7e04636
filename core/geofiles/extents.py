"""A city's extent, from the four end points that its statistical yearbook lists."""

import re

from core.arrays import Bounds
from core.errors import InputError
from core.geofiles.crs import JAPAN
from core.i18n import Message
from core.japanese import UnreadableError, normalise, parse_degrees


def parse_extent(text: str) -> Bounds:
    """Two longitudes and two latitudes in any order: in Japan, no longitude could be a latitude."""
    parts = re.split("[,、;]", normalise(text))
    try:
        degrees = sorted(filter(None, map(parse_degrees, parts if len(parts) > 1 else parts[0].split())))
        south, north, west, east = degrees
    except (UnreadableError, ValueError):
        raise _refusal() from None
    if not (JAPAN[0] <= west < east <= JAPAN[2] and JAPAN[1] <= south < north <= JAPAN[3]):
        raise _refusal()
    return west, south, east, north


def _refusal() -> InputError:
    return InputError(
        Message(
            "Give the longitudes of the city's west and east ends and the latitudes of its south and north "
            "ends, separated by commas, as in 133.39, 133.63, 33.45, 33.69."
        )
    )
