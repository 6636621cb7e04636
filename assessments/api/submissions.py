"""Structural data for the secondary judgement, from draft to decision."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from django_filters.rest_framework import FilterSet, NumberFilter
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field, extend_schema_view
from rest_framework import generics, serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessments.cases.base import within
from assessments.models import Review, Submission, SubmissionFile
from assessments.services import reviews, submissions
from assessments.services.submissions import Entry, visible_submissions
from core.access import READ_OR_SUBMIT, Capability, user_of
from core.api.base import MAX_ID, validated
from core.api.filters import StrictFilterBackend
from core.api.parsers import StorableJSONParser
from core.api.problems import describe
from core.errors import Problem
from core.files import download
from core.models import User

DOCUMENT_HELP = (
    "A `secondary` or `refined_primary` case of `takadai judge --schema`. The city supplies `depth_m`, "
    "`depth_coefficient`, `velocity_m_s` and `zone_factor`: values sent for them are ignored."
)


class SubmissionFileSerializer(serializers.ModelSerializer[SubmissionFile]):
    name = serializers.CharField(source="file.name")
    size_bytes = serializers.IntegerField(source="file.size_bytes")
    sha256 = serializers.CharField(source="file.sha256")

    class Meta:
        model = SubmissionFile
        fields = ["id", "name", "size_bytes", "sha256", "is_source"]


class SubmissionReviewSerializer(serializers.ModelSerializer[Review]):
    user = serializers.CharField(source="user.username")

    class Meta:
        model = Review
        fields = ["accepted", "comment", "user", "created_at"]


class SubmissionSerializer(serializers.ModelSerializer[Submission]):
    firm = serializers.CharField(source="firm.name")
    preview_status = serializers.CharField(
        source="preview.status", help_text="The tsunami status when saved."
    )
    files = SubmissionFileSerializer(many=True)
    reviews = SubmissionReviewSerializer(many=True)

    class Meta:
        model = Submission
        fields = [
            *("id", "building", "number", "firm", "state", "preview_status"),
            *("created_at", "submitted_at", "sha256", "files", "reviews"),
        ]


class SubmissionDetailSerializer(SubmissionSerializer):
    judgement = serializers.SerializerMethodField(
        help_text="`status`, `problems`, the `document` with the city's values, and the `result` of `judge`. "
        "At today's site values while it is a draft, waiting or accepted; else as it was when saved."
    )

    class Meta:
        model = Submission
        fields = [*SubmissionSerializer.Meta.fields, "document", "judgement"]

    @extend_schema_field(OpenApiTypes.OBJECT)
    def get_judgement(self, submission: Submission) -> dict[str, Any]:
        judgement = submissions.present_judgement(submission)
        problems = [describe(Problem.from_json(found)) for found in judgement["problems"]]
        return {key: judgement[key] for key in ("status", "document", "result")} | {"problems": problems}


class SavedSubmissionsSerializer(serializers.Serializer[Any]):
    results = SubmissionSerializer(many=True)


class SubmissionFilter(FilterSet):
    building = NumberFilter("building_id", min_value=1, max_value=MAX_ID)

    class Meta:
        model = Submission
        fields = ["building", "state"]


class SubmissionEntrySerializer(serializers.Serializer[Any]):
    building = serializers.IntegerField(min_value=1, max_value=MAX_ID)
    document = serializers.JSONField(help_text=DOCUMENT_HELP)


class NewSubmissionsSerializer(serializers.Serializer[Any]):
    entries = SubmissionEntrySerializer(many=True)


class AttachmentsSerializer(serializers.Serializer[Any]):
    attachments = serializers.ListField(child=serializers.FileField(), default=list)


class NewSubmissionsWithFilesSerializer(AttachmentsSerializer):
    entries = serializers.JSONField(help_text="The same list as in a JSON request, as JSON text.")


class SubmissionCommentSerializer(serializers.Serializer[Any]):
    comment = serializers.CharField(max_length=5000, allow_blank=True, default="")


def _located(index: int, found: Problem) -> Problem:
    if found.field == "building":
        return replace(found, field=f"entries.{index}.building")
    return within(f"entries.{index}.document", found)


def _submission(request: Request, pk: int) -> Submission:
    return get_object_or_404(visible_submissions(user_of(request)), pk=pk)


def _shown(request: Request, pk: int) -> Response:
    return Response(SubmissionDetailSerializer(_submission(request, pk)).data)


@extend_schema_view(get=extend_schema(summary="List submissions; a consultant sees only their firm's"))
class SubmissionList(generics.ListAPIView[Submission]):
    required = {"GET": READ_OR_SUBMIT, "POST": Capability.SUBMIT}
    serializer_class = SubmissionSerializer
    parser_classes = [StorableJSONParser, MultiPartParser]
    filter_backends = [StrictFilterBackend]
    filterset_class = SubmissionFilter

    def get_queryset(self) -> QuerySet[Submission]:
        if getattr(self, "swagger_fake_view", False):
            return Submission.objects.none()
        return visible_submissions(user_of(self.request)).prefetch_related("files__file", "reviews__user")

    @extend_schema(
        summary="Save a draft for each building, or for none",
        request={
            "application/json": NewSubmissionsSerializer,
            "multipart/form-data": NewSubmissionsWithFilesSerializer,
        },
        responses={201: SavedSubmissionsSerializer},
        filters=False,
    )
    def post(self, request: Request) -> Response:
        body, attachments = request.data, []
        if request.content_type.startswith("multipart/"):
            body = validated(NewSubmissionsWithFilesSerializer, body)
            attachments = body["attachments"]
        entries = [
            Entry(each["building"], each["document"], partial(_located, index))
            for index, each in enumerate(validated(NewSubmissionsSerializer, body)["entries"])
        ]
        drafts = submissions.save_drafts(user_of(request), entries, attachments)
        return Response(SavedSubmissionsSerializer({"results": drafts}).data, status=201)


class SubmissionDetail(APIView):
    required = {"GET": READ_OR_SUBMIT}

    @extend_schema(summary="Read a submission and its result", responses=SubmissionDetailSerializer)
    def get(self, request: Request, pk: int) -> Response:
        return _shown(request, pk)


class Attach(APIView):
    required = {"POST": Capability.SUBMIT}
    parser_classes = [MultiPartParser]

    @extend_schema(
        summary="Attach files to a draft", request=AttachmentsSerializer, responses=SubmissionDetailSerializer
    )
    def post(self, request: Request, pk: int) -> Response:
        draft = _submission(request, pk)
        submissions.attach(
            user_of(request), draft.pk, validated(AttachmentsSerializer, request.data)["attachments"]
        )
        return _shown(request, pk)


class Submit(APIView):
    required = {"POST": Capability.SUBMIT}

    @extend_schema(summary="Send a draft to the city", request=None, responses=SubmissionDetailSerializer)
    def post(self, request: Request, pk: int) -> Response:
        submissions.submit(user_of(request), [_submission(request, pk).pk])
        return _shown(request, pk)


@extend_schema(summary="Accept a submission, so that it sets the building's status")
class Accept(APIView):
    required = {"POST": Capability.REVIEW}
    decide: Callable[[User, int, str], Submission] = staticmethod(reviews.accept)

    @extend_schema(request=SubmissionCommentSerializer, responses=SubmissionDetailSerializer)
    def post(self, request: Request, pk: int) -> Response:
        submission = _submission(request, pk)
        self.decide(
            user_of(request), submission.pk, validated(SubmissionCommentSerializer, request.data)["comment"]
        )
        return _shown(request, pk)


@extend_schema(summary="Return a submission with a comment, or withdraw its acceptance")
class Return(Accept):
    decide = staticmethod(reviews.send_back)


class FileContent(APIView):
    required = {"GET": (Capability.READ_PRIVATE, Capability.SUBMIT)}

    @extend_schema(
        summary="Download a submission's file", responses={(200, "application/octet-stream"): bytes}
    )
    def get(self, request: Request, pk: int, file_pk: int) -> FileResponse:
        return download(get_object_or_404(_submission(request, pk).files, pk=file_pk).file)


urlpatterns = [
    path("submissions/", SubmissionList.as_view(), name="api-submission-list"),
    path("submissions/<int:pk>/", SubmissionDetail.as_view(), name="api-submission-detail"),
    path("submissions/<int:pk>/files/", Attach.as_view(), name="api-submission-attach"),
    path("submissions/<int:pk>/files/<int:file_pk>/", FileContent.as_view(), name="api-submission-file"),
    path("submissions/<int:pk>/submit/", Submit.as_view(), name="api-submission-submit"),
    path("submissions/<int:pk>/accept/", Accept.as_view(), name="api-submission-accept"),
    path("submissions/<int:pk>/return/", Return.as_view(), name="api-submission-return"),
]
