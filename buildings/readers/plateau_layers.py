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
from buildings.readers.choices import is_broad_use
from buildings.readers.headings import unit_in
from buildings.readers.mapping import map_columns
from buildings.readers.options import ListOptions
from buildings.readers.plateau import Found, broad_uses, read_plateau, unread_depths, with_named_use
from buildings.readers.plateau_package import is_citygml
from buildings.readers.positions import place, place_layer
from buildings.readers.values import parse_column
from core.arrays import Bounds
from core.batches import batched
from core.errors import InputError, Problem
from core.geofiles.crs import LONLAT
from core.geofiles.layer import Layer
from core.geofiles.shapes import Shapes
from core.geofiles.vectors import read_layers
from core.i18n import Message
from core.tables.table import SourceTable
from core.uploads import limits

_CHUNK = 2000
_WATER_FIELDS = {"depth_m", "water_level_m"}
_LAYER_FACTS = (
    *("external_id", "name", "use", "structure"),
    *("storeys", "basement_storeys", "height_m", "completion_year"),
)
_ESTIMATES = Message(
    "PLATEAU's values are estimates, to be confirmed before an approval. Its height includes penthouses, and "
    "its depth is the one that covers most of a building, not the greatest."
)


def _shapes(buildings: list[Found]) -> Shapes:
    return Shapes.of(np.array([found.geometry for found in buildings], dtype=object))


def plateau_as_layer(path: Path, name: str) -> tuple[Layer, list[Message]]:
    """A table whose headings are the fields' names, for the list reader; and remarks on it."""
    buildings = list(islice(read_plateau(path, name), limits.MAX_LIST_ROWS + 1))
    limits.check_count(len(buildings), limits.MAX_LIST_ROWS, Message("rows"), name)
    cells = [{"kind": "building"} | found.values | found.unread for found in buildings]
    present = {key for row in cells for key in row}
    table = pa.table({key: [str(row.get(key, "")) for row in cells] for key in FIELDS if key in present})
    return Layer(name, LONLAT, _shapes(buildings), table), [*_remarks(_count_unread(buildings)), _ESTIMATES]


def _count_unread(buildings: list[Found]) -> Counter[str]:
    return Counter(
        unread=sum(bool(found.unread.keys() & _WATER_FIELDS) for found in buildings),
        broad_use=sum(is_broad_use(found.unread.get("use", "")) for found in buildings),
    )


def _remarks(counts: Counter[str]) -> list[Message]:
    wordings = {"unread": unread_depths, "broad_use": broad_uses}
    return [wording(counts[key]) for key, wording in wordings.items() if counts[key]]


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
            kept = [replace(chunk[at], geometry=shapes[at]) for at in np.flatnonzero(is_outline)]
            self.counts.update(_count_unread(kept), kept=len(kept), left_out=len(chunk) - len(kept))
            yield kept
        if not self.counts["kept"]:
            message = Message("The file holds no building outlines in Japan. Points and lines are not used.")
            raise InputError(Problem(message, file=self.name, code="format"))

    @property
    def warnings(self) -> list[Problem]:
        messages = _remarks(self.counts)
        if left_out := self.counts["left_out"]:
            messages.append(Message("Left out, having no usable outline: %(count)s.", count=left_out))
        return [Problem(message, file=self.name) for message in messages]

    def _features(self, progress: Callable[[int, int], None]) -> Iterator[Found]:
        options = self.options
        for layer in read_layers(self.path, self.name, encoding=options.encoding):
            shapes = place_layer(layer, options, self.near).shapes.geometries()
            facts, unread = _facts_of(layer)
            for at, shape in enumerate(shapes):
                progress(at, len(shapes))
                known = {name: values[at] for name, values in facts.items() if values[at] not in (None, "")}
                yield with_named_use(Found(shape, known, unread.get(at, {})))


def _facts_of(layer: Layer) -> tuple[dict[str, list[object]], dict[int, dict[str, str]]]:
    """Nobody previews these columns, so only those with a telling heading are taken.

    A broad use or an unreadable basement goes along as text, since unknown would be the kinder reading.
    """
    mapping = map_columns(SourceTable.from_arrow(layer.attributes, len(layer.shapes)).columns, {}, True)
    facts: dict[str, list[object]] = {}
    unread: dict[int, dict[str, str]] = {}
    for name in _LAYER_FACTS:
        if (column := mapping.columns.get(name)) and mapping.how[name] != "content":
            parsed = parse_column(name, column, unit_in(column.heading, name))
            for field_name, values in parsed.columns.items():  # 地上5階地下1階 gives two
                earlier = facts.get(field_name, [None] * len(values))
                pairs = zip(values_of(field_name, values), earlier, strict=True)
                facts[field_name] = [other if own is None else own for own, other in pairs]
            for at, (text, _reason) in parsed.unread.items():
                if is_broad_use(text) if name == "use" else name == "basement_storeys" and text != "9999":
                    unread.setdefault(at, {})[name] = text
    return facts, unread
