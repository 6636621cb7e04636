"""Values as Japanese offices write them. A parser gives None for a blank, and never guesses."""

from core.japanese.dates import era_date, era_year, parse_date
from core.japanese.depths import parse_depth_class
from core.japanese.floors import RefugeFloors, parse_refuge_floors, parse_storeys
from core.japanese.numbers import METRES, parse_degrees, parse_flag, parse_number
from core.japanese.text import UnreadableError, fold, is_blank, normalise

__all__ = [
    "METRES",
    "RefugeFloors",
    "UnreadableError",
    "era_date",
    "era_year",
    "fold",
    "is_blank",
    "normalise",
    "parse_date",
    "parse_degrees",
    "parse_depth_class",
    "parse_flag",
    "parse_number",
    "parse_refuge_floors",
    "parse_storeys",
]
