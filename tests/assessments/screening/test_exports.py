import csv
import datetime

import numpy as np
import openpyxl
import pytest
import shapely

from assessments.exports.formats import FORMATS
from assessments.exports.table import Column, register_table
from buildings.batch import BuildingBatch, values_of
from buildings.fields import FIELDS
from buildings.readers import read_buildings
from core.i18n import in_language

YARD = shapely.box(133.5, 33.5, 133.5004123456789, 33.5003) - shapely.box(
    133.5001, 33.5001, 133.5002, 33.5002
)
EVERYTHING = {
    "external_id": "01202",
    "name": "𠮷田髙﨑ビル①",
    "name_kana": "ﾖｼﾀﾞ",
    "address": '港町1-2, "A"棟',
    "ward": "1-2",
    "kind": "building",
    "use": "hospital",
    "structure": "mixed_steel",
    "base_isolated": False,
    "storeys": 7,
    "basement_storeys": 0,
    "height_m": 23.456,
    "short_side_m": 13.0,
    "depth_m": 3.0,
    "depth_lower_m": 0.5,
    "water_level_m": 3.4,
    "velocity_m_s": 2.25,
    "shore_distance_m": 1234.5,
    "shielded": True,
    "construction_date": datetime.date(1981, 6, 1),
    "completion_year": 1983,
    "seismic": "diagnosis_passed",
    "seismic_is": 0.61,
    "seismic_q": 1.01,
    "seismic_ctu_sd": 0.3,
    "diagnosis_level": 2,
    "refuge_floor": "4階以上\n屋上",
    "refuge_height_m": 21.0,
    "refuge_route": True,
    "refuge_area_m2": 1200.5,
    "capacity": 1200,
    "manager": "@管理組合",
    "city_managed": False,
    "phone": "+81-88-000-0000",
    "notes": "-夜間は施錠",
    "geometry": YARD,
}
BUILDINGS = [
    EVERYTHING,
    {"name": "=1+1", "depth_lower_m": 4.0, "geometry": shapely.Point(133.123456789012, 33.5)},
    {"name": "'=quoted", "construction_date": datetime.date(1890, 1, 5), "depth_m": 0.0},
    {"name": '="007"'},
    *({"name": f"{name} {code}", name: code} for name, spec in FIELDS.items() for code in spec.choices),
]
RESULT = {
    "tsunami": "needs_secondary",
    "seismic": "pass",
    "refuge": "fail",
    "depth_m": 9.0,
    "depth_coefficient": 3.0,
    "ratios": {"collapse": None, "overturning": 0.9999, "sliding_spread": 2.694, "sliding_pile": 1.0},
    "required_short_side_m": 6.2501,
    "capacity": 7,
    "missing": ["height_m"],
}


def exported(folder, suffix, language="ja"):
    batch = BuildingBatch.from_dicts(BUILDINGS)
    batch.unread = {1: {"storeys": "たぶん5"}}
    path = folder / f"register.{suffix}"
    with in_language(language):
        results = [RESULT] * (len(batch) - 1) + [{}]
        table = register_table(Column("Takadai ID", (batch.rows + 100).tolist(), "integer"), batch, results)
        FORMATS[suffix].write(table, path)
    return batch, path


@pytest.mark.parametrize("language", ["ja", "en"])
@pytest.mark.parametrize("suffix", FORMATS)
def test_an_export_reads_back_as_it_was(tmp_path, suffix, language):
    assert EVERYTHING.keys() >= FIELDS.keys()
    batch, path = exported(tmp_path, suffix, language)
    reading = read_buildings(path)
    for name in FIELDS:
        assert values_of(name, reading.batch[name]) == values_of(name, batch[name]), name
    assert shapely.to_wkb(reading.batch.geometry).tolist() == shapely.to_wkb(batch.geometry).tolist()
    assert reading.batch.unread == batch.unread
    assert list(reading.register_ids.values()) == (batch.rows + 100).tolist()


def test_the_csv_opens_in_excel_and_holds_no_formula(tmp_path):
    _, path = exported(tmp_path, "csv")
    assert path.read_bytes().startswith(b"\xef\xbb\xbfTakadai ID,")
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert rows[1]["名称"] == "'=1+1"
    assert not [cell for row in rows for cell in row.values() if cell.startswith(tuple("=+-@"))]


def test_the_workbook_is_ready_to_read_and_never_flatters(tmp_path):
    sheet = openpyxl.load_workbook(exported(tmp_path, "xlsx")[1]).active
    cells = {heading.value: cell for heading, cell in zip(sheet[1], sheet[3], strict=True)}
    assert (cells["名称"].value, cells["名称"].data_type) == ("=1+1", "s")
    assert [cells[f"安全率：{check}"].value for check in ("倒壊", "転倒")] == ["荷重なし", 0.99]
    assert (cells["必要な奥行(m)"].value, cells["不足している情報"].value) == (6.26, "高さ")
    assert cells["最小の安全率"].value == 0.99
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("D2", sheet.dimensions)
    assert len(sheet.conditional_formatting) == 3


@pytest.mark.parametrize("suffix", FORMATS)
def test_an_empty_register_exports(tmp_path, suffix):
    batch = BuildingBatch(np.empty(0, dtype=np.int64), np.empty(0, dtype=object), {})
    FORMATS[suffix].write(register_table(Column("Takadai ID", []), batch, []), tmp_path / f"empty.{suffix}")
    assert (tmp_path / f"empty.{suffix}").stat().st_size > 0


@pytest.mark.parametrize("language", ["ja", "en"])
@pytest.mark.parametrize("suffix", FORMATS)
def test_an_estimate_reads_back_as_an_estimate(tmp_path, suffix, language):
    every = dict.fromkeys(FIELDS, "plateau")
    some = {"storeys": "list", "height_m": "layer"}
    batch = BuildingBatch.from_dicts([EVERYTHING | {"sources": sources} for sources in (every, some, {})])
    path = tmp_path / f"register.{suffix}"
    with in_language(language):
        FORMATS[suffix].write(register_table(Column("Takadai ID", [1, 2, 3]), batch, [{}] * 3), path)
    assert read_buildings(path).batch.sources.tolist() == [every, {"height_m": "layer"}, {}]
