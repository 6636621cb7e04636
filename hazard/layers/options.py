"""All that a person can tell a reader about a hazard file. Whatever is left empty is detected, or asked."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from enum import StrEnum
from typing import Any

from core.geofiles.axes import EAST_NORTH, NORTH_EAST
from core.i18n import translatable


class BlankIsDry(StrEnum):
    NOWHERE = "nowhere"
    BOUNDS = "bounds"
    CITY = "city"


BLANK_IS_DRY_LABELS = {
    BlankIsDry.NOWHERE: translatable("A blank is unknown"),
    BlankIsDry.BOUNDS: translatable("A blank is dry within the map's bounding box"),
    BlankIsDry.CITY: translatable("A blank is dry in the whole city"),
}
AXIS_ORDER_LABELS = {
    EAST_NORTH: translatable("X is east and Y is north (as in GIS)"),
    NORTH_EAST: translatable("X is north and Y is east (as in surveying)"),
}
UNIT_LABELS = {"m": translatable("Metres"), "cm": translatable("Centimetres")}
ARRIVAL_UNIT_LABELS = {"min": translatable("Minutes"), "s": translatable("Seconds")}
NEGATIVE_LABELS = {
    "blank": translatable("A negative value is blank"),
    "dry": translatable("A negative value is dry"),
}
COLUMN_ROLES = ("x", "y", "depth", "water_level", "velocity", "arrival")
CELL_SIZE_RANGE_M = (0.5, 2000.0)
RIVER_WIDTH_RANGE_M = (0.0, 5000.0)
DEFAULT_RIVER_WIDTH_M = 1000.0  # few rivers in Japan are wider at the mouth
MAIN_QUANTITIES = ("depth", "water_level")
SEPARATE_LAYERS = ("water_level", "velocity", "arrival")
NO_COLUMN = "-"  # in `columns`: leave this role out, even if a heading suggests it


@dataclass(frozen=True)
class HazardOptions:
    crs: str = ""  # such as "EPSG:6675"; it overrides the file's own
    axis_order: str = ""
    units: str = ""  # of depths and water levels
    arrival_units: str = ""
    negatives: str = ""  # other than the usual marks for a blank
    blank_values: tuple[float, ...] = ()  # further marks for a blank, such as 9999
    cell_size_m: float | None = None
    columns: Mapping[str, str] = field(default_factory=dict)  # role → heading, or column number from 1
    quantity: str = ""  # what the values are, where no heading says so; depth by default
    encoding: str = ""
    sheet: str = ""  # a workbook's sheet, or a layer of a GeoPackage or a zip
    blank_is_dry: str = BlankIsDry.NOWHERE
    ranks: str = ""  # a legend for core.japanese.ranks, or "metres" for whole numbers that are no ranks
    confirmed: tuple[str, ...] = ()  # of hazard.confirmations.Confirmation
    river_width_m: float | None = None  # of rivers that are drawn as centre lines; 0 for banks

    def for_files(self, layers: Sequence[str], water_level_ranks: str = "") -> list[HazardOptions]:
        """For a main file, and then for each of these separate layers from the same publisher."""

        def columns(roles: Iterable[str]) -> dict[str, str]:
            return {role: self.columns[role] for role in roles if role in self.columns}

        def ranks(layer: str) -> str:
            return water_level_ranks if layer == "water_level" else ""

        not_shared: dict[str, Any] = {"sheet": "", "blank_is_dry": BlankIsDry.NOWHERE}
        return [
            replace(self, columns=columns(role for role in COLUMN_ROLES if role not in layers)),
            *(
                replace(
                    self, quantity=layer, columns=columns(("x", "y", layer)), ranks=ranks(layer), **not_shared
                )
                for layer in layers
            ),
        ]

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> HazardOptions:
        lists = {name: tuple(stored.get(name, ())) for name in ("blank_values", "confirmed")}
        return cls(**{**stored, **lists})
