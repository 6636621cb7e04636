import io

import openpyxl
import pytest
import shapely
from django.core.management import CommandError, call_command

from buildings.importing import plan, planning
from buildings.models import Building, ListImport
from buildings.readers import ListOptions
from buildings.services import list_imports, list_revert, list_work, register
from core.errors import ConflictError, ForbiddenError, InputError, StaleError
from core.models import Event, Job
from tests.factories import make_building

HEAD = "名称,住所,緯度,経度,構造,階数,浸水深\n"
SCHOOL = "浜小学校,汐見市浜町1丁目2番3号,35.01,136.01,RC造,4,2.5\n"
FLATS = "港ハイツ,汐見市港町4-5,35.02,136.02,SRC造,8,1～2m\n"
HOTEL = "岬ホテル,汐見市岬町6,35.03,136.03,鉄骨造,6,4m以上\n"


def said(upload, outcome):
    return [(line.name, " ".join(line.sentences)) for line in upload.lines.filter(outcome=outcome)]


def edit(user, name, /, **values):
    building = Building.objects.get(name=name)
    register.update_building(user, building.pk, building.version, values)


def reverted(user, upload, run_jobs):
    list_imports.revert(user, upload.pk, None)
    run_jobs()
    return ListImport.objects.get(pk=upload.pk)


def test_an_import_stores_values_with_their_source_and_author(load, official, run_jobs):
    upload = load(HEAD + SCHOOL + FLATS + HOTEL)
    run_jobs()
    assert upload.counts == {"added": 3}
    assert list(Building.objects.order_by("pk").values_list("structure", "depth_lower_m", "depth_m")) == [
        ("rc", None, 2.5),
        ("src", 1, 2),
        ("steel", 4, None),
    ]
    school = Building.objects.get(name="浜小学校")
    assert (school.longitude, school.latitude, school.sources["storeys"]) == (136.01, 35.01, "list")
    assert school.standing.depth_m == 2.5
    events = Event.objects.filter(kind__in=("building.added", "import.committed"))
    assert set(events.values_list("actor", "job_id")) == {(official.pk, upload.commit_job_id)}
    assert events.count() == 4


@pytest.mark.parametrize(
    "content",
    [
        HEAD + SCHOOL + FLATS + HOTEL,
        HEAD + SCHOOL + SCHOOL,
        HEAD + "謎ビル,,north,east,？造,たくさん,深い\n",
        "緯度,経度,構造\n35.1,136.1,RC\n35.2,136.2,RC\n",
        "住所,構造\n浜町1,RC\n",
        "構造,階数\nRC,3\nSRC,4\n",
        "管理番号,名称\n7,甲\n7,乙\n",
    ],
)
def test_the_same_file_twice_writes_nothing(load, run_jobs, content):
    load(content)
    run_jobs()
    before = Event.objects.count(), list(Building.objects.order_by("pk").values_list("pk", "version"))
    again = load(content)
    assert not again.writes_anything
    assert run_jobs() == []
    assert before == (
        Event.objects.count(),
        list(Building.objects.order_by("pk").values_list("pk", "version")),
    )


def test_name_and_address_match_in_any_spelling(load):
    load(HEAD + SCHOOL)
    upload = load("施設名,所在地,階数\n浜　小学校,愛知県汐見市浜町一丁目２－３,5\n")
    assert upload.counts == {"changed": 1}
    assert Building.objects.values_list("storeys", "structure").get() == (5, "rc")


def test_the_citys_id_follows_a_building_that_is_renamed(load):
    load("管理番号,名称,住所\nT-01,旧名ビル,浜町1\n")
    upload = load("管理番号,名称,住所\nT-01,新名ビル,港町2\n")
    assert Building.objects.get().name == "新名ビル"
    assert "旧名ビル" in said(upload, "problem")[0][1]


@pytest.mark.parametrize("heading", ["No", "ID"])
def test_a_row_number_is_not_an_id(load, heading):
    load(f"{heading},名称,住所,階数\n1,甲,浜町1,3\n2,乙,浜町2,9\n")
    load(f"{heading},名称,住所,階数\n1,丙,港町7,\n2,甲,浜町1,\n3,乙,浜町2,\n")
    assert dict(Building.objects.values_list("name", "storeys")) == {"甲": 3, "乙": 9, "丙": None}


def test_buildings_that_share_a_point_or_a_name_stay_apart(load):
    load(HEAD + SCHOOL)
    load(HEAD + SCHOOL.replace("浜小学校", "浜小学校体育館") + "浜小学校,汐見市山町9,35.2,136.2,,,\n")
    assert Building.objects.count() == 3


def test_what_a_person_entered_is_kept_and_the_disagreement_reported(load, official):
    load(HEAD + SCHOOL)
    edit(official, "浜小学校", storeys=3, short_side_m=11.0, depth_m=6.0)
    upload = load(HEAD.replace("\n", ",奥行\n") + SCHOOL.replace("2.5\n", "1～2m,\n"))
    school = Building.objects.get()
    assert (school.storeys, school.short_side_m, school.depth_m, school.depth_lower_m) == (3, 11.0, 6.0, None)
    assert sorted(text for _name, text in said(upload, "problem")) == [
        "The list gives Inundation depth as 2 m, but a person entered 6 m, which was kept.",
        "The list gives Storeys as 4, but a person entered 3, which was kept.",
    ]


def test_an_unreadable_cell_does_not_leave_the_old_imported_value_standing(load):
    load(HEAD + FLATS)
    upload = load(HEAD + FLATS.replace("SRC造", "SRC造一部？").replace("1～2m", "見直し中"))
    flats = Building.objects.get()
    assert (flats.structure, flats.depth_m, flats.depth_lower_m) == ("", None, None)
    assert flats.unread == {"structure": "SRC造一部？", "depth_m": "見直し中"}
    assert any("is now unknown" in text for _name, text in said(upload, "problem"))
    load(HEAD + FLATS)
    assert Building.objects.values_list("structure", "depth_m", "unread").get() == ("src", 2.0, {})


def test_an_open_class_replaces_both_ends_of_the_old_one(load):
    load(HEAD + FLATS)
    load(HEAD + FLATS.replace("1～2m", "5m以上"))
    assert Building.objects.values_list("depth_lower_m", "depth_m").get() == (5.0, None)


def test_a_listed_point_never_replaces_an_outline(load):
    outline = shapely.box(136.0101, 35.0101, 136.0104, 35.0103)
    make_building(name="浜小学校", geometry=outline, sources={"geometry": "plateau"})
    load(HEAD + SCHOOL)
    assert Building.objects.get().geometry.geom_type == "Polygon"


def test_open_ground_that_turns_out_to_have_a_structure_is_no_longer_open_ground(load):
    load("名称,住所,施設種別\n浜公園,浜町1,広場\n")
    assert Building.objects.get().kind == "open_ground"
    load("名称,住所,構造\n浜公園,浜町1,RC\n")
    assert Building.objects.get().kind == ""


def test_a_school_that_turns_out_to_be_its_gym_is_no_longer_a_school(load):
    load("管理番号,名称,用途\nT-1,浜小学校,学校\n")
    load("管理番号,名称,用途\nT-1,浜小学校体育館,学校\n")
    assert Building.objects.get().use == "gym"


def test_a_list_of_many_slices_is_added_changed_and_reverted_whole(load, official, run_jobs, monkeypatch):
    for module, name in (
        (planning, "_ROWS_AT_A_TIME"),
        (plan, "_LINES_AT_A_TIME"),
        (list_work, "ROWS_AT_A_TIME"),
        (list_revert, "ROWS_AT_A_TIME"),
    ):
        monkeypatch.setattr(module, name, 3)

    def edition(storeys):
        return "管理番号,名称,階数\n" + "".join(f"T-{n},棟{n},{count}\n" for n, count in storeys.items())

    def registered():
        return {int(b.external_id[2:]): b.storeys for b in Building.objects.active()}

    first = {n: n for n in range(1, 11)}
    second = {n: n + n % 2 * 20 for n in range(14, 1, -1)}
    load(edition(first))
    upload = load(edition(second))
    assert upload.counts == {"added": 4, "changed": 4, "unchanged": 5, "dropped": 1}
    assert registered() == first | second
    assert list(upload.lines.values_list("row", flat=True)) == [*range(2, 15), None]
    assert set(upload.lines.values_list("building_id", "name")) == set(
        Building.objects.values_list("pk", "name")
    )
    reverted(official, upload, run_jobs)
    assert registered() == first


def test_twins_are_pointed_out_by_id_or_else_by_name_and_address(load):
    rows = [
        "T-1,甲,浜町1",
        ",乙,浜町2-3",
        ",乙,",
        ",乙,",
        "ｔ－１,丙,浜町9",
        ",乙,浜町二丁目3番",
        "T-2,甲,浜町1",
    ]
    upload = load("\n".join(["管理番号,名称,住所", *rows]))
    twins = [(line.row, line.problem.message.params) for line in upload.lines.filter(outcome="problem")]
    assert twins == [(6, {"row": 2}), (7, {"row": 3})]
    assert upload.counts["added"] == 7


def test_takadai_id_matches_first_unless_it_is_another_buildings(load):
    pk = make_building(name="甲", address="浜町1", sources={}).pk
    assert load(f"Takadai ID,名称,住所,判定\n{pk},甲（改称）,浜町1,適合\n").counts["changed"] == 1
    foreign = load(f"Takadai ID,名称,住所\n{pk},よその建物,山町9\n")
    assert foreign.counts == {"skipped": 1}
    assert Building.objects.get().name == "甲（改称）"


def test_an_archived_building_is_neither_revived_nor_duplicated(load, official):
    load(HEAD + SCHOOL)
    school = Building.objects.get()
    register.set_archived(official, school.pk, school.version, True, "demolished")
    assert load(HEAD + SCHOOL).counts == {"skipped": 1}


def test_an_edition_reports_what_it_dropped_but_another_list_does_not(load):
    load(HEAD + SCHOOL + FLATS + HOTEL, "2024.csv")
    assert [name for name, _text in said(load(HEAD + SCHOOL + FLATS), "dropped")] == ["岬ホテル"]
    assert said(load(HEAD + SCHOOL.replace("浜", "山")), "dropped") == []
    assert Building.objects.active().count() == 4


def test_a_preview_saves_no_building_and_commit_saves_what_it_showed(load, official, run_jobs):
    upload = load(HEAD + SCHOOL, commit=False)
    assert (upload.status, upload.counts, Building.objects.count()) == ("checked", {"added": 1}, 0)
    with pytest.raises(StaleError):
        list_imports.commit(official, upload.pk, upload.version - 1)
    list_imports.commit(official, upload.pk, upload.version)
    with pytest.raises(ConflictError):
        list_imports.commit(official, upload.pk, None)
    run_jobs()
    assert Building.objects.count() == 1


def test_commit_stops_if_the_register_moved_after_the_preview(load, official, run_jobs):
    upload = load(HEAD + SCHOOL + FLATS, commit=False)
    load(HEAD + SCHOOL)
    list_imports.commit(official, upload.pk, None)
    run_jobs()
    upload.refresh_from_db()
    assert (upload.state, upload.counts) == ("checked", {"added": 1, "unchanged": 1})
    assert list_work.REGISTER_MOVED in upload.notes
    assert Building.objects.count() == 1


def test_a_failure_at_the_last_step_saves_nothing(load, monkeypatch):
    monkeypatch.setattr(list_work, "request_judgement", lambda *_args: 1 / 0)
    with pytest.raises(InputError):
        load(HEAD + SCHOOL)
    assert not Building.objects.exists()
    assert not Event.objects.filter(kind__startswith="import").exists()
    assert ListImport.objects.get().status == "failed"


def test_corrections_are_used_again_for_the_same_headings(load, official, run_jobs):
    upload = load("甲,乙\nあ,12\n", commit=False)
    assert upload.status == "needs_answers"
    options = ListOptions(columns={"name": "甲", "short_side_m": "乙"})
    list_imports.revise(official, upload.pk, None, options, remember=True)
    run_jobs()
    load("甲,乙\nい,15\n")
    assert Building.objects.values_list("name", "short_side_m").get() == ("い", 15)


def test_revert_puts_values_back_and_keeps_later_edits(load, official, run_jobs):
    load(HEAD + SCHOOL)
    upload = load(HEAD + SCHOOL.replace("35.01", "35.011").replace("RC造,4", "SRC造,5") + FLATS + HOTEL)
    run_jobs()
    edit(official, "浜小学校", storeys=7)
    edit(official, "港ハイツ", capacity=90)
    upload = reverted(official, upload, run_jobs)
    school = Building.objects.get(name="浜小学校")
    assert (school.structure, school.latitude, school.storeys) == ("rc", 35.01, 7)
    assert set(Building.objects.active().values_list("name", flat=True)) == {"浜小学校", "港ハイツ"}
    assert said(upload, "kept")[0] == ("浜小学校", "Storeys was edited after the import, so it stays 7.")
    assert (upload.counts["withdrawn"], upload.counts["restored"], upload.counts["kept"]) == (1, 1, 2)
    assert Event.objects.filter(kind="import.reverted", actor=official).count() == 1
    with pytest.raises(ConflictError):
        list_imports.revert(official, upload.pk, None)


def test_imports_revert_newest_first_and_a_new_import_starts_afresh(load, official, run_jobs):
    first = load(HEAD + SCHOOL)
    second = load(HEAD + SCHOOL.replace(",4,", ",5,"), "second.csv")
    with pytest.raises(ConflictError, match=r"second\.csv"):
        list_imports.revert(official, first.pk, None)
    reverted(official, second, run_jobs)
    reverted(official, first, run_jobs)
    assert not Building.objects.active().exists()
    load("名称,住所\n浜小学校,汐見市浜町1丁目2番3号\n")
    assert Building.objects.active().get().storeys is None


def test_already_designated_holds_for_every_listed_building_and_outlasts_a_revert(load, official, run_jobs):
    load(HEAD + SCHOOL)
    upload = load(HEAD + SCHOOL + FLATS, as_designated=True)
    assert Building.objects.filter(designations__state="designated").count() == 2
    assert "revokes nothing" in said(reverted(official, upload, run_jobs), "kept")[0][1]
    assert Building.objects.active().count() == 2


def test_a_viewer_cannot_import_nor_an_admin_designate(db, viewer, admin):
    with pytest.raises(ForbiddenError):
        list_imports.start(admin, b"name\nA\n", as_designated=True)
    with pytest.raises(ForbiddenError):
        list_imports.start(viewer, b"name\nA\n")
    assert not Job.objects.exists()


def test_the_report_gives_row_and_cell_and_keeps_a_formula_as_text(load):
    upload = load("名称,階数\n=1+1,たくさん\n")
    sheet = openpyxl.load_workbook(io.BytesIO(list_imports.report(upload))).active
    assert [cell.value for cell in sheet[2]][:5] == ["To check", 2, "B2", "階数", "=1+1"]
    assert sheet["E2"].data_type == "s"


def test_the_command_previews_imports_and_refuses(db, official, write, capsys):
    path = write(HEAD + SCHOOL + "謎ビル,,,,謎,,\n")
    call_command("import_buildings", path, "--dry-run")
    assert not Building.objects.exists()
    call_command("import_buildings", path, "--user", official.username, "--unit", "depth_m=cm")
    output = capsys.readouterr()
    assert "Added: 2." in output.out
    assert "row 3, E3, 構造" in output.err
    assert Building.objects.get(name="浜小学校").depth_m == 0.03
    with pytest.raises(CommandError, match="no column") as refusal:
        call_command("import_buildings", path, "--column", "name=無い")
    assert refusal.value.returncode == 2
