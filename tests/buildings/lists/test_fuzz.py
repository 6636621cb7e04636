"""Bounded, seeded runs: any file gives buildings within the register's limits, or a clean error."""

import contextlib
import random

import pyarrow as pa
import pytest

from buildings.fields import FIELDS
from buildings.importing.planning import listed_rows
from buildings.readers.values import parse_column, parse_own_texts
from buildings.validation import checked
from core.errors import InputError
from core.tables.table import Column
from tests.buildings.lists.test_layers import geojson, shapefile, write_layer
from tests.buildings.lists.test_reading import SAVED_OTHERWISE, workbook

pytestmark = pytest.mark.slow

HEADINGS = [
    *FIELDS,
    "緯度",
    "経度",
    "X",
    "Y",
    "WKT",
    "位置",
    "津波",
    "Takadai ID",
    "No",
    "高さ(cm)",
    "(m)",
    "",
    "耐震補強",
]
CELLS = [
    *(
        "",
        " ",
        "-",
        "0",
        "1",
        "-1",
        "3.5",
        "35.1",
        "136.1",
        "1e400",
        "9" * 30,
        "nan",
        "1,5",
        '"',
        "合計",
        "※",
        "○",
    ),
    *(
        "RC",
        "S56.6",
        "0001-01-01",
        "5m以上",
        "99m以上",
        "地下99階地上1階",
        "新耐震",
        "平成99年耐震補強",
        "35.1 136.1",
    ),
    *(
        "POINT (136 35)",
        "POINT EMPTY",
        "POLYGON ((0 0))",
        "POINT (nan 1)",
        "名称",
        "浜公園",
        "\u200b",
        "٣",
        "'=",
        "・",
    ),
]


def assert_sound(read, content):
    """Returns whether the file was read at all."""
    with contextlib.suppress(InputError):
        reading = read(content)
        try:
            for listed in listed_rows(reading, range(len(reading.batch))):
                checked(listed.values)
        except InputError as error:
            raise AssertionError(f"{content!r} gave {error}") from None
        assert all(map(str, [*reading.problems, *reading.notes]))
        return True
    return False


def test_random_tables(read):
    chance = random.Random(1)
    accepted = 0
    for _ in range(400):
        width = chance.randint(1, 6)
        headings = ["名称", *chance.choices(HEADINGS, k=width - 1)]
        widths = chance.choices([width] * 9 + [1, width + 1], k=chance.randint(0, 4))
        rows = [headings, *(chance.choices(CELLS, k=count) for count in widths)]
        accepted += assert_sound(read, "\n".join(map(chance.choice(",\t;").join, rows)))
    assert accepted > 100


def test_damaged_files(read, tmp_path):
    originals = [
        content if isinstance(content, bytes) else content.encode() for content in SAVED_OTHERWISE.values()
    ]
    originals += [
        workbook(lambda book: book.add_worksheet().write_column("A1", ["名称", "甲"])),
        geojson([{"type": "Point", "coordinates": [136, 35]}]).encode(),
        write_layer(tmp_path / "b.gpkg").read_bytes(),
        shapefile(tmp_path, (".shp", ".shx", ".dbf", ".prj")).read_bytes(),
    ] * 3
    chance = random.Random(2)
    accepted = 0
    for original in originals * 8:
        data = bytearray(original)
        for _ in range(chance.randint(1, 4)):
            data[chance.randrange(len(data))] = chance.randrange(256)
        accepted += assert_sound(
            read, bytes(data[: chance.choice([None, None, chance.randrange(len(data))])])
        )
    assert accepted > 20


def test_texts_that_stay_in_arrow_are_cleaned_like_any_other():
    spaces = [chr(code) for code in range(0x3001) if chr(code).isspace()]
    pieces = [*spaces, *"\0\x7f\ufeff\u200b'=\"-", "_x000D_", "データなし", "浜町第一ハイツ南棟", "棟" * 190]
    chance = random.Random(3)
    texts = [
        "".join(chance.choices([*pieces, *pieces[-2:] * 10], k=chance.randint(0, 3))) for _ in range(5000)
    ]
    column = Column("名称", "A", pa.array([*texts, None]))
    cleaned, unread = parse_own_texts("name", column)
    expected = parse_column("name", column)
    assert (cleaned.to_pylist(), unread) == (expected.columns["name"].tolist(), expected.unread)
