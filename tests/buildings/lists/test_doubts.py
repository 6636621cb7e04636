"""Lists that read without an error, and would give a wrong result if nobody were told."""

import datetime
import random

import openpyxl
import pytest

from buildings.batch import values_of
from buildings.readers import ListOptions, read_buildings
from core.errors import InputError
from tests.buildings.outlines.packages import FLATS, model


def values(reading, name):
    return values_of(name, reading.batch[name])


def column(heading, *cells):
    return f"名称,{heading}\n" + "".join(f"棟{number},{cell}\n" for number, cell in enumerate(cells))


def question(read, content, **options):
    with pytest.raises(InputError) as refusal:
        read(content, **options)
    return refusal.value.problems[0].code


@pytest.mark.parametrize(
    ("heading", "cell", "storeys", "basements"),
    [
        ("階数", "地上5階地下1階", 5, 1),
        ("階数", "5F/B1", 5, 1),
        ("階数", "B2F～12F", 12, 2),
        ("階数", "地下1階付5階建", 5, 1),
        ("階数", "地上5階・地下なし", 5, 0),
        ("階数", "B2F", None, 2),
        ("階数", "B12", None, None),
        ("地下階数", "B2F", None, 2),
        ("地下階数", "地下２階", None, 2),
        ("構造", "RC造地上5階地下2階建", 5, 2),
        ("構造", "RC造 5F/B1F", 5, 1),
        ("備考", "地下1階は駐車場", None, 1),
        ("備考", "地下鉄の駅前。B1出口", None, None),
        ("階数,地下階数", "地上5階地下2階,0", 5, 2),
    ],
)
def test_basements_are_read_wherever_a_list_states_them(read, heading, cell, storeys, basements):
    reading = read(column(heading, cell))
    assert (values(reading, "storeys"), values(reading, "basement_storeys")) == ([storeys], [basements])


@pytest.mark.parametrize(
    "content",
    [
        column("浸水深ランク", 2, 3, 4),
        column("浸水深区分", "２"),
        column("浸水深区分", "1～2m", "三"),
        column("浸水深", "ランク2", "ランク3"),
        column("浸水深", "②", "③"),
        column("基準水位", "ランク2"),
        "浸水深はランクで示す\n" + column("浸水深", 2, 3),
        column("浸水深", 2, 3) + "※1：0.3m未満　2：0.3～1m　3：1～2m,\n",
    ],
)
def test_ranks_are_a_question(read, content):
    assert question(read, content) == "ranks"


def test_a_legend_turns_ranks_into_classes_and_a_rank_outside_it_is_unread(read):
    reading = read(column("浸水深ランク", 2, "③", 6, 7, 0, 2.5, "", "1～2m"), ranks="national-6")
    assert values(reading, "depth_m") == [3, 5, None, None, None, None, None, 2]
    assert values(reading, "depth_lower_m") == [0.5, 3, 20, None, None, None, None, 1]
    assert reading.batch.unread == {3: {"depth_m": "7"}, 4: {"depth_m": "0"}, 5: {"depth_m": "2.5"}}
    assert values(read(column("浸水深", 1, 2), ranks="1=0-2;2=2-7"), "depth_m") == [2, 7]
    assert values(read(column("浸水深区分", 1, 2), ranks="metres"), "depth_m") == [1, 2]
    assert question(read, column("浸水深", 1), ranks="1=deep") == "ranks"


def test_no_rank_is_ever_judged_under_the_top_of_its_class(read):
    draw, tops_m = random.Random(3), [0.3, 1, 2, 5, 10, 20]
    ranks = [draw.randint(1, 6) for _ in range(200)]
    cells = [draw.choice(("{}", "{}.0", "ランク{}", " {} ")).format(rank) for rank in ranks]
    reading = read(column("浸水深ランク", *cells), ranks="tsunami-7")
    assert values(reading, "depth_m") == [tops_m[rank - 1] for rank in ranks]


def test_whole_depths_are_pointed_out_only_where_no_unit_is_given(read):
    cells = [1, 2, 3, 4, 5] * 2
    assert "If these are ranks" in str(read(column("浸水深", *cells)).warnings[0])
    for ordinary in (
        column("浸水深(m)", *cells),
        column("浸水深", *cells, 2.4),
        column("浸水深区分", "1～2m"),
    ):
        assert read(ordinary).warnings == []


def test_a_unit_that_makes_every_depth_tiny_is_a_question(read):
    mislabelled = column("浸水深(cm)", 2.5, 4.1)
    assert question(read, mislabelled) == "confirm_shallow"
    assert question(read, column("浸水深", 2.5, 4.1), units={"depth_m": "cm"}) == "confirm_shallow"
    assert question(read, column("流速(cm/s)", 2.5)) == "confirm_shallow"
    assert values(read(mislabelled, units={"depth_m": "m"}), "depth_m") == [2.5, 4.1]
    assert values(read(mislabelled, confirm_shallow=True), "depth_m") == [0.03, 0.05]
    assert values(read(column("浸水深(cm)", 20, 410)), "depth_m") == [0.2, 4.1]


def test_a_hall_is_never_an_office(read):
    reading = read(
        "名称,用途\n総合体育センター,\n市民会館,公共施設\n市営プール,\n浜モータープール,\n甲,文化センター\n"
        "乙,文教厚生施設\n丙,402\n丁,商業施設\n文化会館,事務所\n"
    )
    assert values(reading, "use") == ["gym", "hall", "gym", "", "hall", "", "", "shop", "office"]
    assert [(problem.row, problem.field) for problem in reading.problems] == [
        (7, "use"),
        (8, "use"),
        (10, "use"),
    ]


@pytest.mark.parametrize("code", [402, 404, 422])
def test_a_plateau_category_that_includes_halls_is_a_question(write, code):
    reading = read_buildings(write(model(FLATS | {"use": code}, FLATS), "city.gml"))
    assert (values(reading, "use"), reading.batch.unread_in("use")) == (["", "housing"], [0])
    assert "includes gyms and halls: 1" in str(reading.notes[0])


def test_plateau_gives_the_deepest_basement_of_a_buildings_parts(write):
    parts = "".join(
        "<bldg:consistsOfBuildingPart><bldg:BuildingPart>"
        f"<bldg:storeysBelowGround>{count}</bldg:storeysBelowGround>"
        "</bldg:BuildingPart></bldg:consistsOfBuildingPart>"
        for count in (0, 2, 9999)
    )
    reading = read_buildings(write(model(FLATS | {"more": parts}), "city.gml"))
    assert values(reading, "basement_storeys") == [2]


def test_a_name_makes_open_ground_only_when_a_person_says_so(read):
    content = "名称,構造\n浜公園,\n望洋高台,\n山公園,RC\n"
    reading = read(content)
    assert values(reading, "kind") == ["", "", ""]
    assert "2 (浜公園), 3 (望洋高台)." in str(reading.notes[-1])
    assert values(read(content, open_ground_by_name=True), "kind") == ["open_ground", "open_ground", ""]


def test_impossible_facts_and_doubtful_positions_are_named(read):
    reading = read(
        "名称,緯度,経度,階数,高さ,避難階の高さ\n甲,33.52571,133.54683,8,28,10\n乙,33.52612,133.54701,2,7.2,11.5\n"
        "丙,33.54,133.55,,,\n丁,34.51747,133.54738,,,\n戊,33.60001,133.60001,,,\n"
    )
    assert [(problem.cell, problem.code) for problem in reading.problems] == [("F3", "doubtful")]
    assert [warning.params["rows"] for warning in reading.warnings] == ["4 (丙)", "5 (丁)"]


@pytest.fixture
def workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in (("名称", "階数", "奥行"), ("甲", 3, 30), ("解体済み", 4, 30), ("丙", 5, 30)):
        book.active.append(row)
    book.active.row_dimensions[3].hidden = True
    book.active.column_dimensions["C"].hidden = True
    book.save(path := tmp_path / "list.xlsx")
    return path


def test_hidden_rows_and_columns_are_named_or_left_out(workbook):
    rows, columns = read_buildings(workbook).warnings
    assert (rows.params, columns.params) == ({"rows": "3 (解体済み)"}, {"headings": "奥行"})
    shown = read_buildings(workbook, ListOptions(skip_hidden=True))
    assert (values(shown, "name"), values(shown, "short_side_m")) == (["甲", "丙"], [None, None])
    assert ([row.row for row in shown.skipped], shown.warnings) == ([3], [])


def test_a_hidden_sheet_is_named_when_it_is_read(workbook):
    book = openpyxl.load_workbook(workbook)
    book.active.sheet_state = "hidden"
    book.create_sheet("表紙")
    book.active = 1
    book.save(workbook)
    assert "“Sheet” is hidden" in str(read_buildings(workbook).warnings[0])


@pytest.mark.parametrize(
    ("headings", "kind", "severe", "name", "expected"),
    [
        ("建築年,竣工年", "2000", "1970", "completion_year", 1970),
        ("着工年,建築確認日", "1982", "1981-04-01", "construction_date", datetime.date(1981, 4, 1)),
        ("Is値(X方向),Is値（Ｙ方向）", "0.8", "0.3", "seismic_is", 0.3),
        ("Is値,最小Is値", "", "0.3", "seismic_is", 0.3),
        ("Is値,最小Is値", "0.8", "0.3→0.7", "seismic_is", None),
        ("高さ,軒高", "28", "20", "height_m", 20),
        ("避難階,避難スペース", "屋上", "2階廊下", "refuge_floor", "2階廊下"),
        ("避難階段,避難経路", "有", "無", "refuge_route", False),
        ("免震,免震の有無", "無", "有", "base_isolated", True),
        ("用途,施設用途", "学校", "体育館", "use", "gym"),
        ("施設種別,施設区分", "高台", "建物", "kind", "building"),
        ("海岸からの距離,海岸距離", "900", "100", "shore_distance_m", 100),
    ],
)
def test_of_two_columns_for_one_fact_the_less_favourable_counts(read, headings, kind, severe, name, expected):
    reading = read(column(headings, f"{kind},{severe}", f"{severe},{kind}"))
    assert values(reading, name) == [expected] * 2


def test_only_choosing_the_second_column_dismisses_the_first(read):
    content = column("建築年,竣工年", "2000,1970", "1970,2000")
    assert values(read(content, columns={"completion_year": "建築年"}), "completion_year") == [1970, 1970]
    assert values(read(content, columns={"completion_year": "竣工年"}), "completion_year") == [1970, 2000]


def test_a_second_column_in_prose_spoils_nothing(read):
    reading = read(column("避難階,避難スペース,避難階段,避難経路", "4階,廊下,有,北側から入る"))
    assert (values(reading, "refuge_floor"), values(reading, "refuge_route")) == (["4階"], [True])
    assert not reading.problems


def test_a_depth_under_its_earthquakes_name_is_a_depth(read):
    assert question(read, column("浸水深,浸水深(南海トラフ巨大地震)", "1.5,9.2")) == "columns"


def test_fewer_storeys_beside_the_structure_count_and_are_reported(read):
    reading = read(column("構造,階数", "RC造2階建,8", "RC造8階建,8", "RC造9階建,8", "RC,8"))
    assert values(reading, "storeys") == [2, 8, 8, 8]
    assert [(problem.row, problem.field) for problem in reading.problems] == [(2, "storeys")]


def test_a_note_that_speaks_against_the_building_is_reported(read):
    reading = read(column("備考", "耐震性なし", "非木造", "令和7年に解体", "夜間は施錠"))
    assert [(problem.row, problem.field) for problem in reading.problems] == [(2, "notes"), (4, "notes")]
