"""Cell CSVs as they are really saved."""

import io
import zipfile

import numpy as np
import pyproj
import pytest
import shapely
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from core.errors import InputError
from hazard.layers.geometry import extent_of
from hazard.readers import limits, table
from hazard.sampling.sampler import sample
from tests.hazard.builders import (
    EAST,
    NORTH,
    ZONE,
    ascii_grid,
    cells_of,
    depths,
    lonlat,
    lonlat_csv,
    placed,
    plane_csv,
    read,
    square,
)

CELLS = cells_of([[0.5, 2.3, 5.1], [1.0, 0.0, 3.0]])
SITES = [square(x, y) for x, y, _ in CELLS]
DEPTHS = [depth for *_, depth in CELLS]
CLEAN = lonlat_csv(CELLS)
HEADER, BODY = CLEAN.split("\n", 1)
FULL_WIDTH = str.maketrans("0123456789.", "０１２３４５６７８９．")


def zipped(**members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in members.items():
            archive.writestr(name.replace("_", "."), content)
    return packed.getvalue()


def workbook():
    import xlsxwriter

    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed, {"strings_to_numbers": True}) as book:
        book.add_worksheet("説明").write(0, 0, "合成データ")
        sheet = book.add_worksheet()
        for row, line in enumerate(CLEAN.splitlines()):
            sheet.write_row(row, 0, line.split(","))
    return packed.getvalue()


def refusal(folder, content, **options):
    with pytest.raises(InputError) as caught:
        read(folder, content, **options)
    return caught.value.problems[0]


SAME = {
    **{codec: CLEAN.encode(codec) for codec in ("utf-8-sig", "cp932", "euc_jp", "utf-16", "utf-16-le")},
    **{f"separator {mark!r}": CLEAN.replace(",", mark) for mark in ("\t", ";", "|", "  ", " , ")},
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last line break": CLEAN.strip(),
    "blank rows": CLEAN.replace("\n", "\n\n,,\n"),
    "quoted": "".join(",".join(f'"{cell}"' for cell in line.split(",")) + "\n" for line in CLEAN.split()),
    "titles and notes": f"津波浸水深（経度・緯度）\n作成,2026,4\n\n{CLEAN}合計,,999\n※合成データ\n",
    "a row of units": f"{HEADER}\n(度),(度),(m)\n{BODY}",
    "a line break in a heading": f'経度,緯度,"浸水深\n(m)"\n{BODY}',
    "full width": CLEAN.translate(FULL_WIDTH),
    "units in cells": HEADER + "\n" + BODY.replace("\n", "m\n"),
    "trailing separators": HEADER + "\n" + BODY.replace("\n", ",\n"),
    "mislabelled degrees": f"緯度,経度,浸水深\n{BODY}",
    "no header": BODY,
    "centimetres by the heading": lonlat_csv(
        [(x, y, round(d * 100)) for x, y, d in CELLS], "経度,緯度,浸水深(cm)"
    ),
    "beside a rank and an elevation": lonlat_csv(
        [(x, y, 7, 60, d) for x, y, d in CELLS], "経度,緯度,浸水深ランク,標高,浸水深"
    ),
    "five decimals": lonlat_csv(CELLS, decimals=5),
    "GIS axes": plane_csv(CELLS),
    "surveying axes": plane_csv(CELLS, "X座標,Y座標,浸水深", swapped=True),
    "zip": zipped(map_csv=CLEAN, readme_txt="合成"),
    "workbook": workbook(),
    **{
        name: f"lon,lat,{name}\n{BODY}"
        for name in ("浸水深公表値_m", "最大浸水深", "H_M", "MAX_SIN", "ＤＥＰＴＨ")
    },
}


@pytest.mark.slow
@pytest.mark.parametrize("form", SAME)
def test_each_way_of_saving_gives_the_same_depths(tmp_path, form):
    assert depths(read(tmp_path, SAME[form]), *SITES) == DEPTHS


@pytest.mark.parametrize("block_bytes", [1, 2, 3])
@pytest.mark.parametrize("form", ["cp932", "utf-16", "crlf", "cr", "quoted", "blank rows"])
def test_where_a_block_ends_makes_no_difference(tmp_path, monkeypatch, form, block_bytes):
    monkeypatch.setattr(table, "_BLOCK_BYTES", 37 * block_bytes)
    assert depths(read(tmp_path, SAME[form]), *SITES) == DEPTHS


def with_value(value):
    return lonlat_csv([*CELLS[:-1], (*CELLS[-1][:2], value)])


@pytest.mark.parametrize("blank", ["", "-99", "-999.0", "-9999", "－", "不明", "NaN"])
def test_a_blank_is_a_hole(tmp_path, blank):
    assert depths(read(tmp_path, with_value(blank)), SITES[-1]) == [3.0]


def test_an_unreadable_value_is_reported_and_never_dry(tmp_path):
    hazard_map = read(tmp_path, with_value("2..5"), blank_is_dry="city")
    assert depths(hazard_map, SITES[0], SITES[-1]) == [1.0, np.inf]
    assert [(warning.row, warning.column) for warning in hazard_map.warnings] == [(7, "浸水深")]


@pytest.mark.parametrize(
    ("value", "code", "answer", "depth"),
    [
        (230, "units", {"units": "cm"}, 2.3),
        (55, "units", {"units": "m"}, 55),
        (9999, "units", {"blank_values": (9999,)}, 3.0),
        (-0.4, "negatives", {"negatives": "dry"}, 0),
        (-0.4, "negatives", {"negatives": "blank"}, 3.0),
    ],
)
def test_a_doubtful_value_is_a_question(tmp_path, value, code, answer, depth):
    problem = refusal(tmp_path, with_value(value))
    assert (problem.code, problem.row, problem.column) == (code, 7, "浸水深")
    assert depths(read(tmp_path, with_value(value), **answer), SITES[-1]) == [depth]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        (HEADER, "no rows"),
        (f"経度,緯度,標高\n{BODY}", "No column was found"),
        (f"経度,緯度,浸水深ランク\n{BODY}", "rank numbers"),
        (
            lonlat_csv([(*cell, 1) for cell in CELLS], "経度,緯度,浸水深ケース1,浸水深ケース2"),
            "Several columns",
        ),
        (lonlat_csv([(x, y, -9999) for x, y, _ in CELLS]), "no depth at all"),
        (with_value("2,5"), "more values"),
        (CLEAN.replace("\n1", '\n"1', 1), "quotation"),
        ('<VRTDataset rasterXSize="1" rasterYSize="1"></VRTDataset>', "known format"),
        (b"\x89PNG\r\n\x1a\n\0\0", "known format"),
        (zipped(a_csv=CLEAN, b_csv=CLEAN), "Choose which"),
    ],
)
def test_refusals_name_their_cause(tmp_path, content, cause):
    assert cause in str(refusal(tmp_path, content))


def test_columns_can_be_named_or_numbered(tmp_path):
    hazard_map = read(tmp_path, f"a,b,c\n{BODY}", columns={"x": "A", "y": "2", "depth": "c"})
    assert depths(hazard_map, *SITES) == DEPTHS


def test_without_buildings_the_zone_and_the_axis_order_are_questions(tmp_path):
    text = plane_csv(CELLS, swapped=True)
    assert refusal(tmp_path, text, near=None).code == "crs"
    assert refusal(tmp_path, text, near=None, crs=ZONE).code == "axis_order"
    assert depths(read(tmp_path, text, near=None, crs=ZONE, axis_order="north-east"), *SITES) == DEPTHS


@pytest.mark.parametrize("swapped", [False, True])
def test_a_swap_of_a_few_kilometres_is_decided_by_the_buildings(tmp_path, swapped):
    north = EAST - NORTH + 3000  # X and Y differ by only 3 km here
    sites = [square(x, y + north) for x, y, _ in CELLS]
    text = plane_csv([(x, y + north, d) for x, y, d in CELLS], swapped=swapped)
    assert depths(read(tmp_path, text, near=extent_of(placed(*sites)), crs=ZONE), *sites) == DEPTHS
    whole_city = extent_of(placed(square(0, north, 10_000)))
    assert refusal(tmp_path, text, near=whole_city, crs=ZONE).code == "axis_order"


@pytest.mark.slow
@pytest.mark.parametrize("zone", [6669, 6671, 6672, 6677, 6678, 6681, 6683, 32654])
@pytest.mark.parametrize("size", [5, 10, 12.5, 50])
def test_the_zone_and_the_cell_size_are_found_from_degrees(tmp_path, zone, size):
    random = np.random.default_rng(zone)
    x, y = (np.argwhere(random.random((30, 30)) < 0.5).T + 0.5) * size + 40_000
    x, y = (x + 400_000, y + 4_000_000) if zone == 32654 else (x, y)
    points = zip(*pyproj.Transformer.from_crs(zone, 6668, always_xy=True).transform(x, y), strict=True)
    hazard_map = read(tmp_path, "経度,緯度,浸水深\n" + "".join(f"{a:.6f},{b:.6f},1\n" for a, b in points))
    grid = hazard_map.main_layer.grid
    assert (grid.frame.crs, grid.dx, grid.x0, grid.y0) == (
        f"EPSG:{zone}",
        size,
        x.min() - size / 2,
        y.min() - size / 2,
    )


def test_a_large_shuffled_file_puts_every_cell_in_its_place(tmp_path):
    random = np.random.default_rng(0)
    x, y = (random.permutation(np.argwhere(np.ones((200, 200)))) * 10.0 + 5).T
    x[x > 1000] += 90_000
    depth = random.integers(1, 999, len(x)) / 100
    longitude, latitude = lonlat(x, y)
    text = "lon,lat,depth\n" + "".join(
        f"{a:.6f},{b:.6f},{d}\n" for a, b, d in zip(longitude, latitude, depth, strict=True)
    )
    found = sample(read(tmp_path, text), shapely.points(longitude, latitude), radius_m=1)
    np.testing.assert_array_equal(found.depth_m, depth)


def test_scattered_cells_take_little_memory_and_are_not_made_large(tmp_path):
    cells = [(5, 5, 1), (70_005, 5, 2), (30_015, 150_005, 3)]
    hazard_map = read(tmp_path, lonlat_csv(cells), ranks="metres")
    assert depths(hazard_map, *(square(x, y) for x, y, _ in cells), square(100, 5)) == [1, 2, 3, None]
    assert hazard_map.main_layer.bands["depth"].nbytes < 10_000
    assert [warning.code for warning in hazard_map.warnings] == ["cell_size_m"]


def test_points_on_no_grid_need_a_cell_size(tmp_path):
    text = lonlat_csv(
        [(x, y, 2) for x, y in np.random.default_rng(0).uniform(0, 100, (80, 2))] + [(300, 300, 4)]
    )
    assert refusal(tmp_path, text).code == "cell_size_m"
    assert depths(read(tmp_path, text, cell_size_m=30), shapely.Point(334, 300), shapely.Point(336, 300)) == [
        4,
        None,
    ]


def test_a_repeated_cell_keeps_its_greatest_depth(tmp_path):
    hazard_map = read(tmp_path, lonlat_csv([(5, 5, 9), *CELLS, (5, 5, 0)]))
    assert depths(hazard_map, square(5, 5)) == [9]
    assert "repeat" in str(hazard_map.warnings[0])


def test_the_old_tokyo_datum_is_shifted(tmp_path):
    # The usual approximation for the shift, good to about 5 m on Honshu.
    longitude, latitude = lonlat(10, 5)
    old = (
        longitude + 0.000046047 * latitude + 0.000083049 * longitude - 0.010041,
        latitude + 0.00010696 * latitude - 0.000017467 * longitude - 0.004602,
    )
    text = f"経度,緯度,浸水深\n{old[0]},{old[1]},2\n"
    assert depths(read(tmp_path, text, crs="EPSG:4301"), square(10, 5), radius_m=1) == [2]
    assert depths(read(tmp_path, text), square(10, 5)) == [None]


def test_too_many_rows_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_CELL_ROWS", 5)
    assert refusal(tmp_path, CLEAN).code == "limit"


_DAMAGE = st.binary(max_size=3) | st.sampled_from(
    [b",", b"\n", b'"', b"-", b"e99", b"inf", b"0" * 30, b"\r", b" "]
)


@pytest.mark.slow
@settings(max_examples=80, deadline=None, derandomize=True, suppress_health_check=list(HealthCheck))
@given(
    st.sampled_from([CLEAN, plane_csv(CELLS), ascii_grid([[1, 2], [3, None]])]),
    st.lists(st.tuples(st.integers(0, 220), st.integers(0, 12), _DAMAGE), min_size=1, max_size=3),
)
def test_a_damaged_file_gives_depths_or_a_clean_error(tmp_path, text, damage):
    content = bytearray(text.encode())
    for place, length, other in damage:
        content[place : place + length] = other
    try:
        hazard_map = read(tmp_path, bytes(content))
    except InputError as error:
        assert error.problems[0].file == "map.csv"
    else:
        assert all(depth is None or depth >= 0 for depth in depths(hazard_map, *SITES))
