"""A building's consents, agreements, change reports and unlocking arrangements; and the city's documents."""

from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework import generics
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from buildings.models import Building
from core.access import Capability, user_of
from core.api.base import IF_MATCH, validated, version_from_if_match, with_etag
from core.files import ANY_BYTES, attachment, download
from core.models import StoredFile
from designations.api import serializers as shapes
from designations.documents import ledger, notices
from designations.models import ChangeReport, Designation, Paper
from designations.services import paperwork, review

A_FILE = {(200, ANY_BYTES): OpenApiTypes.BINARY}


@extend_schema_view(
    get=extend_schema(summary="List a building's consents and agreements"),
    post=extend_schema(summary="File a consent or an agreement"),
)
class PaperList(generics.ListCreateAPIView[Paper]):
    required = {"GET": Capability.READ_PRIVATE, "POST": Capability.PROPOSE}
    serializer_class = shapes.PaperSerializer
    parser_classes = [MultiPartParser]
    queryset = Paper.objects.none()

    def get_queryset(self) -> QuerySet[Paper]:
        return get_object_or_404(Building, pk=self.kwargs["pk"]).papers.select_related("file")

    def perform_create(self, serializer: Any) -> None:
        building, values = get_object_or_404(Building, pk=self.kwargs["pk"]), dict(serializer.validated_data)
        file = values.pop("file")
        particulars = paperwork.Particulars(**values)
        serializer.instance = paperwork.file_paper(user_of(self.request), building.pk, particulars, file)


class PaperFile(APIView):
    required = {"GET": Capability.READ_PRIVATE}

    @extend_schema(summary="Download a consent or an agreement", responses=A_FILE)
    def get(self, request: Request, pk: int) -> FileResponse:
        return download(get_object_or_404(Paper, pk=pk).file)


class PaperWithdrawal(APIView):
    required = {"POST": Capability.PROPOSE}

    @extend_schema(
        summary="Withdraw a consent or an agreement",
        request=shapes.DecisionReasonSerializer,
        responses=shapes.PaperSerializer,
    )
    def post(self, request: Request, pk: int) -> Response:
        paper = get_object_or_404(Paper, pk=pk)
        reason = validated(shapes.DecisionReasonSerializer, request.data)["reason"]
        return Response(
            shapes.PaperSerializer(paperwork.withdraw_paper(user_of(request), paper, reason)).data
        )


@extend_schema_view(
    get=extend_schema(summary="List the changes that a building's manager reported"),
    post=extend_schema(summary="Record a manager's report, which opens a review"),
)
class ChangeReportList(generics.ListCreateAPIView[ChangeReport]):
    required = {"GET": Capability.READ, "POST": Capability.PROPOSE}
    serializer_class = shapes.ChangeReportSerializer
    queryset = ChangeReport.objects.none()

    def get_queryset(self) -> QuerySet[ChangeReport]:
        return get_object_or_404(Building, pk=self.kwargs["pk"]).change_reports.select_related("file")

    def perform_create(self, serializer: Any) -> None:
        building = get_object_or_404(Building, pk=self.kwargs["pk"])
        serializer.instance = review.report_change(
            user_of(self.request), building.pk, **serializer.validated_data
        )


class ChangeReportFile(APIView):
    required = {"GET": Capability.READ_PRIVATE}

    @extend_schema(summary="Download the file of a manager's report", responses=A_FILE)
    def get(self, request: Request, pk: int) -> FileResponse:
        return download(get_object_or_404(StoredFile, pk=get_object_or_404(ChangeReport, pk=pk).file_id))


class UnlockingDetail(APIView):
    required = {"GET": Capability.READ_PRIVATE, "PUT": Capability.PROPOSE}
    serializer_class = shapes.UnlockingSerializer

    @extend_schema(summary="Read how a building is unlocked")
    def get(self, request: Request, pk: int) -> Response:
        unlocking = paperwork.unlocking_of(user_of(request), get_object_or_404(Building, pk=pk).pk)
        return with_etag(Response(self.serializer_class(unlocking).data), unlocking.version)

    @extend_schema(summary="Record how a building is unlocked", parameters=[IF_MATCH])
    def put(self, request: Request, pk: int) -> Response:
        building, version = get_object_or_404(Building, pk=pk), version_from_if_match(request)
        values = validated(self.serializer_class, request.data)
        unlocking = paperwork.set_unlocking(user_of(request), building.pk, version, **values)
        return with_etag(Response(self.serializer_class(unlocking).data), unlocking.version)


class Notice(APIView):
    required = {"GET": Capability.READ}

    @extend_schema(
        summary="Download a notice as a Word document",
        parameters=[OpenApiParameter("kind", str, OpenApiParameter.PATH, enum=list(notices.TITLES))],
        responses=A_FILE,
    )
    def get(self, request: Request, pk: int, kind: str) -> FileResponse:
        return attachment(*notices.write(kind, [get_object_or_404(Designation, pk=pk)]))


class Ledger(APIView):
    required = {"GET": Capability.READ}

    @extend_schema(summary="Download the ledger of designations as a workbook", responses=A_FILE)
    def get(self, request: Request) -> FileResponse:
        return attachment(*ledger.write())
