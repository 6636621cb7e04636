"""The calculation report (計算書) of a stored assessment."""

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone

from assessments.models import Assessment, Standing
from assessments.reports.calculation import METHOD_LABELS, report_sections
from assessments.services.standing import is_stale
from buildings.fields import FIELDS
from core.access import Capability, require
from core.dates import show_date
from core.files import attachment
from core.i18n import gettext as _
from core.models import CitySettings, User
from core.pdf.render import render_pdf


def download_report(user: User, assessment_id: int) -> FileResponse:
    require(user, Capability.READ)
    assessment = get_object_or_404(Assessment.objects.select_related("building"), pk=assessment_id)
    filename = f"{_('Calculation report')}_{assessment}_{assessment.building}.pdf"
    return attachment(report_pdf(assessment), filename, "application/pdf")


def validity_warning(assessment: Assessment) -> str:
    """Why this assessment is not to be relied on today, if it is not."""
    if not Standing.objects.filter(building_id=assessment.building_id, assessment=assessment).exists():
        return _("This is a past result. A newer judgement has replaced it.")
    if is_stale(assessment.building):
        return _("The building, a map or a setting has changed since this result. It is being judged again.")
    return ""


def report_pdf(assessment: Assessment) -> bytes:
    """Every figure is the record's. Only the names of the building and the city are today's."""
    building, city = assessment.building, CitySettings.current()
    judged_at = timezone.localtime(assessment.created_at)
    meta = [
        (_("Municipality"), f"{city.prefecture} {city.name}".strip()),
        *((FIELDS[name].label, getattr(building, name)) for name in ("address", "external_id")),
        (_("Kind of judgement"), _(METHOD_LABELS[assessment.method])),
        (_("Judged at"), f"{show_date(judged_at.date())} {judged_at:%H:%M}"),
        (_("Record id"), str(assessment)),
        (_("Rule version"), assessment.rule_version),
        (_("Checksum of the inputs"), assessment.input_hash),
    ]
    demo = (
        _("This is a demo. The city, its buildings and its hazard maps are synthetic.")
        if city.is_demo
        else ""
    )
    return render_pdf(
        _("Tsunami evacuation building: calculation report"),
        [(label, value) for label, value in meta if value],
        report_sections(assessment.record, validity_warning(assessment)),
        subtitle=str(building),
        issued_on=timezone.localdate(),
        footer=f"Takadai  {assessment}  {str(building)[:40]}  {demo}",
        signature_labels=(_("Engineer's name"), _("Registration number"), _("Engineer's office")),
    )
