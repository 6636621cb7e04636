"""The calculation report (計算書) of a stored assessment, or of a submission that is not yet one."""

from collections.abc import Sequence

from django.http import FileResponse, Http404
from django.shortcuts import get_object_or_404
from django.utils import timezone

from assessments.explain.judged_by import JUDGED_BY_LABELS, UNCHECKED_NOTE
from assessments.explain.saved_study import NO_STATUS, explain_saved
from assessments.explain.secondary_inputs import input_section
from assessments.explain.secondary_record import explain_judgement
from assessments.models import Assessment, Standing
from assessments.records.access import by_name
from assessments.records.document import Document
from assessments.reports.calculation import disclaimer, report_sections
from assessments.reports.review import open_warnings, sheet_page
from assessments.screening import RULE_VERSION
from assessments.services.assignments import visible_assignments
from assessments.services.standing import is_stale
from assessments.services.studies import described, visible_studies
from assessments.services.submissions import present_judgement, visible_submissions
from buildings.fields import FIELDS
from buildings.models import Building
from core.access import Capability, can, require
from core.display.dates import show_date
from core.display.document import Note, Section, Table
from core.files import attachment
from core.i18n import gettext as _
from core.models import CitySettings, User
from core.pdf.render import render_pdf

NAME_LENGTH_IN_FOOTER = 40


def validity_warning(assessment: Assessment) -> str:
    """Why this assessment is not to be relied on today, if it is not."""
    if not Standing.objects.filter(building_id=assessment.building_id, assessment=assessment).exists():
        return _("This is a past result. A newer judgement has replaced it.")
    if is_stale(assessment.building):
        return _("The building, a map or a setting has changed since this result, so it may no longer hold.")
    return ""


def assessment_report(user: User, assessment_id: int) -> FileResponse:
    """Every figure is the record's. Only the names, and the list of studies at the end, are today's."""
    require(user, Capability.READ, Capability.SUBMIT)
    assessment = get_object_or_404(Assessment.objects.select_related("building"), pk=assessment_id)
    if not can(user, Capability.READ) and not _is_the_firms_own(user, assessment):
        raise Http404
    judged_at = timezone.localtime(assessment.created_at)
    meta = [
        (_("Kind of judgement"), _(JUDGED_BY_LABELS[assessment.judged_by])),
        (_("Judged at"), f"{show_date(judged_at.date())} {judged_at:%H:%M}"),
        (_("Record id"), str(assessment)),
        (_("Rule version"), assessment.rule_version),
        (_("Checksum of the inputs"), assessment.input_hash),
    ]
    if secondary := assessment.typed_record.get("secondary"):
        meta += _submission_meta(secondary["number"], secondary["sha256"], secondary["document"])
    sections = report_sections(assessment.typed_record, validity_warning(assessment))
    sections += _saved_studies(user, assessment.building)
    return _pdf(assessment.building, str(assessment), meta, sections)


def submission_report(user: User, submission_id: int) -> FileResponse:
    """Once a submission has set the building's status, its report is that of the stored assessment."""
    submission = get_object_or_404(visible_submissions(user), pk=submission_id)
    governed = Standing.objects.filter(
        building_id=submission.building_id, assessment__record__secondary__submission_id=submission.pk
    ).first()
    if governed:
        return assessment_report(user, governed.assessment_id)
    judgement = present_judgement(submission)
    method = judgement["document"]["method"]
    meta = [
        (_("Kind of judgement"), _(JUDGED_BY_LABELS[method])),
        (_("Rule version"), RULE_VERSION),
        *_submission_meta(submission.number, submission.sha256, judgement["document"]),
    ]
    warning = _("For reference only. This version does not set the building's status in the city's register.")
    unchecked = [Note(_(UNCHECKED_NOTE), "assumption")] if method == "refined_primary" else []
    result, *workings = explain_judgement(judgement)
    sections = [
        Section("", [Note(warning, "warning"), *open_warnings(judgement), *unchecked, disclaimer()]),
        result,
    ]
    sections += [*sheet_page(judgement), *workings]
    return _pdf(submission.building, f"{_('For reference')} S-{submission.pk}", meta, sections)


def study_report(user: User, study_id: int) -> FileResponse:
    study = get_object_or_404(visible_studies(user), pk=study_id)
    [shown], submission, case = described([study]), study.submission, study.document["case"]
    saved_at = timezone.localtime(study.created_at)
    meta = [
        (_("Name of the study"), study.title),
        (_("Calculated at"), f"{show_date(saved_at.date())} {saved_at:%H:%M}"),
        (_("Record id"), str(study)),
        (_("Rule version"), study.rule_version),
        *_submission_meta(submission.number, submission.sha256, case),
    ]
    warnings = [Note(text, "warning") for text in shown.changes_since]
    sections = [
        Section("", [*warnings, Note(_(NO_STATUS)), disclaimer()]),
        *explain_saved(study.document, study.result),
        input_section(case),
    ]
    return _pdf(study.building, str(study), meta, sections, shown.kind)


def _saved_studies(user: User, building: Building) -> list[Section]:
    rows = [
        (
            f"{shown.study} {shown.name}",
            show_date(timezone.localdate(shown.study.created_at)),
            " ".join([shown.finding.sentence, *shown.changes_since]),
        )
        for shown in described(visible_studies(user).filter(building=building))
    ]
    table = Table("", (_("Name of the study"), _("Calculated at"), _("What it found")), rows)
    return [Section(_("Retrofit and fragility studies"), [Note(_(NO_STATUS)), table])] if rows else []


def _is_the_firms_own(user: User, assessment: Assessment) -> bool:
    """A building that changes hands does not bring the former firm's work with it."""
    if secondary := assessment.typed_record.get("secondary"):
        return visible_submissions(user).filter(pk=secondary["submission_id"]).exists()
    return visible_assignments(user).filter(pk=assessment.building_id).exists()


def _submission_meta(number: int, sha256: str, document: Document) -> list[tuple[str, str]]:
    engineer = by_name(document.get("engineer") or {})
    return [
        (_("Version of the submission"), str(number)),
        (_("Checksum of the submission"), sha256),
        (
            _("Engineer, as submitted"),
            " ".join(filter(None, map(engineer.get, ("name", "registration_number")))),
        ),
    ]


def _pdf(
    building: Building,
    reference: str,
    meta: list[tuple[str, str]],
    sections: Sequence[Section],
    title: str = "",
) -> FileResponse:
    city = CitySettings.current()
    place = [
        (_("Municipality"), f"{city.prefecture} {city.name}".strip()),
        *((FIELDS[name].label, getattr(building, name)) for name in ("address", "external_id")),
    ]
    demo = (
        _("This is a demo. The city, its buildings and its hazard maps are synthetic.")
        if city.is_demo
        else ""
    )
    pdf = render_pdf(
        title or _("Tsunami evacuation building: calculation report"),
        [(label, value) for label, value in place + meta if value],
        sections,
        subtitle=str(building),
        issued_on=timezone.localdate(),
        footer=f"Takadai  {reference}  {str(building)[:NAME_LENGTH_IN_FOOTER]}  {demo}",
        signature_labels=(_("Engineer's name"), _("Registration number"), _("Engineer's office")),
    )
    return attachment(
        pdf, f"{title or _('Calculation report')}_{reference}_{building}.pdf", "application/pdf"
    )
