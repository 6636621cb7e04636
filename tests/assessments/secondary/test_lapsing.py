"""Statements written for 3.0 m never pass at 3.7 m, by whatever way they come back."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from assessments.models import Submission
from assessments.services import workbooks
from tests.assessments.secondary.cases import changed, example, refined
from tests.assessments.workbook.books import opened, prefilled, saved, written
from tests.assessments.workbook.test_form import fields_on

pytestmark = pytest.mark.usefixtures("english")
DEEPER = {"depth_m": 3.3}  # the example's figures hold to 3.79 m
TODAY = {"depth_m": 3.3, "depth_coefficient": 2.0}
UNDATED = {"depth_m": None, "depth_coefficient": None}
NEW_WORDS = {
    "statements.scour_basis": "The paving around the footing was checked again for the deeper flow.",
    "statements.debris_basis": "The frame still stands with one outer column lost to a larger vessel.",
    "reasons.buoyancy": "The windows of the first storey break well below the new depth.",
}


def latest_status():
    return Submission.objects.latest("pk").preview["status"]


def upload(consultant, content):
    return workbooks.upload(consultant, SimpleUploadedFile("data.xlsx", content))


@pytest.fixture
def form(assigned_building):
    return reverse("submission-edit", args=[assigned_building.pk])


def test_a_workbook_written_before_the_change(assigned_building, consultant, edit):
    content = written(prefilled(example(), assigned_building.pk))
    edit(**DEEPER)
    notices = upload(consultant, content).notices
    assert latest_status() == "incomplete"
    assert "Make them again" in str(notices[0])


def test_a_workbook_downloaded_after_the_change(version_of, consultant, edit):
    version_of("accepted")
    edit(**DEEPER)
    upload(consultant, workbooks.download(consultant)[1])
    assert latest_status() == "incomplete"


def test_a_workbook_that_only_prints_todays_site(version_of, consultant, edit):
    """As one of release 0.2.0 does."""
    version_of("accepted")
    edit(**DEEPER)
    book = opened(workbooks.download(consultant)[1])
    for heading in ("Written for: inundation depth h", "Written for: depth coefficient a"):
        [row] = [row for row in book["Buildings"].rows if str(row[0].value).startswith(heading)]
        row[2].value = None
    upload(consultant, saved(book))
    assert latest_status() == "incomplete"


@pytest.mark.parametrize("is_opened_first", [True, False])
def test_the_form_keeps_the_typing_and_asks_for_the_statements_again(
    is_opened_first, version_of, consultant, client_of, edit, form
):
    first, client = version_of("accepted"), client_of(consultant)
    early = client.get(form)
    edit(**DEEPER)
    typed = fields_on(early if is_opened_first else client.get(form)) | {"engineer.name": "架空 技師"}
    assert "must be made again" in client.post(form, typed, follow=True).text
    assert latest_status() == "incomplete"

    again = client.get(form)
    assert "written for h = 3.00 m, a = 2.0, but the site now has h = 3.30 m" in again.text
    kept = fields_on(again)
    assert kept["engineer.name"] == "架空 技師"
    assert kept["statements.scour_basis"] == first.document["statements"]["scour_basis"]
    client.post(form, {name: "" if name.startswith("written_for") else value for name, value in kept.items()})
    assert latest_status() == "incomplete"
    client.post(form, kept | {"written_for.depth_m": "3.3"})
    assert latest_status() == "pass"


def test_a_version_without_grounds_leaves_nothing_to_lapse(version_of, consultant, client_of, edit, form):
    version_of("submitted", changed(statements=None, reasons=None, buoyancy="sealed"))
    edit(**DEEPER)
    assert fields_on(client_of(consultant).get(form))["written_for.depth_m"] == "3.3"


@pytest.mark.parametrize(
    ("document", "status"),
    [
        (changed(UNDATED), "incomplete"),
        (changed(**TODAY), "incomplete"),
        (changed(UNDATED | {"foundation.weight_kn": 7000}), "incomplete"),
        (changed(UNDATED | NEW_WORDS | {"reasons.buoyancy": example()["reasons"]["buoyancy"]}), "incomplete"),
        (changed(NEW_WORDS), "incomplete"),  # it quotes the 3.0 m that the city once gave
        (changed(NEW_WORDS, depth_m=0.1), "pass"),  # a placeholder
        (changed(UNDATED | NEW_WORDS), "pass"),
        (changed(written_for=TODAY), "pass"),
    ],
)
def test_a_document_that_is_sent_again(document, status, version_of, edit):
    version_of("accepted")
    edit(**DEEPER)
    assert [version_of(document=document).preview["status"] for _ in range(2)] == [status] * 2


def test_a_velocity_is_shown_with_the_digits_that_renew_the_grounds(
    version_of, consultant, client_of, edit, form
):
    version_of("accepted")
    edit(velocity_m_s=2.3443)
    client = client_of(consultant)
    page = client.get(form)
    assert "u = 2.344 m/s" in page.text
    client.post(form, fields_on(page) | {"written_for.velocity_m_s": "2.344"})
    assert latest_status() == "pass"
    assert "must be made again" not in client.get(form).text


def test_grounds_cannot_be_written_ahead_of_the_site(version_of, edit, standing):
    version = version_of("accepted", changed(written_for={"depth_m": 50, "depth_coefficient": 5}))
    edit(**DEEPER)
    assert standing().tsunami == "incomplete"
    assert version_of(document=version.document).preview["status"] == "incomplete"


def test_the_reasons_of_a_refined_primary_lapse_too(version_of, edit, standing):
    edit(depth_m=2.0)
    version_of("accepted", refined())
    assert standing().tsunami == "pass"
    edit(depth_m=2.1)
    assert standing().tsunami == "incomplete"
