import hashlib

import pytest
import shapely
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from assessments.models import Submission
from assessments.services import workbooks
from assessments.services.assignments import assign
from core.errors import InputError
from core.models import StoredFile
from tests.assessments.secondary.cases import REGISTERED, changed, example
from tests.assessments.workbook.books import CITY, opened, own_cell, prefilled, saved, stored, written
from tests.factories import make_building
from tests.frontend.pages import text_of


def as_upload(content):
    return SimpleUploadedFile("構造データ.xlsx", content)


@pytest.fixture
def second_building(official, consultant, assigned_building):
    building = make_building(official, geometry=shapely.Point(136.86, 35.09), **REGISTERED)
    assign(official, [building.pk], consultant.firm)
    return building


def refusal_of(user, content):
    with pytest.raises(InputError) as refusal:
        workbooks.upload(user, as_upload(content), [SimpleUploadedFile("a.pdf", b"%PDF")])
    assert not Submission.objects.exists()
    assert not StoredFile.objects.exists()
    return refusal.value.problems


def test_all_errors_come_at_once_and_nothing_is_saved(consultant, assigned_building, second_building):
    in_tonnes = changed({"storeys.1.weight_kn": 560, "faces.2.storey_capacity_kn": [9600, 83]})
    book = opened(
        written(prefilled(example(), assigned_building.pk), prefilled(in_tonnes, second_building.pk))
    )
    book["各階"]["C5"], book["各階"]["E7"], book["壁と開口"]["C6"] = 3600, "重い", 20
    own_cell(book, "基礎の重量").value = None

    problems = refusal_of(consultant, saved(book))

    assert [(found.sheet, found.cell) for found in problems] == [
        ("建物", own_cell(book, "基礎の重量").coordinate),
        *(("各階", "C5"), ("各階", "E7"), ("各階", "E10")),
        *(("壁と開口", "D6"), ("水平耐力", "D30")),
    ]


def test_unit_slips_show_even_while_other_cells_of_the_building_are_faulty(consultant, assigned_building):
    slips = {"storeys.0.weight_kn": 560, "foundation.weight_kn": 700, "faces.2.storey_capacity_kn": [96]}
    book = opened(written(prefilled(changed(slips), assigned_building.pk)))
    book["各階"]["C5"], book["受圧面"]["C5"] = 3600, "far"

    assert [(found.sheet, found.cell) for found in refusal_of(consultant, saved(book))] == [
        ("建物", own_cell(book, "基礎の重量").coordinate),
        *(("各階", "C5"), ("各階", "E5"), ("受圧面", "C5"), ("水平耐力", "D13")),
    ]


def test_one_faulty_building_holds_back_the_others(consultant, assigned_building, second_building):
    short = changed({"faces.1.bands": [{"bottom_m": 0, "top_m": 12, "width_m": 36}]})
    content = written(prefilled(example(), assigned_building.pk), prefilled(short, second_building.pk))
    [found] = refusal_of(consultant, content)
    assert found.sheet == "壁と開口"
    assert f"[{second_building.pk}]" in str(found)
    assert "north" in str(found)


def test_a_number_must_be_the_firms_and_match_its_name(consultant, assigned_building):
    content = written(prefilled(example(), assigned_building.pk, "別の校舎"), prefilled(example(), 999_999))
    misnamed, foreign = refusal_of(consultant, content)
    assert (misnamed.cell, foreign.cell) == ("C4", "D4")
    assert f"試験校舎 [{assigned_building.pk}]" in str(misnamed)


def test_an_untouched_download_saves_nothing(consultant, assigned_building):
    [found] = refusal_of(consultant, workbooks.download(consultant)[1])
    assert found.file == "構造データ.xlsx"


def test_a_download_starts_from_the_last_version(consultant, version_of, calculation_file):
    first = version_of("submitted", example(written_for=CITY), [calculation_file])
    content = workbooks.download(consultant)[1]
    [second] = workbooks.upload(consultant, as_upload(content), keep_attachments=True).drafts
    assert (second.number, second.sha256) == (2, first.sha256)
    assert second.files.get(is_source=False).file.name == "計算書.pdf"
    assert second.files.get(is_source=True).file.sha256 == hashlib.sha256(content).hexdigest()


def test_among_many_a_submitted_building_is_held_back(consultant, version_of, second_building):
    version_of("submitted")
    assert [each.held_back for each in workbooks.prefilled(consultant)] == [True, False]


def test_a_download_holds_only_the_firms_buildings(
    consultant, official, assigned_building, client_of, api_of
):
    other = make_building(official, name="他社の建物")
    for get, name in (
        (client_of(consultant).get, "workbook-download"),
        (api_of(consultant).get, "api-workbook"),
    ):
        assert get(reverse(name), {"building": [assigned_building.pk, other.pk]}).status_code == 400
        sheet = opened(get(reverse(name)).getvalue()).worksheets[1]
        assert [cell.value for cell in sheet[4][2:]] == [f"試験校舎 [{assigned_building.pk}]"]


def test_the_api_saves_drafts_and_names_cells(consultant, assigned_building, second_building, api_of):
    def post(document):
        content = written(prefilled(document, assigned_building.pk), prefilled(None, second_building.pk))
        body = {"workbook": as_upload(content), "attachments": [SimpleUploadedFile("a.pdf", b"%PDF")]}
        return api_of(consultant).post(reverse("api-workbook"), body, format="multipart")

    refused = post(changed({"storeys.0.weight_kn": 560}))
    assert refused.status_code == 400
    assert [(each["sheet"], each["cell"]) for each in refused.json()["errors"]] == [("各階", "E5")]

    answer = post(example()).json()
    assert [(each["state"], len(each["files"])) for each in answer["results"]] == [("draft", 2)]
    assert f"[{second_building.pk}]" in answer["notices"][0]
    assert Submission.objects.get().document == stored(example())


def test_the_page_checks_first_then_saves_many(consultant, assigned_building, second_building, client_of):
    client, url = client_of(consultant), reverse("workbook-upload")
    content = written(*(prefilled(example(), each.pk) for each in (assigned_building, second_building)))

    checked = client.post(url, {"workbook": as_upload(content)}, headers={"X-Requested-With": "check"})
    assert (checked.status_code, Submission.objects.count()) == (204, 0)
    assert client.post(url, {"workbook": as_upload(content)}).url.endswith("?state=draft")
    assert Submission.objects.count() == 2

    assert "not an Excel workbook" in text_of(client.post(url, {"workbook": as_upload(b"%PDF")}), "//main")
    assert "required" in text_of(client.post(url), "//ul[@class='errorlist']")
