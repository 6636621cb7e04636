import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from assessments.cases.base import fields_of
from assessments.cases.plausibility import implausible
from assessments.methods.catalogue import judge_case, parse_case
from assessments.workbook import example as worked
from assessments.workbook.layout import BUILDING, MODELS, ROW_TABLES, TABLES
from assessments.workbook.reader import read_workbook
from core.i18n import in_language
from core.japanese.text import fold
from tests.assessments.secondary.cases import changed, example
from tests.assessments.workbook.books import opened, prefilled, saved, saved_by_libreoffice, stored, written
from tests.paths import ROOT

pytestmark = pytest.mark.slow

RARE_VALUES = changed(
    {
        "faces.0.storey_capacity_kn": [11800, None, 7900],
        "faces.1.name": "=1+1",
        "faces.2.name": "1-2",
        "faces.3.bands": [{"bottom_m": 0, "top_m": 14.9, "width_m": 2.4, "members": True}],
        "faces.3.engineer_force_kn": 1234.5678,
        "faces.3.openings_pass_through": False,
        "storeys.0.ds": 0.3,
    },
    pressure="velocity",
    buoyancy="curve",
    net_weight_curve=[[0, 28400], [3.5, -120.5]],
    engineer={"name": "𠮷髙 (synthetic)", "registration_number": "00123"},
    reasons={"velocity": "二行の\n理由  <b>&"},
)
DOCUMENTS = [
    *map(example, ("secondary", "secondary_isolated", "secondary_steel", "refined_primary")),
    RARE_VALUES,
]
ALL = [prefilled(document, number, "同名の校舎") for number, document in enumerate(DOCUMENTS, 1)]


def documents_in(path):
    reading = read_workbook(path, path.name)
    assert reading.problems == []
    return [stored(each.assembly.document) for each in reading.buildings]


@pytest.mark.parametrize(("written_in", "read_in"), [("ja", "en"), ("en", "ja")])
def test_every_kind_of_document_comes_back_from_one_workbook(tmp_path, written_in, read_in):
    (tmp_path / "a.xlsx").write_bytes(written(*ALL, language=written_in))
    with in_language(read_in):
        assert documents_in(tmp_path / "a.xlsx") == list(map(stored, DOCUMENTS))


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_it_reads_the_same_after_libreoffice_has_saved_it(tmp_path, suffix):
    book = opened(written(*ALL))
    book["各階"]["E5"], book["各階"]["H5"], book["各階"]["I5"] = "=2800*2", '=IF(1,"",1)', None
    book["各階"].merge_cells("C5:C8")
    (tmp_path / "good.xlsx").write_bytes(saved(book))
    book["各階"]["H6"], book["各階"]["I6"], book["各階"]["I6"].number_format = "=1/0", 2, "m/d"
    (tmp_path / "faulty.xlsx").write_bytes(saved(book))

    good, faulty = saved_by_libreoffice([tmp_path / "good.xlsx", tmp_path / "faulty.xlsx"], suffix)

    assert documents_in(good) == list(map(stored, DOCUMENTS))
    error, date = read_workbook(faulty, faulty.name).problems
    assert (error.cell, date.cell) == ("H6", "I6")
    with in_language("en"):
        assert "#DIV/0!" in str(error)
        assert "holds a date" in str(date)


@settings(max_examples=6, derandomize=True, deadline=None)
@given(weight_kn=st.floats(0.01, 1e9), words=st.text("a=+@'\" 　あ𠮷１_x\n<&", max_size=12))
def test_any_figure_and_text_comes_back(tmp_path_factory, weight_kn, words):
    path = tmp_path_factory.mktemp("book") / "a.xlsx"
    document = changed({"storeys.0.weight_kn": weight_kn, "reasons.buoyancy": words})
    path.write_bytes(written(prefilled(document)))
    [back] = documents_in(path)
    assert back["storeys"][0]["weight_kn"] == pytest.approx(weight_kn, rel=1e-14)
    assert back["reasons"]["buoyancy"] == words.strip()


def leaves(model, prefix=""):
    for name, field in fields_of(model).items():
        if field.model:
            yield from leaves(field.model, f"{prefix}{name}.")
        elif not field.from_city:
            yield prefix + name


def test_every_field_of_the_documents_has_a_column():
    paths = {table: f"faces.{table.path}" if table.within_face else table.path for table in ROW_TABLES}
    covered = {*BUILDING.by_key, *paths.values()}
    covered |= {f"{path}.{key}" for table, path in paths.items() for key in table.by_key}
    assert {leaf for model in MODELS.values() for leaf in leaves(model)} - covered == set()


@pytest.mark.parametrize("language", ["ja", "en"])
def test_no_sheet_has_one_heading_twice(language):
    with in_language(language):
        for table in TABLES:
            assert len({fold(column.heading) for column in table.columns}) == len(table.columns), table.key


def test_the_worked_example_is_plausible_and_passes():
    case = parse_case(worked.example_document() | worked.CITY_VALUES)
    assert implausible(case, worked.REGISTER) == []
    assert judge_case(case)["passes"] is True


def test_the_published_workbook_holds_the_worked_example():
    with in_language("ja"):
        expected = worked.example_document() | {"written_for": {"depth_m": 2.5, "depth_coefficient": 2.0}}
        assert documents_in(ROOT / "examples" / "workbook.xlsx") == [stored(expected)]


def test_rare_sheets_show_only_when_a_building_needs_them():
    def hidden(*buildings):
        return {sheet.title for sheet in opened(written(*buildings)) if sheet.sheet_state != "visible"}

    assert {"免震支承", "鉄骨部材", "有効重量"} <= hidden(prefilled())
    assert hidden(*ALL) == set()


def test_a_new_workbook_has_the_citys_values_and_drop_downs():
    book = opened(written(prefilled()))
    values = {row[0]: row[2] for row in book["建物"].values}
    assert (values["建物"], values["市の値：浸水深 h (m)"]) == ("試験校舎 [7]", 3)
    assert [cell.value for cell in book["各階"]["B"][4:9]] == [1, 2, 3, 4, None]
    assert '"直接基礎,杭基礎"' in [rule.formula1 for rule in book["建物"].data_validations.dataValidation]
