"""The flags of `takadai screen`. The keywords of `takadai.screen` are checked by the same parser."""

import argparse
from collections.abc import Callable
from pathlib import Path

from assessments.exports.formats import FORMATS
from assessments.screening.rules import DEPTH_RULES, Rules
from buildings.readers import options as list_arguments
from hazard.commands import arguments as hazard_arguments


def _between(least: float, greatest: float) -> Callable[[str], float]:
    def number(text: str) -> float:
        if not least <= float(text) <= greatest:
            raise argparse.ArgumentTypeError(f"expected {least:g} to {greatest:g}, not {text}")
        return float(text)

    return number


def screen_parser(*, exit_on_error: bool = True) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="takadai screen",
        usage="%(prog)s BUILDINGS [--hazard FILE]... [--rule RULE] [--shielded] [--out FILE] [more options]",
        allow_abbrev=False,  # a script must not break when an option is added
        exit_on_error=exit_on_error,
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
