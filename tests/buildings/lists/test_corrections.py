"""A list that comes again: corrected, renumbered, or after someone has corrected the register."""

from importlib import import_module

import pytest
import shapely
from django.apps import apps
from django.db import connection

from buildings.models import Building, SavedLayout
from buildings.readers import ListOptions
from buildings.services import list_imports
from tests.buildings.lists.test_importing import edit, reverted, said
from tests.buildings.outlines.packages import FLATS, model, tsunami
from tests.frontend.pages import text_of

HEAD = "名称,住所,用途,構造,階数,奥行,浸水深,建築年,耐震性\n"
ROW = "浜ビル,浜町1,事務所,RC,8,30,1～2m,2000,新耐震\n"
PLACED = "名称,住所,緯度,経度,構造,階数\n{},浜町1,35.01234,136.01234,RC,{}\n"


def fact(name):
    return Building.objects.values_list(name, flat=True).get()


@pytest.mark.parametrize("blank", ["", "－", "不明"])
def test_a_corrected_list_withdraws_its_own_values(load, blank):
    load(HEAD + ROW, "first.csv")
    corrected = HEAD + f"浜ビル,浜町1,事務所,{blank},8,{blank},{blank},2000,新耐震\n"
    preview = load(corrected, "second.csv", commit=False)
    assert "Short side: 30 m → —" in said(preview, "changed")[0][1]
    assert any("30 m, is removed" in text for _name, text in said(preview, "problem"))
    upload = load(corrected, "second.csv")
    assert [fact(n) for n in ("structure", "short_side_m", "depth_m", "depth_lower_m")] == [
        "",
        None,
        None,
        None,
    ]
    assert not load(corrected, "second.csv").writes_anything
    assert upload.counts["changed"] == 1


def test_a_withdrawal_can_be_reverted(load, official, run_jobs):
    load(HEAD + ROW)
    reverted(official, load(HEAD + ROW.replace(",30,", ",,")), run_jobs)
    assert (fact("short_side_m"), fact("sources")["short_side_m"]) == (30, "list")


def test_a_blank_leaves_what_a_person_or_another_list_gave(load, official):
    load(HEAD + ROW)
    edit(official, "浜ビル", storeys=7)
    load(HEAD + ROW.replace(",8,", ",不明,"))
    other = load("名称,住所,奥行,収容人数\n浜ビル,浜町1,,200\n", "other.csv")
    assert (fact("storeys"), fact("short_side_m")) == (7, 30)
    assert "a registered value as it is: 1" in str(other.notes[-1])
    load(HEAD.replace("\n", ",収容人数\n") + ROW.replace("\n", ",\n"))
    assert fact("capacity") == 200
    load("名称,住所,奥行\n浜ビル,浜町1,不明\n", "other.csv")
    assert fact("short_side_m") is None


def test_two_people_can_each_fill_in_their_part_of_one_survey_sheet(load):
    load("名称\n甲\n乙\n")
    first, second = Building.objects.order_by("pk").values_list("pk", flat=True)
    sheet = f"Takadai ID,名称,奥行\n{first},甲,{{}}\n{second},乙,{{}}\n"
    load(sheet.format(12, ""), "survey.csv")
    load(sheet.format("", 15), "survey.csv")
    assert dict(Building.objects.values_list("name", "short_side_m")) == {"甲": 12, "乙": 15}


def test_a_column_that_nobody_filled_in_withdraws_nothing_and_says_so(load):
    load("名称,階数\n甲,3\n乙,4\n丙,5\n")
    upload = load("名称,階数\n甲,\n乙,\n丙,\n")
    assert (upload.counts, upload.warnings[0].params) == ({"unchanged": 3}, {"heading": "階数"})
    assert load("名称,階数\n甲,\n乙,\n丙,5\n").counts["changed"] == 2


def test_a_blank_does_not_withdraw_what_speaks_against_a_pass(load):
    load(HEAD + ROW.replace("事務所", "体育館").replace("新耐震", "要補強"))
    upload = load(HEAD + ROW.replace("事務所", "").replace("新耐震", "不明"))
    assert (fact("use"), fact("seismic"), upload.counts["problem"]) == ("gym", "diagnosis_failed", 2)


def test_storeys_beside_the_structure_are_corrected_too(load):
    load("名称,構造\n浜ビル,RC造5階建\n")
    load("名称,構造\n浜ビル,RC造3階建\n")
    assert fact("storeys") == 3


@pytest.mark.parametrize(
    ("content", "correction"),
    [
        (PLACED.format("浜ビル", 5), {"name": "汐見第一ビルヂング"}),
        ("名称,階数\n浜ビル,5\n", {"name": "汐見ビル"}),
        ("名称,緯度,経度\n浜ビル,35.01234,136.01234\n", {"geometry": shapely.Point(136.02345, 35.02345)}),
    ],
)
def test_a_correction_in_the_register_does_not_double_the_building(load, official, content, correction):
    load(content)
    edit(official, "浜ビル", **correction)
    assert not load(content).writes_anything
    assert fact("name") == correction.get("name", "浜ビル")


@pytest.mark.parametrize("name", ["市立浜住宅", "しおかぜハイツ"])
def test_a_name_corrected_in_the_list_does_not_double_the_building(load, name):
    load(PLACED.format("浜住宅", 5))
    upload = load(PLACED.format(name, 5))
    assert fact("name") == name
    assert "“浜住宅” under a new name" in said(upload, "problem")[0][1]


@pytest.mark.parametrize(
    ("first", "second"), [("浜第1住宅", "浜第2住宅"), ("浜住宅A棟", "浜住宅B棟"), ("浜小学校", "浜中学校")]
)
def test_two_blocks_on_one_site_are_not_a_corrected_name(load, first, second):
    load(PLACED.format(first, 5))
    assert load(PLACED.format(second, 5)).counts["added"] == 1


def test_a_new_name_with_other_facts_is_added_and_pointed_out(load):
    load(PLACED.format("浜住宅", 5))
    upload = load(PLACED.format("市立浜住宅", 9))
    assert upload.counts["added"] == 1
    assert "“浜住宅” is registered at the same place" in said(upload, "problem")[0][1]


@pytest.mark.parametrize(
    ("heading", "first", "second"),
    [
        ("名称,緯度,経度", "1,浜ビル,35.01234,136.01234", "1,港ハイツ,35.01264,136.01234"),
        ("名称,住所", "1,浜住宅1号棟,浜町1", "1,浜住宅2号棟,浜町1"),
        ("名称", "001,浜ビル", "001,港ハイツ"),
        ("緯度,経度", "1,35.01234,136.01234", "1,35.11234,136.01234"),
    ],
)
def test_a_counting_number_does_not_take_over_another_building(load, heading, first, second):
    load(f"管理番号,{heading},奥行\n{first},30\n", "first.csv")
    upload = load(f"管理番号,{heading}\n{second}\n", "second.csv")
    assert list(Building.objects.order_by("pk").values_list("short_side_m", flat=True)) == [30, None]
    assert "has the same number" in said(upload, "problem")[0][1]


def test_an_estimate_yields_to_a_list_but_for_deeper_water(load):
    city = model(FLATS | {"key": "T-1", "more": tsunami(depth=4.0)})
    load(city, "city.gml")
    upload = load("管理番号,階数,高さ,浸水深\nT-1,6,15,2\n")
    assert "Storeys: 6 → 6 (PLATEAU → Imported list)" in said(upload, "changed")[0][1]
    load(city, "city.gml")
    assert (fact("height_m"), fact("sources")["storeys"], fact("depth_m")) == (15, "list", 4)


def test_a_saved_layout_is_named_until_the_end_and_can_be_deleted(load, official, run_jobs, client_of):
    content = "名称,浸水深,間数\n浜ビル,250,12\n"
    options = ListOptions(columns={"short_side_m": "間数"}, units={"depth_m": "cm"}, confirm_shallow=True)
    list_imports.revise(official, load(content, commit=False).pk, None, options, remember=True)
    run_jobs()
    said_aloud = ["“間数” is read as Short side.", "Inundation depth is read in cm."]
    upload = load(content, commit=False)
    list_imports.commit(official, upload.pk, None)
    run_jobs()
    client = client_of(official)
    assert all(words in text_of(client.get(f"/imports/{upload.pk}/")) for words in said_aloud)

    in_metres = load(content.replace("250", "2.5") + "港ビル,3.1,12\n", commit=False)
    assert in_metres.questions[0].code == "confirm_shallow"
    assert all(words in text_of(client.get(f"/imports/{in_metres.pk}/columns/")) for words in said_aloud)
    assert load(content, commit=False, ignore_saved_layout=True).saved_settings == []
    client.post(f"/imports/{in_metres.pk}/columns/", {"forget": "", "version": in_metres.version})
    run_jobs()
    in_metres.refresh_from_db()
    assert (in_metres.status, in_metres.saved_settings, SavedLayout.objects.count()) == ("checked", [], 0)


@pytest.mark.parametrize(
    ("answer", "depth_m"), [({"ranks": "national-6"}, 5), ({"own_legend": "1=0-1\n3=4-7"}, 7)]
)
def test_the_wizard_asks_for_the_legend_of_ranks(load, official, run_jobs, client_of, answer, depth_m):
    upload, client = load("名称,浸水深ランク\n浜ビル,3\n", commit=False), client_of(official)
    page = f"/imports/{upload.pk}/columns/"
    assert "seems to hold ranks" in text_of(client.get(page))
    kept = {"version": upload.version, "encoding": upload.layout["detected"]["encoding"], "header_row": 1}
    kept |= {"column_0": "name", "column_1": "depth_m", "unit_depth_m": "m"}
    assert "The legend cannot be read" in text_of(client.post(page, kept | {"ranks": "own"}))
    client.post(page, kept | answer)
    run_jobs()
    list_imports.commit(official, upload.pk, None)
    run_jobs()
    assert fact("depth_m") == depth_m


def test_the_upgrade_forgets_open_ground_that_only_a_name_suggested(load):
    load(
        "名称,備考\n浜公園,\n山公園,高台広場\n", "guessed.csv", options=ListOptions(open_ground_by_name=True)
    )
    load("名称,施設種別\n港公園,広場\n", "stated.csv")
    migration = import_module("buildings.migrations.0006_open_ground_by_name")
    migration.forget_guessed_kinds(apps, connection.schema_editor())
    kinds = dict(Building.objects.values_list("name", "kind"))
    assert kinds == {"浜公園": "", "山公園": "open_ground", "港公園": "open_ground"}


def test_the_upgrade_takes_back_ranks_that_were_read_as_metres(load):
    load("名称,浸水深区分\n甲,3\n乙,1～2m\n丙,2\n", "ranks.csv", options=ListOptions(ranks="metres"))
    load("名称,浸水深\n丙,4\n丁,3\n", "depths.csv")
    migration = import_module("buildings.migrations.0007_ranks_read_as_metres")
    migration.unread_ranks(apps, connection.schema_editor())
    assert dict(Building.objects.values_list("name", "depth_m")) == {"甲": None, "乙": 2, "丙": 4, "丁": 3}
    assert Building.objects.get(name="甲").unread == {"depth_m": "ランク3"}
    load("名称,浸水深区分\n甲,3\n", "ranks.csv", options=ListOptions(ranks="national-6"))
    assert Building.objects.values_list("depth_m", "unread").get(name="甲") == (5, {})


def test_an_exported_estimate_neither_confirms_nor_replaces_a_listed_value(load):
    head = "名称,住所,階数,高さ,推定値の項目\n"
    for _again in range(2):
        load(head + "浜ビル,浜町1,4,15,高さ(PLATEAU)\n")
        assert (fact("sources")["storeys"], fact("sources")["height_m"]) == ("list", "plateau")
    load(head + "浜ビル,浜町1,4,13,\n")
    load(head + "浜ビル,浜町1,5,15,高さとほか\n")
    assert (fact("storeys"), fact("height_m"), fact("sources")["height_m"]) == (4, 13, "list")
