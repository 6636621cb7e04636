"""One scenario's hazard map: what a reader gives, and what the sampler takes."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field
from typing import Any, TypeAlias

from core.arrays import Bounds, Ints
from core.errors import Problem
from hazard.layers.grid import GridLayer
from hazard.layers.options import BlankIsDry
from hazard.layers.polygons import PolygonLayer
from hazard.layers.quantities import Quantity

Layer: TypeAlias = GridLayer | PolygonLayer


@dataclass
class Detected:
    """How a file was read, whether that was found out or told. A reader fills it in as it goes."""

    file: str = ""
    format: str = ""  # "table", "geotiff", "ascii" or "vector"
    encoding: str = ""
    sheets: list[str] = field(default_factory=list)
    sheet: str = ""
    headings: list[str] = field(default_factory=list)
    first_rows: list[list[str]] = field(default_factory=list)
    columns: dict[str, str] = field(default_factory=dict)
    quantities: list[str] = field(default_factory=list)
    crs: str = ""  # of the coordinates in the file
    axis_order: str = ""
    grid_crs: str = ""  # in which the cells are regular
    cell_size_m: list[float] = field(default_factory=list)
    units: str = ""
    records: int = 0  # rows, cells or features
    ranks: str = ""  # the legend by which ranks became classes, or "metres" if they were said to be depths
    no_data: str | None = None  # the values that a raster declares as no data; None for other formats
    side_files: list[str] = field(default_factory=list)  # the suffixes of those that were read

    def to_json(self) -> dict[str, Any]:
        return asdict(self)


@dataclass
class HazardMap:
    name: str
    layers: list[Layer]
    blank_is_dry: str = BlankIsDry.NOWHERE
    warnings: list[Problem] = field(default_factory=list)
    detected: list[Detected] = field(default_factory=list)  # one for each layer
    scenario_id: int | None = None
    unconfirmed: list[str] = field(default_factory=list)  # of hazard.confirmations.Confirmation
    squares: Ints | None = None  # see hazard.city_area; given where only part of the map is loaded

    def layer_of(self, quantity: Quantity) -> Layer | None:
        """A separate layer takes the place of a column in the main file."""
        return next((layer for layer in reversed(self.layers) if quantity in layer.bands), None)

    @property
    def main_quantity(self) -> Quantity:
        return Quantity.DEPTH if self.layer_of(Quantity.DEPTH) else Quantity.WATER_LEVEL

    @property
    def main_layer(self) -> Layer:
        return self.layer_of(self.main_quantity) or self.layers[0]

    @property
    def bounds(self) -> Bounds:
        return self.main_layer.bounds
