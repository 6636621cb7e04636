"""Which rows are buildings for tsunami, and why each of the others is left out."""

import re
from collections.abc import Callable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from buildings.readers.mapping import ColumnMapping
from buildings.readers.reading import Skipped
from buildings.readers.values import clean_text
from core.arrays import Bools, Ints
from core.i18n import Message
from core.japanese import UnreadableError, normalise, parse_flag
from core.tables.table import Column, SourceTable

NOT_FOR_TSUNAMI = Message("It is not marked for tsunami.")
A_NOTE = Message("It is a note or a title, not a building.")

_TOTAL = (
    r"(?i)^[\s　【(（]*((合|小|総|総合|累)[\s　]*計|計|(sub|grand )?total|.{1,8}([\s　]+計|"
    r"[合小]計))[\s　】)）:：]*"
    r"([(（]?[0-9０-９,]+[\s　]*(件|棟|施設|[かヶケカ箇]所)[)）]?)?$"
)
_NOTE = (
    r"(?i)^[\s　]*([※＊*#■●◆○【<＜]|[(（]([^株有財社医学福]|.[^)）])|"
    r"注[)）:：0-9０-９\s　意記]|(出典|資料|備考|source|notes?)[:：\s　]|"
    r"以上$)|。$|現在[)）]?$"
)
_LINKDATA = "^#(object_type_xsd|property_context)$"


def select_rows(
    table: SourceTable, mapping: ColumnMapping, all_rows: bool, is_layer: bool
) -> tuple[Ints, list[Skipped]]:
    """The positions of the rows to read, and the rest with their reasons."""
    tests = [] if is_layer else _not_buildings(table, mapping)
    if (flags := mapping.columns.get("for_tsunami")) and not all_rows:
        marks = _each(flags, _tsunami_mark)
        tests += [
            (marks == "no", NOT_FOR_TSUNAMI),
            (marks == "unclear", Message("Its mark for tsunami is not clear. Write 1 or ○.")),
        ]
    kept = np.ones(len(table.rows), dtype=bool)
    skipped = []
    shown = [*filter(None, [mapping.columns.get("name")]), *table.columns]
    for failing, reason in tests:
        for position in np.flatnonzero(failing & kept).tolist():
            text = next(filter(None, (clean_text(column.text(position)) for column in shown)), "")
            skipped.append(Skipped(int(table.rows[position]), reason, text[:60]))
        kept &= ~failing
    return np.flatnonzero(kept), skipped


def _not_buildings(table: SourceTable, mapping: ColumnMapping) -> list[tuple[Bools, Message]]:
    name = mapping.columns.get("name")
    leading = [*table.columns[:2], *filter(None, [name])]
    filled = {column.heading: column.filled() for column in table.columns}

    def count(*roles: str) -> Ints:
        columns = [column for role, column in mapping.columns.items() if role in roles]
        none = np.zeros(len(table.rows), dtype=np.int64)
        return np.asarray(np.sum([none, *(filled[column.heading] for column in columns)], axis=0))

    is_alone = np.sum(list(filled.values()), axis=0) == 1
    is_described = count("address", "structure") > 0
    is_note = is_alone & ((count("name", "register_id") == 0) & bool(name) | _matches(leading, _NOTE))
    repeats = [
        np.array(pc.equal(column.values, pa.scalar(column.heading))) for column in mapping.columns.values()
    ]
    return [
        (
            _matches(table.columns[:1], _LINKDATA) | (np.sum(repeats, axis=0) > 1),
            Message("It is a row of headings."),
        ),
        (_matches(leading, _TOTAL) & ~is_described, Message("It is a total.")),
        (
            _matches(leading, r"^[\s　(（【]*(記入例|入力例|記載例|例)([)）】:：]|$)"),
            Message("It is an example of how to fill in the list."),
        ),
        (is_note | (count(*mapping.columns) == 0), A_NOTE),
    ]


def _matches(columns: list[Column], pattern: str) -> Bools:
    return np.logical_or.reduce([np.array(pc.match_substring_regex(c.values, pattern)) for c in columns])


def _each(column: Column, function: Callable[[str], str]) -> np.ndarray:
    texts, codes = column.distinct
    return np.array([function(text) for text in texts], dtype=object)[codes]


def _tsunami_mark(text: str) -> str:
    """From a tick, or from a list of hazards such as 地震、津波."""
    plain = normalise(text)
    try:
        return "yes" if parse_flag(text) else "no"
    except UnreadableError:
        if re.search("除く|以外|不可|×", plain) and "津波" in plain:
            return "unclear"
        if "津波" in plain or plain[0] in "○〇◯":
            return "yes"
        return "no" if re.search("洪水|地震|高潮|土砂|崖|火[事災山]|内水", plain) else "unclear"
