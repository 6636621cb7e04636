"""Designations at every stage, made through the same services as the pages use."""

from datetime import date, timedelta

from django.core.files.base import ContentFile
from django.utils import timezone

from assessments.services.standing import confirm_estimates, unconfirmed_estimates
from buildings.models import Building
from core.pdf.render import render_pdf
from designations.models import Basis, Designation
from designations.services import decisions, paperwork, pre_existing, proposals, review
from frontend.demo.context import Demo

APPROVED, AWAITING = 24, 5
OLDER_PASSING, OLDER_OTHERS = 20, 40
TERMS = proposals.Terms(Basis.EMERGENCY_SITE)


def _listed() -> list[Building]:
    """The wet buildings of the city's list, spread over its wards."""
    wet = Building.objects.active().filter(standing__depth_m__gt=0, designations=None).exclude(external_id="")
    return sorted(wet.select_related("standing"), key=lambda building: building.external_id[::-1])


def designate(demo: Demo) -> None:
    passing = [building for building in _listed() if building.standing.overall == "pass"]
    today = timezone.localdate()
    specimen = render_pdf("同意書（架空の見本）", [], [], issued_on=today)
    chosen = passing[: APPROVED + AWAITING]
    for number, building in enumerate(chosen[:-1]):  # the last one shows what an approver sees as lacking
        expires_on = today + timedelta(days=25 + 50 * number)
        _complete_paperwork(demo, building, specimen, expires_on)
    made = proposals.propose_many(demo.official, {building.pk: None for building in chosen}, TERMS).done
    ready = [proposal for proposal in made if proposal.building in chosen[:-1]]
    done = decisions.approve_many(demo.approver, {proposal.pk: None for proposal in ready[:APPROVED]}).done
    decisions.send_back(demo.approver, ready[-1].pk, None, "同意書に管理組合の記名がありません。")
    decisions.revoke(demo.approver, done[-1].pk, None, "建替えのため解体されたため")
    _report_change(demo, done[-2], today)


def _complete_paperwork(demo: Demo, building: Building, specimen: bytes, expires_on: date) -> None:
    consent = paperwork.Particulars("consent", date(2024, 4, 1), building.manager, expires_on)
    paperwork.file_paper(demo.official, building.pk, consent, ContentFile(specimen, "同意書（架空）.pdf"))
    by_night = "外階段横の鍵ボックスが震度5弱で開く（架空）"
    paperwork.set_unlocking(demo.official, building.pk, None, "正面入口を常時開放（架空）", by_night)
    if unconfirmed_estimates(building.standing.assessment):
        confirm_estimates(demo.official, building.standing.assessment_id, "図面で確認（架空）")


def _report_change(demo: Demo, designation: Designation, today: date) -> None:
    description = "外壁の改修に伴い、東側の屋外階段を撤去する。"
    review.report_change(demo.official, designation.building_id, "route", today, description)


def record_older_designations(demo: Demo) -> None:
    listed = _listed()
    passing = [building.pk for building in listed if building.standing.overall == "pass"]
    others = [building.pk for building in listed if building.standing.overall != "pass"]
    older = passing[:OLDER_PASSING] + others[:OLDER_OTHERS]
    pre_existing.record_existing(demo.official, older, Basis.EMERGENCY_SITE, date(2014, 4, 1))


demo_steps = [designate, record_older_designations]
