"""Where the buildings are: from a layer's geometry, an outline column, or coordinates in any order."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import shapely

from buildings.readers.options import ListOptions
from buildings.readers.values import clean_text, with_decimal_point
from buildings.validation import MAX_OUTLINE_DEGREES, MAX_OUTLINE_POINTS
from core.arrays import Bools, Bounds, Floats, Ints
from core.errors import InputError, Problem
from core.geofiles.axes import EAST_NORTH, NORTH_EAST, is_degrees, is_latitude_first, order_inside
from core.geofiles.crs import LONLAT, TOKYO_DATUM, parse_crs, shapes_to_lonlat, to_lonlat, within
from core.geofiles.layer import Layer
from core.geofiles.shapes import Shapes
from core.i18n import Message
from core.japanese import UnreadableError, is_blank, normalise, parse_degrees, parse_number
from core.tables.table import Column

_POINT, _POLYGON, _MULTIPOINT, _MULTIPOLYGON = 0, 3, 4, 6


@dataclass
class Positions:
    shapes: Shapes
    unread: dict[int, tuple[str, Message]] = field(default_factory=dict)  # position → text, reason
    crs: str = ""
    axis_order: str = ""
    notes: list[Message] = field(default_factory=list)


def split_position(text: str) -> tuple[float, float]:
    """The two coordinates of a cell such as 34.3,134.0."""
    plain = normalise(text).strip("()[]")
    parts = re.split(r"[,、/;]", plain) if re.search(r"[,、/;]", plain) else plain.split()
    if len(parts) != 2:
        raise UnreadableError(text)
    return _coordinate(parts[0]), _coordinate(parts[1])


def _coordinate(text: str) -> float:
    try:
        value = parse_number(text, {"m": 1.0})
    except UnreadableError:
        value = parse_degrees(text)
    return np.nan if value is None else value


def read_positions(
    columns: Mapping[str, Column], length: int, options: ListOptions, near: Bounds | None, decimal_comma: bool
) -> Positions:
    """From a table's columns. An outline wins over a point in the same row."""
    positions = Positions(Shapes.of(np.full(length, None, dtype=object)))
    pair = next((p for p in (("longitude", "latitude"), ("x", "y")) if set(p) <= set(columns)), None)
    sources = [columns[role] for role in pair or ("position",) if role in columns]
    if sources:
        first, second = _coordinates(sources, decimal_comma)
        stated = ~(np.isnan(first) & np.isnan(second)) & ~((first == 0) & (second == 0))
        usable = stated & np.isfinite(first) & np.isfinite(second)
        points = np.full(length, None, dtype=object)
        points[usable] = shapely.points(first[usable], second[usable])
        on_tokyo_datum = any("日本測地系" in column.heading for column in sources)
        crs = options.crs or (TOKYO_DATUM if on_tokyo_datum else "")
        order = options.axis_order or (EAST_NORTH if pair == ("longitude", "latitude") else "")
        positions = place(Shapes.of(points), parse_crs(crs) if crs else None, order, near)
        reason = Message("Write both latitude and longitude, such as 34.3466 and 134.0650.")
        reasons = dict.fromkeys(np.flatnonzero(stated & ~usable).tolist(), reason)
        reasons |= {position: why for position, (_text, why) in positions.unread.items()}
        positions.unread = {
            p: (", ".join(clean_text(c.text(p))[:80] for c in sources), why) for p, why in reasons.items()
        }
    if "outline" in columns:
        _add_outlines(positions, columns["outline"], options, near)
    return positions


def _coordinates(sources: list[Column], decimal_comma: bool) -> tuple[Floats, Floats]:
    """NaN for a blank, and infinity for what cannot be read."""
    if len(sources) == 2:
        return _axis(sources[0], decimal_comma), _axis(sources[1], decimal_comma)
    texts, codes = sources[0].distinct
    pairs = np.full((len(texts), 2), np.nan)
    for code, text in enumerate(texts):
        try:
            pairs[code] = np.nan if is_blank(text) else split_position(text)
        except UnreadableError:
            pairs[code] = np.inf
    return pairs[codes, 0], pairs[codes, 1]


def _axis(column: Column, decimal_comma: bool) -> Floats:
    values = column.plain_numbers()
    for position in np.flatnonzero(np.isnan(values) & column.filled()).tolist():
        text = clean_text(column.text(position))
        try:
            values[position] = _coordinate(with_decimal_point(text) if decimal_comma else text)
        except UnreadableError:
            values[position] = np.inf
    return values


def _add_outlines(positions: Positions, column: Column, options: ListOptions, near: Bounds | None) -> None:
    texts, codes = column.distinct
    # Deep nesting would overflow the stack of the library's parser; a multipolygon has three levels.
    wkt = [text if re.match(r"(?i)\s*(point|(multi)?polygon)[\sz(]", text) else None for text in texts]
    with np.errstate(invalid="ignore", over="ignore"):
        shapes = shapely.force_2d(shapely.from_wkt(np.array(wkt, dtype=object), on_invalid="ignore"))[codes]
    crs = parse_crs(options.crs) if options.crs else None
    outlines = place(Shapes.of(shapes), crs, options.axis_order or EAST_NORTH, near)
    found = ~outlines.shapes.is_missing
    geometry = np.where(found, outlines.shapes.geometries(), positions.shapes.geometries())
    positions.crs = positions.crs or outlines.crs
    positions.unread = {p: why for p, why in positions.unread.items() if not found[p]}
    stated = np.array([not is_blank(text[:20]) for text in texts], dtype=bool)[codes]
    for position in np.flatnonzero(stated & ~found).tolist():
        geometry[position] = None  # its centre alone could miss a wet corner
        reason = outlines.unread.get(position, ("", Message("It is not a point or an outline in WKT.")))[1]
        positions.unread[position] = (clean_text(texts[codes[position]])[:80], reason)
    positions.shapes = Shapes.of(geometry)


def place_layer(
    layer: Layer, options: ListOptions, near: Bounds | None, kept: Ints | None = None
) -> Positions:
    """The layer's shapes, or only those at the `kept` positions."""
    kept = np.arange(len(layer.shapes)) if kept is None else kept
    shapes = layer.shapes if len(kept) == len(layer.shapes) else layer.shapes.take(kept)
    crs = parse_crs(options.crs) if options.crs else layer.crs
    positions = place(shapes, crs, options.axis_order or (EAST_NORTH if layer.crs or not crs else ""), near)
    reason = Message("It is neither a point nor an outline.")
    for position in np.flatnonzero(np.isin(kept, list(layer.broken))).tolist():
        positions.unread[position] = layer.broken[int(kept[position])], reason
    return positions


def place(shapes: Shapes, crs: str | None, axis_order: str, near: Bounds | None) -> Positions:
    """Shapes in a file's own coordinates, as valid points and outlines in longitude and latitude."""
    positions = Positions(shapes, crs=crs or LONLAT, axis_order=axis_order)
    first, second = shapes.bounds()[:, :2].T.copy()
    present = ~np.isnan(first)
    positions.shapes = replace(shapes, loose=shapes.loose.copy())
    positions.shapes.loose[~present] = None
    if not present.any():
        return positions
    in_degrees = np.median(np.maximum(np.abs(first), np.abs(second))[present]) <= 360
    if not crs and not in_degrees:
        message = Message(
            "The positions are not degrees of latitude and longitude, and the file does not name its "
            "coordinate system. Choose it, such as the city's plane rectangular zone."
        )
        raise InputError(Problem(message, field="crs", code="crs"))
    if in_degrees and within(
        *to_lonlat(np.array([138.0]), np.array([36.0]), positions.crs), (137, 35, 139, 37)
    ):
        swapped = is_latitude_first(first, second)
        if swapped.any() and axis_order == EAST_NORTH:
            positions.notes.append(
                Message(
                    "Latitude and longitude were the wrong way round in %(count)s rows, and were exchanged.",
                    count=int(swapped.sum()),
                )
            )
    elif in_degrees and is_degrees(first, second)[present].all():
        message = Message(
            "The positions are degrees of latitude and longitude, which %(crs)s does not use.",
            crs=positions.crs[:40],
        )
        raise InputError(Problem(message, field="crs", code="crs"))
    else:
        positions.axis_order = axis_order or _axis_order(first[present], second[present], positions.crs, near)
        swapped = present & (positions.axis_order == NORTH_EAST)
    positions.shapes = shapes_to_lonlat(positions.shapes, positions.crs, swapped)
    _keep_usable(positions, shapes, present)
    return positions


def _axis_order(first: Floats, second: Floats, crs: str, near: Bounds | None) -> str:
    if order := order_inside(first, second, crs, near):
        return order
    message = Message(
        "It is not clear whether X is north, as in surveying, or east, as in GIS. Choose the axis order."
    )
    raise InputError(Problem(message, field="axis_order", code="axis_order"))


def _keep_usable(positions: Positions, originals: Shapes, present: Bools) -> None:
    shapes = replace(positions.shapes, is_multi=np.zeros(len(present), dtype=bool))
    west, south, east, north = shapes.bounds().T
    outside = present & ~(within(west, south) & within(east, north))
    with np.errstate(invalid="ignore", over="ignore"):
        too_large = np.maximum(east - west, north - south) > MAX_OUTLINE_DEGREES
        too_fine = shapes.point_counts + shapely.get_num_coordinates(shapes.loose) > MAX_OUTLINE_POINTS
        # What stays packed is known to be usable.
        positions.shapes = shapes.loosened(outside | too_large | too_fine | ~shapes.is_star_shaped())
    geometry = positions.shapes.loose

    def reject(rejected: Bools, reason: Message) -> None:
        places = np.flatnonzero(rejected & ~shapely.is_missing(geometry))
        for position, original in zip(places.tolist(), originals.take(places).geometries(), strict=True):
            positions.unread[position] = (shapely.to_wkt(original)[:80], reason)
        geometry[places] = None

    reject(outside, Message("It lies outside Japan. Check the coordinates and their system."))
    reject(too_large, Message("It is far too large for a building."))
    reject(too_fine, Message("It has too many corners for a building."))
    types = shapely.get_type_id(geometry)
    single = np.isin(types, (_MULTIPOINT, _MULTIPOLYGON)) & (shapely.get_num_geometries(geometry) == 1)
    geometry[single] = shapely.get_geometry(geometry[single], 0)
    broken = np.isin(types, (_POLYGON, _MULTIPOLYGON)) & ~shapely.is_valid(geometry)
    if broken.any():
        geometry[broken] = shapely.make_valid(geometry[broken], method="structure", keep_collapsed=False)
        positions.notes.append(
            Message("%(count)s outlines crossed themselves, and were repaired.", count=int(broken.sum()))
        )
    is_shape = np.isin(shapely.get_type_id(geometry), (_POINT, _POLYGON, _MULTIPOLYGON))
    reject(~is_shape | shapely.is_empty(geometry), Message("It is neither a point nor an outline."))
