"""What every vector format is read into."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

from core.arrays import Objects
from core.geofiles.shapes import Shapes

if TYPE_CHECKING:
    import pyarrow as pa


@dataclass(frozen=True)
class Layer:
    name: str
    crs: str | None  # "EPSG:N" or WKT; None if the file does not say
    shapes: Shapes  # flat, and in the file's own coordinates; a broken one is absent
    attributes: pa.Table  # a row for each geometry
    encoding: str = "utf-8-sig"
    broken: Mapping[int, str] = field(default_factory=dict)  # position → a shape as written, if unreadable

    @cached_property
    def geometry(self) -> Objects:
        return self.shapes.geometries()
