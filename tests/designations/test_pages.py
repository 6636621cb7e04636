import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from core.models import Event
from designations.models import ChangeReport, Designation, Paper
from designations.services import decisions, pre_existing
from tests.designations.steps import (
    DOOR_CODE,
    designated,
    edit,
    file_paper,
    in_days,
    judged,
    proposed,
    with_paperwork,
)
from tests.factories import make_building


@pytest.fixture
def every_stage(official, approver):
    proposed(official, name="waits")
    edit(official, proposed(official, name="outdated").building, short_side_m=14.0)
    decisions.send_back(approver, proposed(official, name="sent-back").pk, None, "Unsigned")
    file_paper(
        official, designated(official, approver, name="fine").building, "agreement", expires_on=in_days(9)
    )
    edit(official, designated(official, approver, name="turned").building, depth_m=6.0)
    decisions.revoke(approver, designated(official, approver, name="gone").pk, None, "Pulled down")
    pre_existing.adopt(official, [make_building(name="older").pk])


def test_each_list_holds_its_own(every_stage, viewer, client_of):
    expected = {
        "proposed": ["waits", "outdated"],
        "redo": ["outdated", "sent-back"],
        "designated": ["fine", "turned", "older"],
        "review": ["turned"],
        "unconfirmed": ["older"],
        "revoked": ["gone"],
    }
    client = client_of(viewer)
    pages = {
        name: client.get(reverse("designation-list"), {"list": name}).context["page"] for name in expected
    }
    assert {name: [row.building.name for row in page] for name, page in pages.items()} == expected
    (found,) = client.get(reverse("designation-list"), {"q": "ＯＬＤ"}).context["page"]
    assert found.building.name == "older"
    assert "fine" in client.get(reverse("designation-expiring")).text


def test_each_role_finds_its_work_on_the_first_page(every_stage, official, approver, client_of):
    def linked(user):
        home = client_of(user).get(reverse("home")).text
        rows = Designation.objects.all()
        return {row.building.name for row in rows if f'"/designations/{row.pk}/">{row.building}<' in home}

    assert linked(approver) == {"waits", "outdated", "turned"}
    assert linked(official) == {"outdated", "sent-back", "turned", "older"}


def test_door_codes_reach_only_officials_and_approvers(
    every_stage, official, approver, viewer, admin, client_of
):
    for user in (official, approver, viewer, admin):
        client = client_of(user)
        for row in Designation.objects.all():
            urls = [
                reverse("designation-detail", args=[row.pk]),
                reverse("building-detail", args=[row.building_id]),
            ]
            may_see = user in (official, approver) and row.building.name != "older"
            assert [DOOR_CODE in client.get(url).text for url in urls] == [may_see] * 2
    assert DOOR_CODE not in str(list(Event.objects.values()))


def test_proposing_and_approving_many_says_what_became_of_each(official, approver, client_of):
    good, narrow = with_paperwork(official, name="good"), judged(name="narrow", short_side_m=3.0)
    url = f"{reverse('designation-propose')}?building={good.pk}&building={narrow.pk}"
    page = client_of(official).post(url, {"basis": "emergency_site"})
    assert [building for building, _ in page.context["refused"]] == [narrow]
    (proposal,) = page.context["done"]
    ticked = [f"{proposal.pk}:{proposal.version}", f"{proposal.pk + 1}:1"]
    page = client_of(approver).post(reverse("designation-approve"), {"designation": ticked})
    assert [kind for kind, _ in page.context["notices"]] == ["designation-public", "designation-governor"]


@pytest.mark.parametrize("query", ["", "?building=x", "?building=0", f"?building={'9' * 30}"])
def test_a_bad_selection_is_refused(official, client_of, query):
    assert client_of(official).get(reverse("designation-propose") + query).status_code == 400


def test_attachments_are_downloads(official, approver, client_of):
    client, building = client_of(official), designated(official, approver).building
    report = {"kind": "route", "reported_on": in_days(0), "description": "Stair removed"}
    upload = SimpleUploadedFile("report.svg", b"<svg/>", "image/svg+xml")
    client.post(reverse("change-report-add", args=[building.pk]), report | {"file": upload})
    for name, model in (("paper-file", Paper), ("change-report-file", ChangeReport)):
        response = client.get(reverse(name, args=[model.objects.get().pk]))
        assert response["Content-Disposition"].startswith("attachment")
        assert response["Content-Type"] == "application/octet-stream"


def test_a_refused_report_says_that_its_file_must_be_chosen_again(official, approver, client_of):
    url = reverse("change-report-add", args=[designated(official, approver).building_id])
    client, undated = client_of(official), {"kind": "route", "description": "Stair removed"}
    assert "choose it again" in client.post(url, undated | {"file": SimpleUploadedFile("a.pdf", b"%")}).text
    assert "choose it again" not in client.post(url, undated).text


def test_the_second_editor_of_unlocking_sees_both_texts(official, client_of):
    url = reverse("unlocking-edit", args=[with_paperwork(official).pk])
    page = client_of(official).post(url, {"version": 0, "by_day": "open", "by_night": "my own text"})
    assert DOOR_CODE in page.text
    assert "my own text" in page.text
