"""The calculation report."""

from django.http import FileResponse
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.views import APIView

from assessments.services.reports import download_report
from core.access import Capability, user_of


class AssessmentReport(APIView):
    required = {"GET": Capability.READ}

    @extend_schema(
        summary="Download a judgement's calculation report, as PDF/A",
        responses={(200, "application/pdf"): OpenApiTypes.BINARY},
    )
    def get(self, request: Request, pk: int) -> FileResponse:
        return download_report(user_of(request), pk)


urlpatterns = [path("assessments/<int:pk>/report/", AssessmentReport.as_view(), name="api-assessment-report")]
