"""`takadai.screen`."""

import warnings
from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Literal

from core.errors import Problem
from core.i18n import Message
from takadai._screened import ScreeningResults
from takadai._warnings import warn

File = str | PathLike[str]
Files = File | Sequence[File]
AxisOrder = Literal["north-east", "east-north"]


def screen(
    buildings: File,
    *,
    out: File | None = None,
    # The city's rules
    rule: Literal["national", "nagoya"] | None = None,
    shielded: bool = False,
    zone_factor: float | None = None,
    search_radius: float | None = None,
    refuge_margin: float | None = None,
    # The building list
    encoding: str | None = None,
    sheet: str | None = None,
    layer: str | None = None,
    header_row: int | None = None,
    column: Mapping[str, str] | None = None,
    crs: str | None = None,
    axis_order: AxisOrder | None = None,
    unit: Mapping[str, str] | None = None,
    all_rows: bool = False,
    ranks: str | None = None,
    confirm_shallow: bool = False,
    skip_hidden: bool = False,
    open_ground_by_name: bool = False,
    # Hazard maps
    hazard: Files = (),
    water_level: Files = (),
    velocity: Files = (),
    arrival: Files = (),
    hazard_crs: str | None = None,
    hazard_axis_order: AxisOrder | None = None,
    hazard_cell_size: float | None = None,
    hazard_column: Mapping[str, str | int] | None = None,
    hazard_quantity: Literal["depth", "water_level"] | None = None,
    hazard_units: str | Sequence[str] = (),
    arrival_units: Literal["min", "s"] | None = None,
    hazard_ranks: str | Sequence[str] = (),
    water_level_ranks: str | None = None,
    hazard_confirm: str | Sequence[str] = (),
    hazard_negatives: Literal["blank", "dry"] | None = None,
    hazard_blank: float | Sequence[float] = (),
    hazard_encoding: str | None = None,
    hazard_sheet: str | None = None,
    blank_is_dry: bool = False,
    blank_is_dry_in_city: bool = False,
    city_bounds: str | Sequence[float] | None = None,
    # Coast and rivers
    shore: Files = (),
    river: Files = (),
    shore_crs: str | None = None,
    shore_axis_order: AxisOrder | None = None,
    river_width: float | Sequence[float] = (),
) -> ScreeningResults:
    """Screen a building list against hazard maps, as `takadai screen` does.

    Each keyword is a flag of the command: `hazard_crs` is `--hazard-crs`. None gives the flag's default,
    a list repeats the flag, and lengths are in metres. Bad input raises InputError. Whatever was doubted,
    guessed or left out gives an InputWarning, and is kept in the results' `warnings`.
    """
    keywords = dict(locals())
    from assessments.commands.screen_files import input_files, screenings, write_table
    from takadai._keywords import options_of

    options = options_of(keywords.pop("buildings"), keywords)
    told: list[Problem | Message] = []
    try:
        # The readers of the list and of the maps each silence GDAL, in two threads. One can restore the
        # other's filter, which would hide every later warning of this process.
        with warnings.catch_warnings():
            [screening] = screenings(options, told.extend, whole=True)
    finally:
        warn(told)
    if options.out:
        write_table(screening, options.out)
    problems = (each if isinstance(each, Problem) else Problem(each) for each in told)
    return ScreeningResults(screening, problems, input_files(options))
