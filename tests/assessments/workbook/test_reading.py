"""How people really fill in and save a workbook. Each way is either read rightly or reported at its cell."""

import datetime

import pytest

from assessments.workbook.reader import read_workbook
from core.errors import InputError
from core.i18n import in_language
from tests.assessments.secondary.cases import example
from tests.assessments.workbook.books import opened, own_cell, prefilled, saved, stored, written

pytestmark = pytest.mark.slow

LABEL = "試験校舎 [7]"


@pytest.fixture(scope="module")
def content():
    return written()


@pytest.fixture
def book(content):
    return opened(content)


@pytest.fixture
def read(tmp_path):
    def read(book):
        (tmp_path / "a.xlsx").write_bytes(book if isinstance(book, bytes) else saved(book))
        return read_workbook(tmp_path / "a.xlsx", "a.xlsx")

    with in_language("en"):
        yield read


def assert_unchanged(reading):
    assert reading.problems == []
    assert [stored(each.assembly.document) for each in reading.buildings] == [stored(example())]


def places(reading):
    return [(found.sheet, found.cell) for found in reading.problems]


def test_values_as_people_type_them(book, read):
    storeys = book["各階"]
    storeys["B5"], storeys["B6"], storeys["C5"], storeys["C6"] = "1階", "２Ｆ", "３．６", "3.6m"
    storeys["D5"], storeys["E5"], storeys["E6"], storeys["H5"] = "432㎡", " 5,600 ", "5500 kN", "－"
    storeys["A6"], storeys["J5"] = "試験校舎　［７］", "a remark in the memo column"
    book["壁と開口"]["B5"] = "SOUTH"
    own_cell(book, "洗掘に対して安全").value, own_cell(book, "基礎形式").value = "○", "pile"
    assert_unchanged(read(book))


def test_titles_blank_rows_moved_columns_and_storeys_from_the_roof_down(book, read):
    storeys = book["各階"]
    for row in range(5, 9):
        storeys.move_range(f"A{row}:J{row}", rows=2 * (20 - row) - row)
    storeys.move_range("C1:C40", cols=12)
    storeys.insert_rows(1, 2)
    storeys.insert_cols(1)
    storeys["A1"] = "令和8年度 調査"
    book["建物"].insert_rows(12, 3)
    book["建物"].insert_cols(1)
    book.create_sheet("メモ 重量の拾い")["A1"] = 123
    del book["はじめに"], book["免震支承"]
    assert_unchanged(read(book))


def test_a_merged_cell_holds_for_each_of_its_rows(book, read):
    book["各階"].merge_cells("A5:A8")
    book["各階"].merge_cells("F5:F8")
    assert_unchanged(read(book))


def test_the_citys_values_and_the_example_are_never_read(book, read):
    own_cell(book, "市の値：浸水深").value = 0.1
    book["記入例"]["A40"] = LABEL
    reading = read(book)
    assert_unchanged(reading)
    assert "depth_m" not in reading.buildings[0].assembly.document


@pytest.mark.parametrize(
    ("value", "said"),
    [
        ("#REF!", "the error #REF!"),
        ("#N/A", "the error #N/A"),
        ("=0.5+0.4", "no result"),
        (datetime.date(2026, 1, 2), "a date"),
        (datetime.time(0, 9), "a date or a time"),
        (True, "not a number"),
        ("不明", "not a number"),
        ("0,9", "not a number"),
        ("900mm", "not a number in m"),
    ],
)
def test_an_optional_cell_that_cannot_be_read_never_counts_as_empty(book, read, value, said):
    book["各階"]["F6"] = value
    [found] = read(book).problems
    assert (found.sheet, found.cell) == ("各階", "F6")
    assert said in str(found)
    assert LABEL in str(found)


@pytest.mark.parametrize(
    ("sheet", "cell", "value", "said"),
    [
        ("壁と開口", "A6", None, "no building"),
        ("壁と開口", "A6", "試験校舎 [8]", "is not on the sheet"),
        ("壁と開口", "B6", "up", "no face named up"),
        ("壁と開口", "B6", None, "required"),
        ("壁と開口", "M6", 5, "no heading"),
        ("各階", "E4", "重量 (t)", "not a heading"),
        ("各階", "H4", "階高 (m)", "used twice"),
        ("各階", "B6", 1, "given twice"),
        ("各階", "B8", 5, "from 1 to 4"),
        ("各階", "B8", 3.5, "from 1 to 4"),
        ("水平耐力", "C6", 1, "given twice"),
        ("水平耐力", "C6", 9, "from 1 to 4"),
        ("建物", "C4", "試験校舎", "name and [number]"),
        ("建物", "C12", "三次判定", "not one of the choices"),
        ("建物", "C12", None, "required"),
        ("建物", "A14", "浮力", "not a heading"),
    ],
)
def test_a_slip_is_reported_at_its_cell(book, read, sheet, cell, value, said):
    book[sheet][cell] = value
    [found] = read(book).problems
    assert (found.sheet, found.cell) == (sheet, cell)
    assert said in str(found)


def test_a_renamed_or_copied_sheet_is_reported_and_an_empty_one_is_not(book, read):
    book["杭列"].title = "くい列"
    book.copy_worksheet(book["各階"]).title = "各階 (2)"
    book.create_sheet("Sheet1")
    assert places(read(book)) == [("くい列", ""), ("各階 (2)", "")]


def test_a_sheet_without_its_headings_is_reported(book, read):
    book["杭列"].delete_rows(4)
    assert places(read(book)) == [("杭列", "")]


def test_a_row_sorted_above_the_headings_is_still_read(book, read):
    book["杭"].move_range("A5:D5", rows=-2)
    assert_unchanged(read(book))


def test_untouched_and_held_back_buildings_are_skipped_by_name(read):
    reading = read(
        written(prefilled(None, 1), prefilled(example(), 2), prefilled(example(), 3, held_back=True))
    )
    assert [each.id for each in reading.buildings] == [2]
    assert (reading.skipped, reading.problems) == (["試験校舎 [1]", "試験校舎 [3]"], [])


def test_values_of_the_other_method_are_noticed(book, read):
    assert not read(book).buildings[0].assembly.leaves_values_out
    own_cell(book, "判定方法").value = "一次判定の精査"
    assembly = read(book).buildings[0].assembly
    assert assembly.leaves_values_out
    assert (assembly.document["storeys"], "faces" in assembly.document) == (4, False)


def test_another_format_version_is_refused(book, read):
    book["建物"]["A3"] = "takadai-workbook/2"
    with pytest.raises(InputError, match="format 2"):
        read(book)


def test_files_that_are_no_such_workbook_are_refused(book, content, read):
    del book["建物"]
    files = {
        saved(book): "no sheet named",
        b"a,b\n1,2": "not an Excel workbook",
        content[:5000]: "damaged",
        b"\xd0\xcf\x11\xe0" + bytes(600): "password",
    }
    for file, said in files.items():
        with pytest.raises(InputError, match=said):
            read(file)


def test_a_cell_merged_over_buildings_holds_for_each_and_hidden_rows_count(read):
    book = opened(written(prefilled(example(), 1), prefilled(example(), 2)))
    row = own_cell(book, "浮力の条件").row
    book["建物"].merge_cells(f"C{row}:D{row}")
    book["壁と開口"].row_dimensions[5].hidden = True
    assert [stored(each.assembly.document) for each in read(book).buildings] == [stored(example())] * 2
