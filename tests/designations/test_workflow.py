import datetime

import pytest
import shapely
from django.db import DatabaseError, connection, transaction
from django.utils import timezone

from assessments.services.standing import confirm_estimates
from buildings.models import Building
from buildings.services.register import set_archived
from core.errors import ConflictError, ForbiddenError, InputError, StaleError
from core.history import acting
from core.models import CitySettings, Event, Notification, User
from core.staleness import inputs_changed
from designations.models import Designation
from designations.services import decisions, paperwork, proposals
from designations.services.proposals import Terms
from designations.states import state_of_building
from register.queries.buildings import register_rows
from tests.designations.steps import (
    SITE,
    codes,
    designated,
    edit,
    file_paper,
    in_days,
    judged,
    proposed,
    with_paperwork,
)

FACILITY = Terms("evacuation_facility", in_warning_zone=True)
FOOTPRINT = shapely.box(136.85, 35.09, 136.8504, 35.0902)


def state_of(building):
    row = register_rows().get(pk=building.pk)
    return row.designation_state, row.designation_confirmed


def test_from_candidate_to_revoked(official, approver):
    building = with_paperwork(official)
    moments = [timezone.now()]
    assert state_of(building) == ("candidate", False)
    proposal = proposals.propose(official, building.pk, SITE)
    moments.append(timezone.now())
    assert state_of(building) == ("proposed", False)
    designation = decisions.approve(approver, proposal.pk, proposal.version)
    moments.append(timezone.now())
    assert state_of(building) == ("designated", True)
    decisions.revoke(approver, designation.pk, designation.version, "Pulled down")
    moments.append(timezone.now())
    assert state_of(building) == ("revoked", False)

    past = [Building.objects.annotate(state=state_of_building(at)).get().state for at in moments]
    assert past == ["candidate", "proposed", "designated", "revoked"]
    events = Event.objects.filter(details__designation_id=proposal.pk, building_id=building.pk).order_by("pk")
    assert [(event.kind, event.actor, event.reason) for event in events] == [
        ("designation.proposed", official, ""),
        ("designation.approved", approver, ""),
        ("designation.revoked", approver, "Pulled down"),
    ]
    assert [note.user for note in Notification.objects.order_by("pk")] == [approver, official, official]


@pytest.mark.parametrize(
    "values",
    [{"short_side_m": 3.0}, {"short_side_m": None}, {"construction_date": None}, {"refuge_floor": "1階"}],
)
def test_only_a_building_that_meets_all_three_requirements_is_proposed(official, values):
    with pytest.raises(ConflictError) as refusal:
        proposals.propose(official, judged(**values).pk, SITE)
    assert codes(refusal) == ["requirements"]


def test_a_proposal_cites_the_result_that_was_seen(official):
    building = judged()
    seen = building.standing.assessment_id
    edit(official, building, short_side_m=14.0)
    with pytest.raises(StaleError):
        proposals.propose(official, building.pk, SITE, seen)


def test_approval_names_all_the_paperwork_that_is_lacking(official, approver):
    building = judged()
    file_paper(official, building, expires_on=in_days(-1))
    paperwork.withdraw_paper(official, file_paper(official, building), "Wrong building")
    file_paper(official, building, "agreement")
    proposal = proposals.propose(official, building.pk, SITE)
    with pytest.raises(ConflictError) as refusal:
        decisions.approve(approver, proposal.pk, None)
    assert codes(refusal) == ["consent", "unlocking"]


def test_the_city_needs_no_consent_from_itself(official, approver):
    building = judged(city_managed=True)
    paperwork.set_unlocking(official, building.pk, 0, "open", "open")
    assert decisions.approve(approver, proposals.propose(official, building.pk, SITE).pk, None).is_confirmed


def test_a_designation_by_agreement_needs_the_agreement(official, approver):
    building = with_paperwork(official)
    proposal = proposals.propose(official, building.pk, Terms("agreement"))
    with pytest.raises(ConflictError) as refusal:
        decisions.approve(approver, proposal.pk, None)
    assert codes(refusal) == ["agreement"]
    file_paper(official, building, "agreement", expires_on=in_days(0))
    assert decisions.approve(approver, proposal.pk, None).is_confirmed


def test_estimated_inputs_must_be_confirmed(official, approver):
    building = with_paperwork(official)
    edit(official, building, short_side_m=None, geometry=FOOTPRINT)
    proposal = proposals.propose(official, building.pk, SITE)
    with pytest.raises(ConflictError) as refusal:
        decisions.approve(approver, proposal.pk, None)
    assert codes(refusal) == ["estimates"]
    confirm_estimates(official, proposal.assessment_id)
    assert decisions.approve(approver, proposal.pk, None).is_confirmed


def test_an_evacuation_facility_has_conditions_of_its_own(official):
    with pytest.raises(ConflictError) as refusal:
        proposals.propose(official, judged().pk, Terms("evacuation_facility"))
    assert codes(refusal) == ["water_level", "warning_zone", "not_city_managed"]


@pytest.mark.parametrize("remedy", ["consultation", "building official"])
def test_the_governor_is_consulted_where_there_is_no_building_official(official, approver, remedy):
    building = with_paperwork(official, water_level_m=3.0, city_managed=False)
    proposal = proposals.propose(official, building.pk, FACILITY)
    with pytest.raises(ConflictError) as refusal:
        decisions.approve(approver, proposal.pk, None)
    assert codes(refusal) == ["governor"]
    if remedy == "consultation":
        file_paper(official, building, "governor_consultation")
    else:
        CitySettings.objects.create(pk=1, name="Example", has_building_official=True)
    assert decisions.approve(approver, proposal.pk, None).is_confirmed


def test_each_step_belongs_to_one_role(official, approver, admin):
    proposal = proposed(official)
    for user in (official, admin):
        with pytest.raises(ForbiddenError):
            decisions.approve(user, proposal.pk, None)
    with pytest.raises(ForbiddenError):
        proposals.propose(approver, proposal.building_id, Terms("agreement"))


def test_a_promoted_official_cannot_approve_their_own_proposal(official):
    proposal = proposed(official)
    User.objects.update(role="approver")
    with pytest.raises(ForbiddenError, match=r"another approver|別の承認者"):
        decisions.approve(User.objects.get(), proposal.pk, None)


@pytest.mark.parametrize("change", ["edit", "judged edit", "map", "paperwork"])
def test_any_change_since_the_proposal_makes_approval_stale(official, approver, change):
    proposal = proposed(official)
    if change == "map":
        with acting(official):
            inputs_changed(official)
    elif change == "paperwork":
        paperwork.set_unlocking(official, proposal.building_id, 1, "locked", "locked")
    else:
        edit(official, proposal.building, judge=change == "judged edit", short_side_m=14.0)
    with pytest.raises(StaleError):
        decisions.approve(approver, proposal.pk, proposal.version)


def test_proposing_again_replaces_only_an_outdated_proposal(official):
    first = proposed(official)
    with pytest.raises(ConflictError):
        proposals.propose(official, first.building_id, SITE)
    edit(official, first.building, short_side_m=14.0)
    proposals.propose(official, first.building_id, SITE)
    assert [item.state for item in Designation.objects.order_by("pk")] == ["withdrawn", "proposed"]


def test_a_return_needs_a_reason_and_leaves_a_candidate(official, approver):
    proposal = proposed(official)
    with pytest.raises(InputError):
        decisions.send_back(approver, proposal.pk, None, " ")
    decisions.send_back(approver, proposal.pk, None, "The consent is unsigned")
    assert state_of(proposal.building) == ("candidate", False)
    with pytest.raises(ConflictError):
        decisions.approve(approver, proposal.pk, None)


def test_many_are_approved_each_on_its_own(official, approver):
    good, edited, also_good = (proposed(official, name=name) for name in "ABC")
    edit(official, edited.building, short_side_m=3.0)
    outcomes = decisions.approve_many(approver, {item.pk: item.version for item in (good, edited, also_good)})
    assert outcomes.done == [good, also_good]
    assert list(outcomes.refused) == [edited.pk]
    assert Notification.objects.filter(user=official).count() == 1


def test_a_designated_building_cannot_be_archived(official, approver):
    building = designated(official, approver).building
    with pytest.raises(ConflictError):
        set_archived(official, building.pk, building.version, True, "Duplicate")


@pytest.mark.parametrize(
    ("change", "fields"),
    [
        ({}, []),
        ({"expires_on": datetime.date(2025, 3, 30)}, ["expires_on"]),
        ({"expires_on": datetime.date(2040, 4, 1)}, []),
        ({"expires_on": datetime.date(2040, 4, 2)}, ["expires_on"]),
        ({"inspection_from": datetime.date(2020, 3, 19)}, ["inspection_from"]),
        ({"all_owners_consent": False}, ["all_owners_consent"]),
    ],
)
def test_a_management_agreement_has_consent_inspection_and_a_term(official, change, fields):
    particulars = {
        "signed_on": datetime.date(2020, 4, 1),
        "expires_on": datetime.date(2025, 3, 31),
        "inspection_from": datetime.date(2020, 3, 18),
        "all_owners_consent": True,
    }
    refused = []
    try:
        file_paper(official, judged(), "management_agreement", **particulars | change)
    except InputError as refusal:
        refused = [problem.field for problem in refusal.problems]
    assert refused == fields


APPROVE = "UPDATE designations_designation SET state = 'designated', decided_at = now(), decided_by_id = {by}"


@pytest.mark.parametrize(
    ("statements", "complaint"),
    [
        (APPROVE.format(by="created_by_id"), "only an approver"),
        (f"UPDATE core_user SET role = 'approver'; {APPROVE.format(by='created_by_id')}", "second_person"),
        (f"UPDATE buildings_building SET storeys = 2; {APPROVE}", "current, passing"),
        (f"UPDATE assessments_standing SET overall = 'fail'; {APPROVE}", "current, passing"),
        (f"UPDATE designations_paper SET withdrawn_at = now(); {APPROVE}", "consent"),
        (f"UPDATE designations_paper SET expires_on = signed_on; {APPROVE}", "has not expired"),
        (f"DELETE FROM designations_unlocking; {APPROVE}", "unlocking"),
        (f"{APPROVE}; UPDATE designations_designation SET state = 'revoked'", "with_a_reason"),
        (f"{APPROVE}; UPDATE designations_designation SET decided_at = now() + '1 day'", "rewritten"),
        ("UPDATE designations_designation SET state = 'revoked'", "no such step"),
        ("UPDATE designations_designation SET basis = 'agreement'", "rewritten"),
        ("DELETE FROM designations_designation", "permanent"),
    ],
)
def test_the_database_holds_the_rules_against_raw_sql(official, approver, statements, complaint):
    proposed(official)
    with pytest.raises(DatabaseError, match=complaint), transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(statements.format(by=approver.pk))


def test_the_database_refuses_to_approve_on_an_unconfirmed_estimate(official, approver):
    proposed(official, geometry=shapely.box(136.86, 35.09, 136.8605, 35.0902), short_side_m=None)
    with pytest.raises(DatabaseError, match="estimated"), transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(APPROVE.format(by=approver.pk))
