import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from assessments.models import Study
from assessments.services import studies, study_inputs
from core.errors import InputError
from core.i18n import in_language
from tests.assessments.secondary.cases import example
from tests.assessments.workbook.books import opened, saved, saved_by_libreoffice, written
from tests.frontend.pages import text_of

VALUES = {
    "study": {"title": "=案 1", "changes": example("study")["changes"] | {"buoyancy": "vented"}},
    "fragility": {"assumptions": {"structure": "steel", "pressure": "generalised", "seed": 7}},
}


@pytest.fixture
def subject(accepted, official):
    with in_language("en"):
        yield studies.subject_of(official, accepted.pk)


def read(subject, content, method="study"):
    return study_inputs.uploaded_values(subject, method, SimpleUploadedFile("study.xlsx", content))


@pytest.mark.parametrize("method", VALUES)
def test_what_is_written_is_read_back_in_the_other_language(subject, method):
    with in_language("ja"):
        content = study_inputs.workbook(subject, method, VALUES[method])[1]
    assert read(subject, content, method) == VALUES[method]


def test_it_is_read_after_libreoffice_saved_it(subject, tmp_path):
    (tmp_path / "study.xlsx").write_bytes(study_inputs.workbook(subject, "study", VALUES["study"])[1])
    [path] = saved_by_libreoffice([tmp_path / "study.xlsx"], "ods")
    assert read(subject, path.read_bytes()) == VALUES["study"]


@pytest.mark.parametrize(
    ("cell", "text", "cause"),
    [
        ("A5", "Another [999]", "Choose that building"),
        ("B5", 9, "at most 4"),
        ("C5", "10 t", "not a number in kN"),
    ],
)
def test_a_fault_is_reported_at_its_cell(subject, cell, text, cause):
    book = opened(study_inputs.workbook(subject, "study", subject.first_values("study", "weight"))[1])
    book["More weight"][cell] = text
    with pytest.raises(InputError) as refusal:
        read(subject, saved(book))
    [found] = refusal.value.problems
    assert (found.sheet, found.cell, cause in str(found.message)) == ("More weight", cell, True)


def test_the_pages_take_it_down_and_up_and_refuse_another_workbook(accepted, official, client_of, run_jobs):
    client, args = client_of(official), [accepted.pk, "study"]
    content = b"".join(client.get(reverse("study-workbook", args=args), {"start": "piles"}).streaming_content)

    def upload(data):
        return client.post(
            reverse("study-upload", args=args), {"workbook": SimpleUploadedFile("a.xlsx", data)}
        )

    assert "no sheet named “Retrofit study”" in text_of(upload(written()))
    assert upload(content).status_code == 302
    run_jobs()
    assert Study.objects.get().document["changes"]["added_piles"]


def test_the_api_takes_it_down_and_up(accepted, consultant, api_of, run_jobs):
    api, url, query = (
        api_of(consultant),
        reverse("api-study-workbook"),
        {"submission": accepted.pk, "method": "fragility"},
    )
    workbook = SimpleUploadedFile("a.xlsx", b"".join(api.get(url, query).streaming_content))
    assert api.post(url, query | {"workbook": workbook}, format="multipart").status_code == 202
    run_jobs()
    assert Study.objects.get().method == "fragility"
