"""Each decision is refused if it is made from a page that no longer shows how things stand."""

import pytest
from django.urls import reverse

from designations.models import Designation
from designations.services import decisions, proposals, review
from tests.designations.steps import SITE, designated, edit, file_paper, in_days, judged, proposed
from tests.frontend.pages import form_of, page_of, text_of


def opened(client, designation):
    return page_of(client.get(reverse("designation-detail", args=[designation.pk])))


def link_to(verb, page):
    (link,) = page.xpath(f"//a[contains(@href, '/{verb}/?version=')]/@href")
    return link


def report(official, building):
    review.report_change(official, building.pk, "route", in_days(0), "A stair was removed")


MEANWHILE = {
    "a report": report,
    "a new result": lambda official, building: edit(official, building, depth_m=2.6),
    "a renewed consent": file_paper,
}


@pytest.mark.parametrize(
    ("verb", "meanwhile"),
    [*((verb, each) for verb in ("keep", "revoke") for each in MEANWHILE), ("return", "a renewed consent")],
)
def test_neither_an_old_page_nor_an_old_form_decides(official, approver, client_of, verb, meanwhile):
    designation = proposed(official) if verb == "return" else designated(official, approver)
    if verb != "return":
        report(official, designation.building)
    client = client_of(approver)
    link = link_to(verb, opened(client, designation))
    form = form_of(client.get(link)) | {"reason": "As the page showed it"}
    MEANWHILE[meanwhile](official, designation.building)
    before = list(Designation.objects.values())

    assert "This changed after you opened the page" in text_of(client.get(link, follow=True), "//body")
    for _press in range(2):
        refusal = client.post(link, form)
        assert "Someone else has changed this" in text_of(refusal)
        form = form_of(refusal)
    assert list(Designation.objects.values()) == before

    link = link_to(verb, opened(client, designation))
    assert client.post(link, form_of(client.get(link)) | {"reason": "Read again"}).status_code == 302
    assert list(Designation.objects.values()) != before


@pytest.mark.parametrize(
    ("change", "state"),
    [
        ({"manager": "A new owner"}, "proposed"),
        ({"address": "Another street"}, "proposed"),
        ({"depth_m": 2.6}, "proposed"),
        ({"phone": "000-1111"}, "designated"),
    ],
)
def test_approval_is_of_the_building_that_the_approver_saw(official, approver, client_of, change, state):
    proposal, client = proposed(official), client_of(approver)
    (form,) = opened(client, proposal).xpath("//main//form")
    edit(official, proposal.building, **change)
    client.post(form.action, dict(form.form_values()))
    assert Designation.objects.get().state == state


def test_an_old_page_cannot_return_or_withdraw_what_was_approved(official, approver, client_of):
    proposal = proposed(official)
    forms = []
    for verb, client in (("return", client_of(approver)), ("withdraw", client_of(official))):
        link = link_to(verb, opened(client, proposal))
        forms.append((client, link, form_of(client.get(link)) | {"reason": "Too late"}))
    decisions.approve(approver, proposal.pk, proposal.version)
    for client, link, form in forms:
        assert "its state is now: Designated" in text_of(client.post(link, form))
    assert Designation.objects.get().state == "designated"


def test_a_proposal_cites_the_result_that_its_form_showed(official, client_of):
    building, client = judged(), client_of(official)
    url = f"{reverse('designation-propose')}?building={building.pk}"
    form = form_of(client.get(url))
    edit(official, building, depth_m=2.6)
    assert "The result has changed since you saw it" in text_of(client.post(url, form))
    assert not Designation.objects.exists()
    assert proposals.propose(official, building.pk, SITE).assessment.record["site"]["depth_m"] == 2.6
