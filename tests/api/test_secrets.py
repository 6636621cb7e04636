"""Opens every URL that exists, and looks in the answers for what the reader must not learn."""

import io
import itertools
import zipfile

import pytest
from django.urls import NoReverseMatch, reverse
from pypdf import PdfReader

from assessments.models import Study
from assessments.services import reviews, studies, submissions
from assessments.services.assignments import assign
from assessments.services.judging import judge_buildings
from core.models import Event, Firm, Job, Notification
from core.services.city import update_settings
from designations.services import paperwork
from tests.access.test_permission_table import ROWS, routes
from tests.assessments.secondary.cases import changed
from tests.designations.steps import DOOR_CODE, designated, edit, judged

FIRST_ENGINEER = "Engineer of the first firm"
WORLD_TILE = dict.fromkeys(("z", "x", "y"), (0,))
EXPORTS = ("csv", "xlsx", "geojson")


def text_of(response):
    content = b"".join(response.streaming_content) if response.streaming else response.content
    if content.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            content = b"".join(map(archive.read, archive.namelist()))
    elif content.startswith(b"%PDF-") and b"%%EOF" in content:
        return " ".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages)
    return content.decode(errors="ignore")


def urls(ids):
    by_name = {route.name: route for route in routes()}
    for row in (row for row in ROWS if row.method == "GET"):
        fixed = (
            {"suffix": EXPORTS} | WORLD_TILE | {name: [value] for name, value in (row.kwargs or {}).items()}
        )
        names = list(by_name[row.name].pattern.regex.groupindex)
        for values in itertools.product(*(fixed.get(name, ids) for name in names)):
            try:
                yield reverse(row.name, kwargs=dict(zip(names, values, strict=True)))
            except NoReverseMatch:
                continue


def showing(secrets, client, ids):
    """The URLs whose answers hold any of the secrets."""
    texts = {url: text_of(client.get(url)) for url in urls(ids)}
    return [url for url, text in texts.items() if any(secret in text for secret in secrets)]


def test_a_door_code_reaches_no_other_reader(official, approver, admin, viewer, client_of):
    update_settings(admin, 0, {"name": "試験市", "open_data": True})
    designation = designated(official, approver)
    paperwork.set_unlocking(official, designation.building_id, None, DOOR_CODE, DOOR_CODE)
    ids = {designation.pk, designation.building_id, designation.assessment_id}
    assert showing([DOOR_CODE], client_of(viewer), ids) == []
    assert showing([DOOR_CODE], client_of(admin), ids) == []
    allowed = showing([DOOR_CODE], client_of(official), ids)
    assert reverse("api-unlocking", args=[designation.building_id]) in allowed
    assert not [url for url in allowed if "export" in url or "history" in url or "ledger" in url]
    for model in (Event, Notification, Job):
        assert DOOR_CODE not in str(list(model.objects.values()))


@pytest.fixture
def successor(make_user):
    return make_user("consultant", "successor", firm=Firm.objects.create(name="Second Design"))


def test_a_firm_sees_neither_other_buildings_nor_its_forerunners_work(
    assigned_building, official, consultant, successor, calculation_file, client_of, run_jobs
):
    entry = submissions.Entry(assigned_building.pk, changed(engineer={"name": FIRST_ENGINEER}))
    [version] = submissions.save_drafts(consultant, [entry], [calculation_file])
    submissions.submit(consultant, [version.pk])
    reviews.accept(official, version.pk, "Remark to the first firm")
    run_jobs()
    values = {
        "title": "Study by the first firm",
        "changes": {"added_weights": [{"storey": 0, "weight_kn": 5}]},
    }
    studies.start(consultant, studies.subject_of(consultant, version.pk), "study", values)
    edit(official, assigned_building, notes="Internal note", phone="000-1234")
    other = judged(name="Elsewhere")
    assign(official, [other.pk], consultant.firm)
    assign(official, [assigned_building.pk], successor.firm)
    ids = {version.pk, version.files.get().pk, *(job.pk for job in run_jobs())}
    ids.add(Study.objects.get().pk)
    ids |= {pk for each in (assigned_building, other) for pk in (each.pk, each.assessments.latest("pk").pk)}
    secrets = [FIRST_ENGINEER, "first firm", "Elsewhere", "Internal note", "000-1234", consultant.firm.name]
    assert showing([*secrets, "%PDF-1.7 calculation"], client_of(successor), ids) == []
    assert reverse("submission-detail", args=[version.pk]) in showing(
        secrets, client_of(official), [version.pk]
    )


def test_a_consultant_gets_404_for_another_firms_building(
    version_of, official, consultant, successor, api_of, client_of
):
    building = version_of("accepted").building_id
    judge_buildings([building])
    page, detail = (reverse(name, args=[building]) for name in ("building-detail", "api-building-detail"))
    assert client_of(consultant).get(page).url == reverse("assignment-detail", args=[building])
    assert api_of(consultant).get(detail).json()["ratios"]
    assert [client_of(successor).get(url).status_code for url in (page, detail)] == [404, 404]
    assert api_of(successor).get(reverse("api-building-list")).json()["results"] == []
    assign(official, [building], successor.firm)
    (shown,) = api_of(successor).get(reverse("api-building-list")).json()["results"]
    assert (shown["method"], shown["ratios"]) == ("secondary", None)
    assert api_of(consultant).get(detail).status_code == 404
