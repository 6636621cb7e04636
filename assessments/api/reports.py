"""Calculation reports."""

from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.views import APIView

from assessments.services.reports import assessment_report, submission_report
from core.access import READ_OR_SUBMIT, user_of

PDF = {(200, "application/pdf"): OpenApiTypes.BINARY}


class ReportView(APIView):
    required = {"GET": READ_OR_SUBMIT}


class AssessmentReport(ReportView):
    @extend_schema(summary="Download a judgement's calculation report, as PDF/A", responses=PDF)
    def get(self, request: Request, pk: int) -> FileResponse:
        return assessment_report(user_of(request), pk)


class SubmissionReport(ReportView):
    @extend_schema(summary="Download a submission's calculation report, as PDF/A", responses=PDF)
    def get(self, request: Request, pk: int) -> FileResponse:
        return submission_report(user_of(request), pk)
