import pytest
from django.conf import settings
from django.urls import reverse
from lxml import html

from assessments.models import Submission
from assessments.workbook.flattening import starting_rows
from frontend.forms.submission_form import CaseForm
from tests.assessments.secondary.cases import REGISTERED, changed, example
from tests.assessments.workbook.books import CITY, stored
from tests.assessments.workbook.test_round_trip import DOCUMENTS
from tests.factories import make_building
from tests.frontend.pages import text_of


def fields_for(document, register=REGISTERED):
    parts = CaseForm.starting_from(starting_rows(register, document and stored(document)), ()).parts()
    cells = [cell for part in parts for table in part.tables for row in table.rows for cell in row]
    return {each.name: each.value for each in (*cells, *(own for part in parts for own in part.inputs))}


def fields_on(response):
    page = html.fromstring(response.content.decode())
    for template in page.xpath("//template"):
        template.drop_tree()
    [form] = page.xpath("//form[@class='case-form']")
    return dict(form.form_values())


@pytest.fixture
def url(assigned_building):
    return reverse("submission-edit", args=[assigned_building.pk])


@pytest.mark.parametrize("document", DOCUMENTS)
def test_the_form_gives_back_every_kind_of_document(document):
    assembly = CaseForm.posted(fields_for(document)).assembly()
    assert (assembly.problems, stored(assembly.document)) == ([], stored(document))


def test_saving_the_page_as_shown_gives_the_last_version_again(
    consultant, client_of, url, version_of, calculation_file
):
    first = version_of("submitted", example("secondary_isolated", written_for=CITY), [calculation_file])
    client = client_of(consultant)
    page = client.get(url)
    assert text_of(page, "//details[@open]/summary") == "Seismic loads Base isolation"

    response = client.post(url, fields_on(page))

    second = Submission.objects.get(number=2)
    assert response.url == reverse("submission-detail", args=[second.pk])
    assert second.sha256 == first.sha256
    assert [each.file.name for each in second.files.all()] == ["計算書.pdf"]


def test_errors_stand_beside_their_fields_and_all_that_was_typed_is_kept(consultant, client_of, url):
    typed = fields_for(example()) | {
        "storeys-1-weight_kn": '<b>"重い"',
        "storeys-2-height_m": "３６００",
        "foundation.type": "",
        "dampers-0-yield_kn": "230",
    }
    page = client_of(consultant).post(url, typed)

    assert "is not a number in kN" in text_of(page, "//*[@id='error_storeys-1-weight_kn']")
    assert "Is it in mm?" in text_of(page, "//*[@id='error_storeys-2-height_m']")
    assert "required" in text_of(page, "//*[@id='error_foundation.type']")
    assert "required" in text_of(page, "//details[@open]//*[@id='error_dampers-0-yield_mm']")
    assert fields_on(page).items() >= typed.items()
    assert not Submission.objects.exists()


def test_errors_follow_their_rows_when_one_was_removed(consultant, client_of, url):
    typed = {k: v for k, v in fields_for(example()).items() if not k.startswith("pile_rows-0-")}
    page = client_of(consultant).post(url, typed | {"pile_rows-5-arm_m": "far"})
    assert fields_on(page)["pile_rows-4-arm_m"] == "far"
    assert "“far”" in text_of(page, "//*[@id='error_pile_rows-4-arm_m']")


def test_an_error_of_a_whole_table_stands_above_it(consultant, client_of, url):
    typed = {k: v for k, v in fields_for(example()).items() if not k.startswith("piles-")}
    assert "needs its piles" in text_of(client_of(consultant).post(url, typed), "//*[@id='id_table-piles']")


def test_a_tall_building_fits_in_one_request():
    tall = example("secondary_isolated")
    tall["storeys"] = [tall["storeys"][0]] * 15
    tall["isolation"]["bearings"] *= 10
    for face in tall["faces"]:
        face["bands"] = [{"bottom_m": n, "top_m": n + 1, "width_m": 30} for n in range(45)]
    assert 3000 < len(fields_for(tall)) < settings.DATA_UPLOAD_MAX_NUMBER_FIELDS / 2


def test_a_check_saves_nothing(consultant, client_of, url):
    response = client_of(consultant).post(url, fields_for(changed()), headers={"X-Requested-With": "check"})
    assert (response.status_code, Submission.objects.count()) == (204, 0)


def test_another_firms_building_is_not_found(consultant, official, client_of):
    other = reverse("submission-edit", args=[make_building(official).pk])
    assert client_of(consultant).get(other).status_code == 404
    assert client_of(consultant).post(other, fields_for(example())).status_code == 404
