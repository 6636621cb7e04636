"""Screens the files that the flags name. The command and `takadai.screen` share it."""

from __future__ import annotations

import argparse
import tempfile
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from assessments.exports.formats import FORMATS
from assessments.exports.table import Column, register_table
from assessments.screening import Rules, screen
from assessments.screening.columns import integers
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

_SHARED_BY_READERS = ("pyarrow.csv", "pyproj", "buildings.readers.lists", "hazard.readers")
_BUILDINGS_A_SLICE = 15_000

Tell = Callable[[Sequence[Problem | Message]], None]  # is given the warnings as they are found


def input_files(options: argparse.Namespace) -> list[Path]:
    layers = ("hazard", "shore", "river", *hazard_arguments.SEPARATE_LAYERS)
    paths = [options.buildings, *(path for name in layers for path in vars(options)[name])]
    return [Path(path).resolve() for path in paths]


def check_destination(out: Path, inputs: Sequence[Path]) -> None:
    if out.suffix.lower().lstrip(".") not in FORMATS:
        cause = Message("The name must end in one of: %(suffixes)s.", suffixes=f".{', .'.join(FORMATS)}")
    elif not out.parent.is_dir():
        cause = Message("Its folder does not exist.")
    elif out.resolve() in inputs:
        cause = Message("This is one of the input files. Choose another name.")
    else:
        return
    raise InputError(Problem(cause, file=str(out), field="--out"))


def _read_list(options: argparse.Namespace) -> ListReading:
    try:
        return read_buildings(options.buildings, list_arguments.from_arguments(options))
    except InputError as refusal:
        raise list_arguments.naming_flags(refusal.problems) from None


def _read(options: argparse.Namespace, tell: Tell) -> tuple[BuildingBatch, hazard_arguments.SiteInputs]:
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
            tell(reading.notes)
            tell(reading.problems)
    return batch.result(), site


def screenings(options: argparse.Namespace, tell: Tell, *, whole: bool) -> Iterator[Screening]:
    """One for the whole list, or a slice at a time so that printing and judging can overlap."""
    if options.out:
        check_destination(options.out, input_files(options))  # before the work, not after it
    rules = Rules(
        options.rule, options.shielded, options.zone_factor, options.search_radius, options.refuge_margin
    )
    batch, site = _read(options, tell)
    samples, warnings = site.sample(batch.geometry, rules.search_radius_m)
    tell([*site.warnings, *warnings])
    shore = site.measure_shore(batch.geometry)

    def judge(some: Ints) -> Screening:
        mapped, lines = [each.take(some) for each in samples], shore.take(some)
        return screen(batch.take(some), mapped, lines.distance_m, rules, shore=lines)

    slices = 1 if whole else len(batch) // _BUILDINGS_A_SLICE + 1
    with ThreadPoolExecutor(1) as pool:
        yield from pool.map(judge, np.array_split(np.arange(len(batch)), slices))


def write_table(screening: Screening, out: Path) -> None:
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
