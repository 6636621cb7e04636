"""Finding the header among titles and notes, also when it takes two rows and a row of units."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from core.japanese import is_blank, normalise

GROUP_SEPARATOR = " / "  # between a merged heading and the one beneath it

_ROWS_SEARCHED = 60
_UNIT = re.compile(r"[(\[]?(?:単位:?)?(?:[ckm]?m|m2|m/s|cm/s|人|名|階|年|度|西暦|和暦)[)\]]?")
_DATA = re.compile(r"[-+]?\d[\d,.]*|.*[都道府県市区町村].*\d.*")

Recogniser = Callable[[str], bool]


@dataclass(frozen=True)
class Header:
    row: int  # the first row of the header, from 1; 0 if the table has none
    first_data_row: int
    headings: list[str]
    recognised: int


def find_header(rows: Sequence[Sequence[str]], recognises: Recogniser) -> Header:
    """The header with most headings that `recognises` knows; failing that, the first full row."""
    searched = rows[:_ROWS_SEARCHED]
    candidates = [header_at(rows, number, recognises) for number in range(1, len(searched) + 1)]
    widths = [sum(1 for cell in row if cell.strip()) for row in searched]
    usual_width = sorted(widths)[len(widths) * 3 // 4] if widths else 0
    # One known word in a line of its own is a title, and in a row of data a coincidence.
    plausible = [
        header
        for header, row, width in zip(candidates, searched, widths, strict=True)
        if header.recognised > 1 or (header.recognised and width * 2 > usual_width and not _holds_data(row))
    ]
    if plausible:
        return max(plausible, key=lambda header: header.recognised)
    first = next((index for index, width in enumerate(widths) if width * 2 > usual_width), None)
    if first is None or _holds_data(rows[first]):
        return Header(0, (first or 0) + 1, [], 0)
    return candidates[first]


def header_at(rows: Sequence[Sequence[str]], number: int, recognises: Recogniser) -> Header:
    """The header that starts in this row, with the rows beneath that belong to it."""

    def known(headings: Sequence[str]) -> int:
        return sum(1 for heading in set(headings) if heading and recognises(heading))

    def row(offset: int) -> list[str]:
        index = number - 1 + offset
        return [" ".join(cell.replace("\0", "").split()) for cell in rows[index]] if index < len(rows) else []

    if not number:
        return Header(0, 1, [], 0)
    headings, height = row(0), 1
    if any(headings) and any(row(1)) and not _holds_data(row(1)) and not _is_units(row(1), headings):
        joined = _joined(headings, row(1))
        merged_down = any(a == b and recognises(a) for a, b in zip(headings, row(1), strict=False) if a)
        gain = known(joined) - max(known(headings), known(row(1)))
        if (
            merged_down
            or gain > 0
            or (gain == 0 and known(headings) > 1 and _splits(headings, row(1), recognises))
        ):
            headings, height = joined, 2
    if _is_units(row(height), row(height - 1)):
        units = zip_longest(headings, row(height), row(height - 1), fillvalue="")
        headings = [
            h if is_blank(unit) or unit == above else f"{h}({unit.strip('()（）[]')})"
            for h, unit, above in units
        ]
        height += 1
    return Header(number, number + height, headings, known(headings))


def _holds_data(row: Sequence[str]) -> bool:
    return any(_DATA.fullmatch(normalise(cell[:200])) for cell in row)


def _is_units(row: Sequence[str], above: Sequence[str]) -> bool:
    own = [
        cell for cell, upper in zip_longest(row, above, fillvalue="") if not is_blank(cell) and cell != upper
    ]
    return bool(own) and all(_UNIT.fullmatch(normalise(cell)) for cell in own)


def _splits(upper: Sequence[str], lower: Sequence[str], recognises: Recogniser) -> bool:
    """Whether some headings span both rows, while others have a known heading beneath."""
    pairs = list(zip_longest(upper, lower, fillvalue=""))
    return any(a and not b for a, b in pairs) and any(recognises(cell) for cell in lower if cell)


def _joined(upper: Sequence[str], lower: Sequence[str]) -> list[str]:
    headings, group = [], ""
    for top, bottom in zip_longest(upper, lower, fillvalue=""):
        if not bottom or top == bottom:
            headings.append(top)
            group = ""
        elif _UNIT.fullmatch(normalise(bottom)):
            headings.append(f"{top}({bottom.strip('()（）[]')})")
        else:
            group = top or group
            headings.append(f"{group}{GROUP_SEPARATOR}{bottom}" if group else bottom)
    return headings
