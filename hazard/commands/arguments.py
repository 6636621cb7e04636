"""The command-line flags for hazard maps and shore lines. Whatever the wizard can ask is a flag here."""

from __future__ import annotations

import argparse
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from itertools import cycle
from pathlib import Path
from typing import TYPE_CHECKING, Any

from core.errors import InputError, Problem
from core.geofiles.extents import parse_extent
from core.i18n import Message
from core.japanese.ranks import NOT_RANKS, RANK_LEGENDS
from hazard.layers.confirmations import Confirmation
from hazard.layers.options import (
    ARRIVAL_UNIT_LABELS,
    AXIS_ORDER_LABELS,
    CELL_SIZE_RANGE_M,
    COLUMN_ROLES,
    DEFAULT_RIVER_WIDTH_M,
    MAIN_QUANTITIES,
    NEGATIVE_LABELS,
    RIVER_WIDTH_RANGE_M,
    SEPARATE_LAYERS,
    UNIT_LABELS,
    BlankIsDry,
    HazardOptions,
)

if TYPE_CHECKING:
    from core.arrays import Bounds, Floats, Objects
    from hazard.layers.hazard_map import HazardMap
    from hazard.readers.source import Extent
    from hazard.sampling.samples import SiteSample
    from hazard.shore import ShoreDistances, ShoreLines

# The flag that answers each question.
_FLAGS = {
    "crs": "--hazard-crs EPSG:N",
    "axis_order": "--hazard-axis-order east-north|north-east",
    "units": "--hazard-units m|cm",
    "arrival_units": "--arrival-units min|s",
    "negatives": "--hazard-negatives blank|dry",
    "blank_values": "--hazard-units m|cm, --hazard-blank VALUE",
    "cell_size_m": "--hazard-cell-size METRES",
    "columns": "--hazard-column ROLE=HEADING",
    "encoding": "--hazard-encoding NAME",
    "sheet": "--hazard-sheet NAME",
    "ranks": f"--hazard-ranks {'|'.join([*RANK_LEGENDS, NOT_RANKS])}, --hazard-ranks '1=0-0.3;2=0.3-1;...'",
    "shallow": "--hazard-units m|cm for each map, --hazard-confirm shallow",
    "complete": "--hazard-confirm complete",
    "empty_shapes": "--hazard-confirm empty_shapes",
}
_SHORE_FLAGS = {
    "crs": "--shore-crs EPSG:N",
    "axis_order": "--shore-axis-order east-north|north-east",
    "river_width_m": "--river-width METRES",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """For a command that takes any number of maps and lines."""
    maps = parser.add_argument_group("hazard maps")
    maps.add_argument(
        "--hazard",
        action="append",
        default=[],
        metavar="FILE",
        help="one scenario: cell CSV, GeoTIFF, ESRI ASCII, GeoJSON, Shapefile or GeoPackage; repeatable",
    )
    add_map_arguments(maps)
    maps.add_argument(
        "--city-bounds",
        metavar="W,S,E,N",
        help="the city's extent in degrees; a building outside it gets no depth "
        "(default: blanks are dry only within about 10 km of a map's values)",
    )
    shore = parser.add_argument_group("coast and rivers")
    shore.add_argument(
        "--shore", action="append", default=[], metavar="FILE", help="coast or river lines; repeatable"
    )
    shore.add_argument(
        "--river", action="append", default=[], metavar="FILE", help="centre lines of rivers; repeatable"
    )
    add_shore_arguments(shore)


def add_map_arguments(parser: argparse._ActionsContainer) -> None:
    add = parser.add_argument
    add(
        "--hazard-crs",
        metavar="EPSG:N",
        help="the map's coordinate system (default: the file's, or the zone that fits the buildings)",
    )
    add(
        "--hazard-axis-order",
        choices=list(AXIS_ORDER_LABELS),
        help="of X and Y in a plane zone (default: the one that fits the buildings)",
    )
    add(
        "--hazard-units",
        action="append",
        default=[],
        choices=list(UNIT_LABELS),
        help="of depths and water levels; once for all maps, or once for each",
    )
    add(
        "--hazard-ranks",
        action="append",
        default=[],
        metavar="LEGEND",
        help=f"what depth ranks stand for: {', '.join(RANK_LEGENDS)}, or a table such as "
        f"'1=0-0.3;2=0.3-1;3=1+'; or {NOT_RANKS}, for whole numbers that are depths; "
        "once for all maps, or once for each",
    )
    add("--water-level-ranks", metavar="LEGEND", help="the same, for separate layers of water levels")
    add(
        "--hazard-confirm",
        action="append",
        default=[],
        choices=[each.value for each in Confirmation],
        help="vouch for what a question or a warning doubts; repeatable",
    )
    add(
        "--hazard-column",
        action="append",
        default=[],
        type=_column,
        metavar="ROLE=HEADING",
        help=f"ROLE is one of {', '.join(COLUMN_ROLES)}; HEADING may be a number from 1, or - for none",
    )
    add("--hazard-quantity", choices=MAIN_QUANTITIES, help="what a raster's values are (default: depth)")
    add(
        "--hazard-cell-size",
        type=_metres_in(CELL_SIZE_RANGE_M),
        metavar="METRES",
        help="where the cell centres do not show it",
    )
    add(
        "--hazard-negatives",
        choices=list(NEGATIVE_LABELS),
        help="what negative values other than -99, -999 and -9999 mean",
    )
    add(
        "--hazard-blank",
        action="append",
        default=[],
        type=_number,
        metavar="VALUE",
        help="another value that marks a blank",
    )
    add("--hazard-encoding", metavar="NAME", help="such as cp932 (default: detected)")
    add("--hazard-sheet", metavar="NAME", help="a workbook's sheet, a GeoPackage's layer, or a file in a zip")
    for layer in SEPARATE_LAYERS:
        add(
            f"--{layer.replace('_', '-')}",
            action="append",
            default=[],
            metavar="FILE",
            help="a separate layer; give one for each map, in the same order",
        )
    add(
        "--arrival-units",
        choices=list(ARRIVAL_UNIT_LABELS),
        help="of arrival times (default: by the heading, else minutes)",
    )
    add("--blank-is-dry", action="store_true", help="a blank within a map's bounding box is dry, not unknown")
    add("--blank-is-dry-in-city", action="store_true", help="a blank is dry anywhere in the city")


def add_shore_arguments(parser: argparse._ActionsContainer) -> None:
    parser.add_argument(
        "--shore-crs", metavar="EPSG:N", help="the lines' coordinate system, if the file lacks it"
    )
    parser.add_argument(
        "--shore-axis-order", choices=list(AXIS_ORDER_LABELS), help="of X and Y in a plane zone"
    )
    parser.add_argument(
        "--river-width",
        action="append",
        default=[],
        type=_metres_in(RIVER_WIDTH_RANGE_M),
        metavar="METRES",
        help="of the widest river drawn as a centre line, or 0 for banks "
        f"(default: {DEFAULT_RIVER_WIDTH_M:g}); once for all files of rivers, or once for each",
    )


def _column(text: str) -> tuple[str, str]:
    role, _, heading = text.partition("=")
    role = {"longitude": "x", "latitude": "y", "depth_m": "depth"}.get(role, role)
    if role not in COLUMN_ROLES or not heading:
        raise argparse.ArgumentTypeError(
            f"expected ROLE=HEADING, where ROLE is one of {', '.join(COLUMN_ROLES)}"
        )
    return role, heading


def _number(text: str) -> float:
    try:
        if math.isfinite(value := float(text)):
            return value
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"expected a number, not {text!r}")


def _metres_in(limits_m: tuple[float, float]) -> Callable[[str], float]:
    least, greatest = limits_m

    def metres(text: str) -> float:
        if not least <= _number(text) <= greatest:
            raise argparse.ArgumentTypeError(f"expected {least:g} to {greatest:g} metres")
        return float(text)

    return metres


def map_options(given: Mapping[str, Any]) -> HazardOptions:
    within_bounds = BlankIsDry.BOUNDS if given["blank_is_dry"] else BlankIsDry.NOWHERE
    texts = ("crs", "axis_order", "negatives", "quantity", "encoding", "sheet")
    told: dict[str, Any] = {name: given[f"hazard_{name}"] or "" for name in texts}
    return HazardOptions(
        **told,
        arrival_units=given["arrival_units"] or "",
        blank_values=tuple(given["hazard_blank"]),
        cell_size_m=given["hazard_cell_size"],
        columns=dict(given["hazard_column"]),
        confirmed=tuple(given.get("hazard_confirm", ())),
        blank_is_dry=BlankIsDry.CITY if given["blank_is_dry_in_city"] else within_bounds,
    )


def shore_options(given: Mapping[str, Any]) -> HazardOptions:
    return HazardOptions(crs=given["shore_crs"] or "", axis_order=given["shore_axis_order"] or "")


def files_of_maps(paths: Sequence[str], given: Mapping[str, Any]) -> list[list[tuple[Path, HazardOptions]]]:
    """For each map, its main file and its separate layers, with the options to read each by."""
    layers = [layer for layer in SEPARATE_LAYERS if given[layer]]
    for layer in layers:
        if len(given[layer]) != len(paths):
            flag = f"--{layer.replace('_', '-')}"
            raise InputError(Message("Give %(flag)s once for each map, in the same order.", flag=flag))
    units, legends = (_for_each_map(name, given, len(paths)) for name in ("hazard_units", "hazard_ranks"))
    options, level_ranks = map_options(given), given.get("water_level_ranks") or ""
    return [
        list(
            zip(
                map(Path, files),
                replace(options, units=unit, ranks=legend).for_files(layers, level_ranks),
                strict=True,
            )
        )
        for unit, legend, *files in zip(units, legends, paths, *map(given.__getitem__, layers), strict=True)
    ]


def _for_each_map(name: str, given: Mapping[str, Any], count: int) -> list[str]:
    values: list[str] = given.get(name) or [""]
    if len(values) not in (1, count):
        flag = f"--{name.replace('_', '-')}"
        raise InputError(Message("Give %(flag)s once for each map, in the same order.", flag=flag))
    return values * count if len(values) == 1 else values


def _check_shared_unit(maps: Sequence[HazardMap], units: Sequence[str]) -> None:
    """The answer for one map in centimetres must not turn another's 5 m into 5 cm."""
    from hazard.readers import looks_like_metres

    for hazard_map in maps if len(maps) > 1 and units == ["cm"] else ():
        if looks_like_metres(hazard_map.main_layer):
            message = Message(
                "This map seems to be in metres, yet centimetres were given for all maps. "
                "Give --hazard-units once for each map, in the same order."
            )
            raise InputError(Problem(message, file=hazard_map.name))


def with_flag(problem: Problem, *, shore: bool = False) -> Problem:
    """Name the flag that answers a question."""
    return problem.naming_flag(_SHORE_FLAGS if shore else _FLAGS)


@contextmanager
def naming_flags(*, shore: bool = False) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(*(with_flag(problem, shore=shore) for problem in error.problems)) from None


@dataclass
class SiteInputs:
    maps: list[HazardMap]
    shore_lines: Objects
    warnings: list[Problem]
    shores: list[ShoreLines] = field(default_factory=list)  # `shore_lines` by file, with the rivers' widths
    city: Bounds | None = None

    def sample(self, geometries: Objects, radius_m: float) -> tuple[list[SiteSample], list[Problem]]:
        from hazard.sampling.sampler import sample_all

        return sample_all(self.maps, geometries, radius_m, self.city)

    def measure_shore(self, geometries: Objects) -> ShoreDistances:
        from hazard.shore import LinesOfAWidth, measure

        groups = [LinesOfAWidth(one.lines, one.river_width_m, one.width_is_assumed) for one in self.shores]
        return measure(groups or [LinesOfAWidth(self.shore_lines)], geometries)

    def shore_distance_m(self, geometries: Objects) -> Floats:
        return self.measure_shore(geometries).distance_m


def from_arguments(given: Mapping[str, Any], near: Extent) -> SiteInputs:
    """Read the files that `add_arguments` let the user name."""
    import numpy as np  # not needed for --help

    from hazard.readers import read_map
    from hazard.readers.source import Source

    city = _city_bounds(given.get("city_bounds"))
    with naming_flags():
        maps = [
            read_map([Source(path, path.name, options, near) for path, options in files])
            for files in files_of_maps(given["hazard"], given)
        ]
    _check_shared_unit(maps, given["hazard_units"])
    shores = _read_shores(given, near)
    warnings = [with_flag(warning) for hazard_map in maps for warning in hazard_map.warnings]
    warnings += [with_flag(warning, shore=True) for shore in shores for warning in shore.warnings]
    lines = np.concatenate([np.empty(0, dtype=object), *(shore.lines for shore in shores)])
    return SiteInputs(maps, lines, warnings, shores, city)


def _city_bounds(text: str | None) -> Bounds | None:
    try:
        return None if text is None else parse_extent(text)
    except InputError as error:
        raise InputError(replace(error.problems[0], field="--city-bounds")) from None


def _read_shores(given: Mapping[str, Any], near: Extent) -> list[ShoreLines]:
    """Stated widths are for the files of rivers, or for every file if none shows that it is one."""
    from hazard.readers.source import Source
    from hazard.shore import read_shore

    with naming_flags(shore=True):
        shores = [
            read_shore(Source(Path(path), Path(path).name, shore_options(given), near), flag == "river")
            for flag in ("shore", "river")
            for path in given.get(flag, ())
        ]
    if widths_m := given.get("river_width"):
        rivers = [place for place, one in enumerate(shores) if one.width_is_assumed] or range(len(shores))
        if len(widths_m) not in (1, len(rivers)):
            raise InputError(Message("Give --river-width once, or once for each file of rivers."))
        for place, width_m in zip(rivers, cycle(widths_m)):
            shores[place] = shores[place].with_width(width_m)
    return shores
