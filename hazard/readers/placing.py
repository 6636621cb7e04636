"""Where on Earth a file's coordinates are: its coordinate system, and which axis points north.

A wrong zone or swapped axes can move a map by less than 100 km and leave it in Japan, so what the file does
not say is decided by the buildings' extent. If that leaves two answers, the user is asked.
"""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from core.arrays import Floats
from core.errors import InputError
from core.geofiles.axes import NORTH_EAST, contenders, is_degrees, is_mostly_latitude_first, order_named
from core.geofiles.crs import JAPAN, LONLAT, PLANE_ZONES, TOKYO_DATUM, parse_crs, transformer, within
from core.i18n import Message
from hazard.layers.frames import Frame, bounds_of, gap_m, padded
from hazard.layers.options import AXIS_ORDER_LABELS
from hazard.readers.source import Source

TOKYO_ZONES = {zone: f"EPSG:{30160 + zone}" for zone in PLANE_ZONES}
UTM_ZONES = {zone: f"EPSG:{32600 + zone}" for zone in range(51, 57)}

_MARGINS_M = (100.0, 2000.0)
_SAMPLE_POINTS = 100_000
_LEAST_PLANE_M = 1000.0  # a whole map is seldom so near to a zone's origin


def is_lonlat(x: Floats, y: Floats) -> bool:
    """Whether most points are degrees in Japan, in either order."""
    step = len(x) // 1000 + 1
    return bool(np.mean(is_degrees(x[::step], y[::step])) > 0.5)


def crs_label(crs: str) -> str:
    if crs.startswith("EPSG:") or not crs:
        return crs
    return str(transformer(LONLAT, crs).target_crs.name)  # type: ignore[union-attr]


@lru_cache(maxsize=32)
def _geographic_base(crs: str) -> str:
    """The longitude and latitude that a system is built on: itself, if it is no projection."""
    if crs == LONLAT or crs in PLANE_ZONES.values():
        return LONLAT
    import pyproj

    base = pyproj.CRS(crs).geodetic_crs
    return TOKYO_DATUM if base and "tokyo" in base.name.lower() else LONLAT


def _is_projected(crs: str) -> bool:
    import pyproj

    return bool(pyproj.CRS(crs).is_projected)


def frame_of(
    x: Floats, y: Floats, source: Source, declared: str | None = None, usual_order: str = ""
) -> Frame:
    """`declared` is the file's own system, and `usual_order` the order that its format or headings imply."""
    told = parse_crs(source.options.crs) if source.options.crs else ""
    declared = understood(declared)
    step = len(x) // _SAMPLE_POINTS + 1
    if is_lonlat(x, y):
        base = _geographic_base(told or declared or LONLAT)
        frame = Frame(base, swapped=is_mostly_latitude_first(x[::step], y[::step]))
    else:
        frame = _plane_frame(x, y, source, told, declared, usual_order)
        if not within(*frame.to_lonlat(x[::step], y[::step]), padded(JAPAN, 200_000)).any():
            message = Message(
                "In %(crs)s the coordinates lie outside Japan. Check the coordinate system (CRS).",
                crs=crs_label(frame.crs),
            )
            raise source.refusal(message, "crs")
    if _geographic_base(frame.crs) == TOKYO_DATUM:
        source.warn(Message("The old Tokyo datum was converted, which can be off by several metres."))
    source.detected.crs = crs_label(frame.crs)
    source.detected.axis_order = order_named(frame.swapped)
    return frame


def understood(declared: str | None) -> str:
    """A coordinate system as a file declares it, or "" if it cannot be used."""
    try:
        # Anything but a code or WKT could be a PROJ string, which can name files.
        is_plain = declared and declared.startswith(
            ("EPSG:", "PROJCS", "GEOGCS", "PROJCRS", "GEOGCRS", "COMP")
        )
        return declared if declared and is_plain and transformer(LONLAT, declared) else ""
    except InputError:
        return ""


def _plane_frame(x: Floats, y: Floats, source: Source, told: str, declared: str, usual_order: str) -> Frame:
    systems = [crs for crs in dict.fromkeys((told, declared)) if crs and _is_projected(crs)]
    order = source.options.axis_order
    swaps = [order == NORTH_EAST] if order else [usual_order == NORTH_EAST, usual_order != NORTH_EAST]
    if not systems:
        return _guessed_frame(x, y, source, swaps, usual_order)
    usual = Frame(systems[0], swaps[0])
    if order and len(systems) == 1:
        return usual  # nothing is left for the buildings to decide
    frame = next(
        filter(
            None, (_best(x, y, source, [Frame(crs, swap) for swap in swaps], usual_order) for crs in systems)
        ),
        None,
    )
    if frame is None:
        frame = usual if order or usual_order else _nearer(x, y, source, usual.crs)
    if len(systems) > 1:
        message = Message(
            "The file says that it is in %(declared)s, but %(told)s was given. It was read in %(used)s.",
            declared=crs_label(declared),
            told=told,
            used=crs_label(frame.crs),
        )
        source.warn(message, "crs")
    if not order and (frame.swapped != usual.swapped or not usual_order):
        label = Message(AXIS_ORDER_LABELS[order_named(frame.swapped)])
        source.warn(
            Message("The axis order was decided by where the buildings are: %(order)s.", order=label),
            "axis_order",
        )
    return frame


def _guessed_frame(x: Floats, y: Floats, source: Source, swaps: list[bool], usual_order: str) -> Frame:
    frames = [Frame(crs, swap) for swap in swaps for crs in (*PLANE_ZONES.values(), *UTM_ZONES.values())]
    frame = _best(x, y, source, frames, usual_order)
    if frame is None:
        raise source.refusal(_no_zone_fits(x, y, source), "crs")
    message = Message(
        "The file names no coordinate system. It was read in %(crs)s, which puts it on the "
        "buildings: %(order)s.",
        crs=frame.crs,
        order=Message(AXIS_ORDER_LABELS[order_named(frame.swapped)]),
    )
    source.warn(message, "crs")
    return frame


def _no_zone_fits(x: Floats, y: Floats, source: Source) -> Message:
    first = {"x": f"{x[0]:.10g}", "y": f"{y[0]:.10g}"}
    if max(map(abs, bounds_of(x, y))) < _LEAST_PLANE_M:
        return Message(
            "The coordinates, such as (%(x)s, %(y)s), are not longitude and latitude in Japan. If they are "
            "metres, write them without thousands separators, and give the coordinate system (CRS).",
            **first,
        )
    if source.near is None:
        return Message(
            "The coordinates, such as (%(x)s, %(y)s), are in a plane zone that the file does not name. "
            "Give the coordinate system (CRS), which the map's publisher can tell you.",
            **first,
        )
    return Message(
        "The coordinates, such as (%(x)s, %(y)s), are not longitude and latitude in Japan, and no zone puts "
        "them near the buildings. Give the coordinate system (CRS), such as EPSG:6675.",
        **first,
    )


def _best(x: Floats, y: Floats, source: Source, frames: list[Frame], usual_order: str) -> Frame | None:
    """The frame that clearly puts the most points on the buildings, or None if none puts any there."""
    if source.near is None:
        return None
    extent = bounds_of(x, y)
    for margin_m in _MARGINS_M:
        shares = {}
        for frame in frames:
            west, south, east, north = box = frame.bounds_from_lonlat(padded(source.near, margin_m))
            if west <= extent[2] and east >= extent[0] and south <= extent[3] and north >= extent[1]:
                shares[frame] = float(np.mean(within(x, y, box)))
        usual = {
            frame: share
            for frame, share in shares.items()
            if share and order_named(frame.swapped) == usual_order
        }
        hits = contenders(usual or shares, lies_inside=False)
        if len(hits) > 1:
            raise _ambiguous(source, hits)
        if hits:
            return hits[0]
    return None


def _ambiguous(source: Source, frames: list[Frame]) -> InputError:
    systems = list(dict.fromkeys(frame.crs for frame in frames))
    if len(systems) > 1:
        message = Message(
            "The map could be in any of %(systems)s. Give its coordinate system (CRS).",
            systems=", ".join(systems),
        )
        return source.refusal(message, "crs")
    source.detected.crs = crs_label(systems[0])
    return _which_order(source)


def _which_order(source: Source) -> InputError:
    message = Message(
        "The buildings' positions do not show whether X is north (as in surveying) or east (as in GIS). "
        "Give the axis order."
    )
    return source.refusal(message, "axis_order")


def _nearer(x: Floats, y: Floats, source: Source, crs: str) -> Frame:
    """Neither order reaches the buildings. The sampler will warn of that; this keeps the likelier one."""
    if (near := source.near) is None:
        message = Message(
            "The file does not say whether X is north (as in surveying) or east (as in GIS), and no building "
            "has a position to decide it by. Give the axis order."
        )
        raise source.refusal(message, "axis_order")
    frames = (Frame(crs), Frame(crs, swapped=True))
    return min(
        frames,
        key=lambda frame: np.nan_to_num(gap_m(frame.bounds_to_lonlat(bounds_of(x, y)), near), nan=np.inf),
    )
