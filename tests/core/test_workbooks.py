"""The one reader of workbooks: no failed cell passes for empty, however the file spells it."""

import io
import re
import zipfile

import pytest
import xlsxwriter

from assessments.workbook.grids import DATE, UNCALCULATED, read_grids
from core.errors import InputError
from core.tables.workbooks import read_workbook
from tests.assessments.workbook.books import saved_by_libreoffice

SHEET = "xl/worksheets/sheet1.xml"


def book(fill):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as workbook:
        fill(workbook, workbook.add_worksheet("A&B"))
    return content.getvalue()


def with_rows(path, rows, prefixed=False):
    """As a program other than Excel might write it."""
    with zipfile.ZipFile(io.BytesIO(book(lambda *_: None))) as source, zipfile.ZipFile(path, "w") as target:
        for part in source.namelist():
            text = source.read(part).decode().replace("<sheetData/>", f"<sheetData>{rows}</sheetData>")
            if prefixed and part in (SHEET, "xl/workbook.xml"):
                text = re.sub(r"<(/?)(?=\w)", r"<\1x:", text).replace("xmlns=", "xmlns:x=")
            target.writestr(part, text)
    return path


@pytest.mark.parametrize("prefixed", [False, True])
@pytest.mark.parametrize(
    ("cell", "shown"),
    [
        ('<c r="B1" t="e"><v>#REF!</v></c>', "#REF!"),
        ("<c t='e' s='0' r='B1'><f>1/0</f><v>#DIV/0!</v></c>", "#DIV/0!"),
        ('<c t="e"><v>#N/A</v></c>', "#N/A"),
        ('<c r="B1"><f>1+1</f></c>', "=?"),
        ('<c r="B1" cm="1"><f t="shared" si="0"/><v/></c>', "=?"),
        ('<c r="B1" t="n">\n <f>1+1</f>\n <v></v>\n</c>', "=?"),
        pytest.param(f'<c r="B1"><f>{"1+" * 6000}1</f></c>', "=?", id="long"),
        ('<c r="B1" t="str"><f>""</f><v></v></c>', ""),
        ('<c r="B1"><f>1+1</f>\n<v>2</v></c>', "2"),
    ],
)
def test_a_failed_cell_is_found_in_any_spelling(tmp_path, cell, shown, prefixed):
    row = f'<row r="1"><c r="A1"><v>1</v></c>{cell}<c r="C1"><v>3</v></c></row>'
    path = with_rows(tmp_path / "a.xlsx", row, prefixed)
    assert read_workbook(path, "a") == [("A&B", [["1", shown, "3"]], False)]
    found = read_grids(path, "a")[0].cells.get((0, 1), "")
    assert found == UNCALCULATED if shown == "=?" else shown in str(found)
    assert bool(found) == bool(shown)


@pytest.mark.parametrize("read", [read_workbook, read_grids])
@pytest.mark.parametrize("cells", ['<c r="CV900000"><v>1</v></c>', "<c/>" * 99 + "<c><v>1</v></c>"], ids=len)
def test_one_far_cell_is_refused_before_its_rectangle_is_allocated(tmp_path, read, cells):
    with pytest.raises(InputError) as refusal:
        read(with_rows(tmp_path / "a.xlsx", f'<row r="900000">{cells}</row>'), "a")
    assert refusal.value.problems[0].code == "limit"


def troubles(workbook, sheet):
    sheet.merge_range("A1:A2", "merged")
    sheet.write("B1", 0.1 + 0.2)
    sheet.write("C1", 46024, workbook.add_format({"num_format": 56}))  # what Japanese Excel makes of 1-2
    sheet.write_formula("D3", "=1/0", None, "#DIV/0!")


@pytest.mark.parametrize(
    "suffix", ["xlsx", *(pytest.param(suffix, marks=pytest.mark.slow) for suffix in ("xls", "ods"))]
)
def test_each_format_tells_merges_dates_and_errors(tmp_path, suffix):
    path = tmp_path / "a.xlsx"
    path.write_bytes(book(troubles))
    [grid] = read_grids(path if suffix == "xlsx" else saved_by_libreoffice([path], suffix)[0], "a")
    assert "#DIV/0!" in str(grid.cells.pop((2, 3)))
    assert grid.cells == {(0, 0): "merged", (0, 1): "0.3", (0, 2): DATE}
    assert grid.merges == [(range(2), range(1))]
