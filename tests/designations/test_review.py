import datetime

import pytest
from django.utils import timezone

from assessments.services.judging import judge_buildings
from assessments.signals import judged as judged_signal
from buildings.signals import listed_as_designated
from core.errors import ConflictError, InputError, StaleError
from core.models import Notification
from designations import receivers
from designations.models import Designation, Review
from designations.services import decisions, pre_existing, proposals, reminders, review
from register.queries.buildings import register_rows
from tests.designations.steps import SITE, designated, edit, file_paper, in_days, judged, with_paperwork
from tests.factories import make_building


def under_review():
    return [item.building.name for item in Designation.objects.filter(under_review=True).order_by("pk")]


@pytest.mark.parametrize(
    "change", [{"depth_m": 6.0}, {"short_side_m": None}, {"seismic": "diagnosis_failed"}]
)
def test_a_turned_result_is_listed_and_nothing_is_revoked(official, approver, change):
    building = designated(official, approver, name="A").building
    edit(official, building, **change)
    edit(official, building, height_m=18.0)
    assert under_review() == ["A"]
    assert Review.objects.count() == 1
    row = register_rows().get()
    assert (row.designation_state, row.designation_confirmed) == ("designated", False)
    told = Notification.objects.filter(message__text__startswith="A designation needs review")
    assert sorted(note.user.role for note in told) == ["approver", "official"]


def test_a_result_that_still_passes_is_not_listed(official, approver):
    edit(official, designated(official, approver).building, depth_m=2.6)
    assert under_review() == []


def test_a_designation_is_kept_only_once_it_passes_again(official, approver):
    designation = designated(official, approver, name="A")
    edit(official, designation.building, depth_m=6.0)
    with pytest.raises(ConflictError):
        review.keep(approver, designation.pk, None, "It looks sturdy")
    edit(official, designation.building, depth_m=2.5)
    assert under_review() == ["A"]
    assert review.keep(approver, designation.pk, None, "A typing error").is_confirmed
    edit(official, designation.building, depth_m=6.0)
    decisions.revoke(approver, designation.pk, None, "The new map")
    assert under_review() == []
    assert not Review.objects.filter(closed_at=None).exists()


def test_the_sweep_finds_a_result_that_judging_did_not_see(official, approver):
    building = designated(official, approver, name="A").building
    judged_signal.disconnect(receivers.watch_judged)
    try:
        edit(official, building, depth_m=6.0)
    finally:
        judged_signal.connect(receivers.watch_judged)
    assert under_review() == []
    review.watch_results(None)
    assert under_review() == ["A"]


def test_a_reported_closure_must_be_revoked_unless_it_is_called_off(official, approver):
    designation = designated(official, approver, name="A")
    review.report_change(official, designation.building_id, "closure", in_days(0), "Closes in March")
    assert under_review() == ["A"]
    with pytest.raises(InputError):
        review.keep(approver, designation.pk, None, "Still needed")
    assert review.keep(approver, designation.pk, None, "Called off", still_open=True).is_confirmed


def test_a_report_that_came_during_the_review_is_closed_only_by_one_who_saw_it(official, approver):
    designation = designated(official, approver, name="A")
    edit(official, designation.building, depth_m=6.0)
    edit(official, designation.building, depth_m=2.5)
    review.report_change(official, designation.building_id, "route", in_days(0), "Stair removed")
    with pytest.raises(StaleError):
        review.keep(approver, designation.pk, None, "A typing error")
    assert Review.objects.filter(closed_at=None).count() == 2
    assert review.keep(approver, designation.pk, Designation.objects.get().version, "Rebuilt").is_confirmed


def test_changes_are_reported_only_for_designated_buildings(official):
    with pytest.raises(ConflictError):
        review.report_change(official, judged().pk, "route", in_days(0), "Stair removed")


def test_listed_buildings_are_designated_unconfirmed_and_reviewed_only_when_worse(official):
    sparse, failed = make_building(name="sparse"), make_building(name="failed", seismic="diagnosis_failed")
    safe = judged(name="safe")
    listed_as_designated.send(None, user=official, building_ids=[sparse.pk, failed.pk, safe.pk])
    judge_buildings([sparse.pk, failed.pk])
    assert {(row.designation_state, row.designation_confirmed) for row in register_rows()} == {
        ("designated", False)
    }
    assert under_review() == ["failed"]
    edit(official, safe, short_side_m=3.0)
    assert under_review() == ["failed", "safe"]


def test_importing_again_neither_doubles_nor_undoes_a_revocation(official, approver):
    ids = [judged().pk, judged().pk]
    first, _ = pre_existing.adopt(official, ids)
    decisions.revoke(approver, first.pk, None, "Pulled down")
    assert pre_existing.adopt(official, ids) == []


def test_approval_confirms_an_older_designation_and_keeps_its_date(official, approver):
    building, since = with_paperwork(official), datetime.date(2014, 4, 1)
    pre_existing.record_existing(official, [building.pk], "emergency_site", since)
    proposal = proposals.propose(official, building.pk, SITE)
    assert register_rows().get().designation_state == "designated"
    assert decisions.approve(approver, proposal.pk, None).designated_on == since
    assert [item.state for item in Designation.objects.order_by("pk")] == ["superseded", "designated"]
    assert register_rows().get().designation_confirmed


def test_confirming_does_not_bury_a_change_report(official, approver):
    building = with_paperwork(official)
    pre_existing.adopt(official, [building.pk])
    proposal = proposals.propose(official, building.pk, SITE)
    review.report_change(official, building.pk, "closure", in_days(0), "Closed")
    with pytest.raises(ConflictError):
        decisions.approve(approver, proposal.pk, None)


def test_each_reminder_goes_once_until_the_renewal_is_filed(official, approver, monkeypatch):
    building = designated(official, approver).building
    last_day = file_paper(official, building, "agreement", expires_on=in_days(100)).expires_on
    sent = []
    for days_left in (91, 90, 89, 30, 1, 0, -5):
        monkeypatch.setattr(timezone, "localdate", lambda left=days_left: last_day - datetime.timedelta(left))
        reminders.send_reminders()
        sent.append(Notification.objects.filter(url__contains="expiring").count())
    assert sent == [0, 1, 1, 2, 2, 3, 3]
    file_paper(official, building, "agreement", expires_on=in_days(365))
    assert not reminders.expiring_papers()
