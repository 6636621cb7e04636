"""The consultant's workbook, down and up."""

from typing import Any

from django.http import FileResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessments.api.submissions import AttachmentsSerializer, SavedSubmissionsSerializer
from assessments.services import workbooks
from core.access import Capability, user_of
from core.api.base import MAX_ID, validated
from core.display.spreadsheets import XLSX_TYPE
from core.files import attachment


class WorkbookQuerySerializer(serializers.Serializer[Any]):
    building = serializers.ListField(
        child=serializers.IntegerField(min_value=1, max_value=MAX_ID),
        default=list,
        help_text="Repeat it for several buildings. Without it, all of the firm's.",
    )


class WorkbookUploadSerializer(AttachmentsSerializer):
    workbook = serializers.FileField(help_text="XLSX, XLS or ODS.")
    keep_attachments = serializers.BooleanField(
        default=False, help_text="Carry over the attachments of each building's last version."
    )


class SavedWorkbookSerializer(SavedSubmissionsSerializer):
    notices = serializers.ListField(child=serializers.CharField(), help_text="What was left unread.")


class Workbook(APIView):
    required = {"GET": Capability.SUBMIT, "POST": Capability.SUBMIT}
    parser_classes = [MultiPartParser]

    @extend_schema(
        summary="Download the prefilled workbook",
        parameters=[WorkbookQuerySerializer],
        responses={(200, XLSX_TYPE): bytes},
    )
    def get(self, request: Request) -> FileResponse:
        building_ids = validated(WorkbookQuerySerializer, request.query_params)["building"]
        name, content = workbooks.download(user_of(request), building_ids)
        return attachment(content, name, XLSX_TYPE)

    @extend_schema(
        summary="Save a draft for each building in a filled workbook, or for none",
        request=WorkbookUploadSerializer,
        responses={201: SavedWorkbookSerializer},
    )
    def post(self, request: Request) -> Response:
        saved = workbooks.upload(user_of(request), **validated(WorkbookUploadSerializer, request.data))
        body = SavedWorkbookSerializer({"results": saved.drafts, "notices": saved.notices})
        return Response(body.data, status=201)
