"""PLATEAU as a building list, and PLATEAU or any polygon layer as outlines to match against."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path

import numpy as np
import pyarrow as pa
import shapely

from buildings.batch import values_of
from buildings.fields import FIELDS
from buildings.readers.headings import unit_in
from buildings.readers.inference import use_by_name
from buildings.readers.mapping import map_columns
from buildings.readers.options import ListOptions
from buildings.readers.plateau import Found, read_plateau, unread_depths
from buildings.readers.plateau_package import is_citygml
from buildings.readers.positions import place, place_layer
from buildings.readers.values import parse_column
from core import limits
from core.arrays import Bounds
from core.batches import batched
from core.errors import InputError, Problem
from core.geofiles.crs import LONLAT
from core.geofiles.layer import Layer
from core.geofiles.shapes import Shapes
from core.geofiles.vectors import read_layers
from core.i18n import Message
from core.tables.table import Table

_CHUNK = 2000
_LAYER_FACTS = ("external_id", "name", "use", "structure", "storeys", "height_m", "completion_year")


def _shapes(buildings: list[Found]) -> Shapes:
    return Shapes.of(np.array([found.geometry for found in buildings], dtype=object))


def plateau_as_layer(path: Path, name: str) -> tuple[Layer, list[Message]]:
    """A table whose headings are the fields' names, for the list reader; and remarks on it."""
    buildings = list(islice(read_plateau(path, name), limits.MAX_LIST_ROWS + 1))
    limits.check_count(len(buildings), limits.MAX_LIST_ROWS, Message("rows"), name)
    cells = [{"kind": "building"} | found.values | found.unread for found in buildings]
    present = {key for row in cells for key in row}
    table = pa.table({key: [str(row.get(key, "")) for row in cells] for key in FIELDS if key in present})
    unread = sum(bool(found.unread) for found in buildings)
    return Layer(name, LONLAT, _shapes(buildings), table), [unread_depths(unread)] if unread else []


@dataclass
class OutlineReader:
    """Gives valid outlines in longitude and latitude, some at a time, and counts what it leaves out."""

    path: Path
    name: str
    options: ListOptions = field(default_factory=ListOptions)
    near: Bounds | None = None
    counts: Counter[str] = field(default_factory=Counter)

    @property
    def source(self) -> str:
        return "plateau" if is_citygml(self.path, self.name) else "layer"

    def chunks(self, progress: Callable[[int, int], None]) -> Iterator[list[Found]]:
        is_plateau = self.source == "plateau"
        found = read_plateau(self.path, self.name, progress) if is_plateau else self._features(progress)
        for chunk in batched(found, _CHUNK):
            shapes = place(_shapes(chunk), LONLAT, "", None).shapes.geometries()
            is_outline = shapely.get_dimensions(shapes) == 2
            kept = [_completed(chunk[at], shapes[at]) for at in np.flatnonzero(is_outline)]
            self.counts.update(
                kept=len(kept), left_out=len(chunk) - len(kept), unread=sum(bool(f.unread) for f in kept)
            )
            yield kept
        if not self.counts["kept"]:
            message = Message("The file holds no building outlines in Japan. Points and lines are not used.")
            raise InputError(Problem(message, file=self.name, code="format"))

    @property
    def warnings(self) -> list[Problem]:
        left_out, unread = self.counts["left_out"], self.counts["unread"]
        messages = [unread_depths(unread)] if unread else []
        if left_out:
            messages.append(Message("Left out, having no usable outline: %(count)s.", count=left_out))
        return [Problem(message, file=self.name) for message in messages]

    def _features(self, progress: Callable[[int, int], None]) -> Iterator[Found]:
        options = self.options
        for layer in read_layers(self.path, self.name, encoding=options.encoding):
            shapes, facts = place_layer(layer, options, self.near).shapes.geometries(), _facts_of(layer)
            for at, shape in enumerate(shapes):
                progress(at, len(shapes))
                yield Found(shape, {name: values[at] for name, values in facts.items() if values[at]}, {})


def _completed(found: Found, outline: shapely.Geometry) -> Found:
    use = use_by_name(found.values.get("name", ""))
    inferred = {"use": use} if use and found.values.get("use", "school") == "school" else {}
    return replace(found, geometry=outline, values=found.values | inferred)


def _facts_of(layer: Layer) -> dict[str, list[object]]:
    """Nobody previews these columns, so only those with a telling heading are taken."""
    mapping = map_columns(Table.from_arrow(layer.attributes, len(layer.shapes)).columns, {}, True)
    facts: dict[str, list[object]] = {}
    for name in _LAYER_FACTS:
        if (column := mapping.columns.get(name)) and mapping.how[name] != "content":
            parsed = parse_column(name, column, unit_in(column.heading, name))
            facts[name] = list(values_of(name, parsed.columns[name]))
    return facts
