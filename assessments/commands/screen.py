"""`takadai screen`: screens a building list against hazard files, without Django."""

from __future__ import annotations

import argparse
import os
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from importlib import import_module
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import orjson

from assessments.engine.status import Status
from assessments.exports.formats import FORMATS
from assessments.exports.table import Column, register_table
from assessments.screening import Rules, screen
from assessments.screening.columns import integers
from assessments.screening.rules import DEPTH_RULES
from buildings.fields import FIELDS
from buildings.readers import options as list_arguments
from buildings.readers import read_buildings
from core.errors import InputError, Problem
from core.i18n import Message, in_language
from core.i18n import gettext as _
from hazard.commands import arguments as hazard_arguments
from hazard.layers.geometry import extent_of

if TYPE_CHECKING:
    from assessments.screening import Screening
    from buildings.batch import BuildingBatch
    from buildings.readers.reading import ListReading
    from core.arrays import Ints

MOST_PROBLEMS_SHOWN = 100
_SHARED_BY_READERS = ("pyarrow.csv", "pyproj", "buildings.readers.lists", "hazard.readers")
_BUILDINGS_A_SLICE = 15_000
_LINES_A_WRITE = 256


def _between(least: float, greatest: float) -> Callable[[str], float]:
    def number(text: str) -> float:
        if not least <= float(text) <= greatest:
            raise argparse.ArgumentTypeError(f"expected {least:g} to {greatest:g}, not {text}")
        return float(text)

    return number


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="takadai screen",
        usage="%(prog)s BUILDINGS [--hazard FILE]... [--rule RULE] [--shielded] [--out FILE] [more options]",
        allow_abbrev=False,  # a script must not break when an option is added
        description="Judge a list of buildings against tsunami hazard maps. "
        "Prints one JSON object a line, in the order of the list.",
    )
    parser.add_argument(
        "buildings", metavar="BUILDINGS", help="CSV, Excel, GeoJSON, GeoPackage, Shapefile or PLATEAU CityGML"
    )
    parser.add_argument(
        "--out", type=Path, metavar="FILE", help=f"write a table instead: .{', .'.join(FORMATS)}"
    )
    add, default = parser.add_argument_group("the city's rules").add_argument, Rules()
    add(
        "--rule",
        choices=DEPTH_RULES,
        default=default.depth_rule,
        help="for the depth coefficient (%(default)s)",
    )
    add(
        "--shielded",
        action="store_true",
        help="a seawall or buildings shield the sites, unless the list says not",
    )
    add(
        "--zone-factor",
        type=_between(0.7, 1),
        default=default.zone_factor,
        metavar="Z",
        help="seismic (%(default)s)",
    )
    add(
        "--search-radius",
        type=_between(5, 200),
        default=default.search_radius_m,
        metavar="METRES",
        help="for the depth around a point or a blank outline (%(default)s)",
    )
    add(
        "--refuge-margin",
        type=_between(0.1, 20),
        metavar="METRES",
        help="above the depth, in place of two floors",
    )
    list_arguments.add_arguments(parser)
    hazard_arguments.add_arguments(parser)
    return parser


def main(argv: Sequence[str]) -> int:
    options = _parser().parse_args(argv)
    counts: Counter[str] = Counter()
    try:
        _check_destination(options)
        for screening in _screenings(options):
            counts.update(screening.tsunami.tolist())
            if options.out:
                _write_table(screening, options.out)
            else:
                _print_lines(screening)
    except InputError as refusal:
        _tell(refusal.problems)
        return 2
    except BrokenPipeError:  # as under `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    _tell([_totals(counts)])
    return 0


def _tell(lines: Sequence[Problem | Message]) -> None:
    for line in lines[:MOST_PROBLEMS_SHOWN]:
        print(line, file=sys.stderr)
    if (more := len(lines) - MOST_PROBLEMS_SHOWN) > 0:
        print(Message("There are %(count)s more problems.", count=more), file=sys.stderr)


def _check_destination(options: argparse.Namespace) -> None:
    """Before the work, not after it."""
    if (out := options.out) is None:
        return
    layers = [
        path
        for name in ("hazard", "shore", "river", *hazard_arguments.SEPARATE_LAYERS)
        for path in vars(options)[name]
    ]
    if out.suffix.lower().lstrip(".") not in FORMATS:
        cause = Message("The name must end in one of: %(suffixes)s.", suffixes=f".{', .'.join(FORMATS)}")
    elif not out.parent.is_dir():
        cause = Message("Its folder does not exist.")
    elif any(out.resolve() == Path(path).resolve() for path in (options.buildings, *layers)):
        cause = Message("This is one of the input files. Choose another name.")
    else:
        return
    raise InputError(Problem(cause, file=str(out), field="--out"))


def _read_list(options: argparse.Namespace) -> ListReading:
    try:
        return read_buildings(options.buildings, list_arguments.from_arguments(options))
    except InputError as refusal:
        raise list_arguments.naming_flags(refusal.problems) from None


def _read(options: argparse.Namespace) -> tuple[BuildingBatch, hazard_arguments.SiteInputs]:
    """The list and the maps side by side, since Arrow, GDAL and PROJ work without Python's lock."""
    for name in _SHARED_BY_READERS if options.hazard or options.shore else ():
        import_module(name)  # two threads that import one package can each see it half made
    with ThreadPoolExecutor(1) as pool:
        listed = pool.submit(_read_list, options)
        batch = pool.submit(lambda: listed.result().batch)
        extent = cache(lambda: extent_of(batch.result().geometry))
        try:
            site = hazard_arguments.from_arguments(vars(options), extent)
        finally:  # what is wrong with the list comes first
            reading = listed.result()
            _tell(reading.notes)
            _tell(reading.problems)
    return batch.result(), site


def _screenings(options: argparse.Namespace) -> Iterator[Screening]:
    """The whole list for a table. Lines come a slice at a time, so that printing and judging overlap."""
    rules = Rules(
        options.rule, options.shielded, options.zone_factor, options.search_radius, options.refuge_margin
    )
    batch, site = _read(options)
    samples, warnings = site.sample(batch.geometry, rules.search_radius_m)
    _tell([*site.warnings, *warnings])
    shore = site.measure_shore(batch.geometry)

    def judge(some: Ints) -> Screening:
        mapped, lines = [each.take(some) for each in samples], shore.take(some)
        return screen(batch.take(some), mapped, lines.distance_m, rules, shore=lines)

    slices = 1 if options.out else len(batch) // _BUILDINGS_A_SLICE + 1
    with ThreadPoolExecutor(1) as pool:
        yield from pool.map(judge, np.array_split(np.arange(len(batch)), slices))


def _print_lines(screening: Screening) -> None:
    lines = map(orjson.dumps, screening.each_summary())
    while some := list(islice(lines, _LINES_A_WRITE)):
        sys.stdout.buffer.write(b"\n".join([*some, b""]))
    sys.stdout.buffer.flush()


def _write_table(screening: Screening, out: Path) -> None:
    """Through a temporary file, so that a failure leaves any earlier result whole."""
    batch, suffix = screening.batch, out.suffix.lower()
    try:
        with in_language("ja"), tempfile.TemporaryDirectory(dir=out.parent, prefix=".takadai-") as scratch:
            results = screening.summaries()
            for result, capacity in zip(results, integers(screening.capacity), strict=True):
                result["capacity"] = capacity
            key = Column(_("Row in the file"), batch.rows.tolist(), "integer")
            table = register_table(key, batch, results, [name for name in FIELDS if name in batch.columns])
            partial = Path(scratch) / f"result{suffix}"
            FORMATS[suffix.lstrip(".")].write(table, partial)
            partial.replace(out)
    except OSError as error:
        cause = Message("The file cannot be written: %(cause)s.", cause=error.strerror)
        raise InputError(Problem(cause, file=str(out))) from None


def _totals(counts: Counter[str]) -> Message:
    listed = ", ".join(f"{status.label} {counts[status]:,}" for status in Status if counts[status])
    return Message("Buildings screened: %(count)s. %(totals)s", count=f"{counts.total():,}", totals=listed)
