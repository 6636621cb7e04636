"""Buildings at each stage of the workflow."""

import datetime

from django.utils import timezone

from assessments.services.judging import judge_buildings
from buildings.models import Building
from buildings.services.register import update_building
from designations.services import decisions, paperwork, proposals
from tests.factories import SAFE_HOUSING, make_building

DOOR_CODE = "key box 4711"
SITE = proposals.Terms("emergency_site")


def in_days(days):
    return timezone.localdate() + datetime.timedelta(days=days)


def judged(**values):
    building = make_building(**SAFE_HOUSING | values)
    judge_buildings([building.pk])
    return Building.objects.get(pk=building.pk)


def edit(official, building, judge=True, **values):
    update_building(official, building.pk, Building.objects.get(pk=building.pk).version, values)
    if judge:
        judge_buildings([building.pk])


def file_paper(official, building, kind="consent", **particulars):
    particulars = paperwork.Particulars(kind, **{"signed_on": in_days(-400), **particulars})
    return paperwork.file_paper(official, building.pk, particulars, b"<html>signed</html>")


def with_paperwork(official, **values):
    building = judged(**values)
    file_paper(official, building)
    paperwork.set_unlocking(official, building.pk, 0, "staff on duty", DOOR_CODE)
    return building


def proposed(official, **values):
    return proposals.propose(official, with_paperwork(official, **values).pk, SITE)


def designated(official, approver, **values):
    proposal = proposed(official, **values)
    return decisions.approve(approver, proposal.pk, proposal.version)


def codes(refusal):
    return [problem.code for problem in refusal.value.problems]
