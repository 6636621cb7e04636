"""Calculation reports. The services decide which of them a consultant may have."""

from django.http import FileResponse, HttpRequest

from assessments.services import reports
from core.access import Capability, requires, user_of


@requires(Capability.READ, Capability.SUBMIT)
def assessment_report(request: HttpRequest, pk: int) -> FileResponse:
    return reports.assessment_report(user_of(request), pk)


@requires(Capability.READ, Capability.SUBMIT)
def submission_report(request: HttpRequest, pk: int) -> FileResponse:
    return reports.submission_report(user_of(request), pk)
