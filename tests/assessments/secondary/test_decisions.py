"""A decision holds only for what its author saw, and must reach someone."""

import pytest
from django.urls import reverse
from lxml import html

from assessments.models import Standing
from assessments.services import reviews
from assessments.services.assignments import assign
from assessments.services.submissions import position_of
from assessments.timeline import entries
from buildings.services.register import set_archived
from core.errors import ConflictError, StaleError
from core.models import Event, Firm
from tests.assessments.secondary.cases import changed, refined
from tests.frontend.pages import text_of

pytestmark = pytest.mark.usefixtures("english")
FAILING = changed({"statements.scour_safe": False})


def seen_on(client, version):
    page = html.fromstring(client.get(f"/submissions/{version.pk}/").text)
    return page.xpath("//input[@name='seen']/@value")[0]


def decide(client, version, decision, **values):
    url = reverse("submission-review", args=[version.pk])
    response = client.post(url, {"decision": decision, "comment": "Check the piles.", **values}, follow=True)
    version.refresh_from_db()
    return response


@pytest.mark.parametrize("has_token", [True, False])
def test_a_return_from_an_older_page_does_not_undo_an_acceptance(has_token, version_of, official, client_of):
    version, late = version_of("submitted", FAILING), client_of(official)
    seen = {"seen": seen_on(late, version)} if has_token else {}
    reviews.accept(official, version.pk)
    refusal = text_of(decide(late, version, "return", **seen), "//*[@role='alert']")
    assert version.state == "accepted"
    assert "decided or replaced in the meantime" in refusal
    assert "Check the piles." in refusal


def test_the_api_refuses_a_stale_return_and_keeps_an_unconditional_one_safe(
    version_of, edit, official, api_of, standing, run_jobs
):
    edit(depth_m=1.0)
    version, api = version_of("submitted", FAILING), api_of(official)
    etag = api.get(f"/api/v1/submissions/{version.pk}/")["ETag"]
    reviews.accept(official, version.pk)
    url, body = f"/api/v1/submissions/{version.pk}/return/", {"comment": "Check the piles."}
    assert api.post(url, body, headers={"If-Match": etag}).status_code == 412
    assert api.post(url, body).json()["state"] == "returned"
    run_jobs()
    assert standing().tsunami == "fail"


@pytest.mark.parametrize("change", [{"depth_m": 2.9}, {"shielded": False}, {"velocity_m_s": 2.0}])
def test_no_decision_outlives_a_change_of_the_site(change, version_of, edit, official):
    accepted, waiting = version_of("accepted"), version_of("submitted")
    steps = [(reviews.accept, waiting), (reviews.return_waiting, waiting), (reviews.withdraw, accepted)]
    seen = [position_of(version).etag for _, version in steps]
    edit(**change)
    for (decision, version), etag in zip(steps, seen, strict=True):
        with pytest.raises(StaleError):
            decision(official, version.pk, "Seen.", etag)


def test_an_edit_that_bears_on_nothing_leaves_the_page_good(version_of, edit, official, client_of):
    version, client = version_of("submitted"), client_of(official)
    seen = seen_on(client, version)
    edit(address="浜通り1-1")
    decide(client, version, "accept", seen=seen)
    assert version.progress == "accepted"
    decide(client, version, "withdraw", seen=seen_on(client, version))
    assert version.progress == "withdrawn"


@pytest.fixture(params=["another firm", "no firm", "no account", "archived"])
def cut_off(request, official, consultant, assigned_building):
    def act():
        if request.param == "archived":
            assigned_building.refresh_from_db()
            set_archived(official, assigned_building.pk, assigned_building.version, True, "Demolished.")
        elif request.param == "no account":
            consultant.is_active = False
            consultant.save()
        else:
            firm = Firm.objects.create(name="Another Firm") if request.param == "another firm" else None
            assign(official, [assigned_building.pk], firm)

    return act


def test_what_would_go_back_to_nobody_is_stopped_and_can_be_closed(cut_off, version_of, official, client_of):
    accepted, waiting, client = version_of("accepted"), version_of("submitted"), client_of(official)
    with pytest.raises(ConflictError, match="return it instead"):
        reviews.close(official, waiting.pk, "Not needed.")
    cut_off()
    with pytest.raises(ConflictError, match=r"correct (the|its) data"):
        reviews.send_back(official, waiting.pk, "Check the piles.")
    assert 'value="return"' not in client.get(f"/submissions/{waiting.pk}/").text
    decide(client, waiting, "close")
    decide(client, accepted, "withdraw")
    assert (waiting.progress, accepted.progress) == ("closed", "withdrawn")


def test_nothing_is_accepted_for_an_archived_building(version_of, official):
    version = version_of("submitted")
    set_archived(official, version.building_id, version.building.version, True, "Demolished.")
    with pytest.raises(ConflictError, match="archived"):
        reviews.accept(official, version.pk)


def test_the_correction_form_shows_the_comment_until_a_new_version_is_sent(
    version_of, official, consultant, client_of
):
    version, client = version_of("submitted"), client_of(consultant)
    reviews.send_back(official, version.pk, "Check the piles.")
    form = reverse("submission-edit", args=[version.building_id])
    assert "Check the piles." in client.get(form).text
    version_of("draft")
    assert "Check the piles." in client.get(form).text
    version_of("submitted")
    assert "Check the piles." not in client.get(form).text


def test_a_refined_primary_is_named_for_what_it_is(version_of, official, client_of, api_of):
    version, client = version_of("accepted", refined()), client_of(official)
    assert Standing.objects.get().tsunami == "pass"
    page = client.get(f"/submissions/{version.pk}/")
    panel = text_of(client.get(f"/buildings/{version.building_id}/"), "//*[@id='secondary']")
    for text in (text_of(page, "//main"), panel):
        assert "Refined primary judgement" in text
        assert "Scour: not checked" in text
        assert "Secondary judgement" not in text
    shown = api_of(official).get(f"/api/v1/submissions/{version.pk}/").json()
    assert (shown["method"], shown["not_checked"]) == ("refined_primary", ["scour", "debris"])

    judged = Event.objects.filter(kind="judgement.recorded").latest("pk")
    assert entries([judged])[0].title.startswith("Refined primary judgement, which does not check scour")
    judged.details.pop("judged_by", None)  # as release 0.2.0 logged it
    assert entries([judged])[0].title.startswith("Refined primary judgement")
