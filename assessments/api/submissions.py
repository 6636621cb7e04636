"""Structural data for the secondary judgement, from draft to decision."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial
from typing import Any, cast

from django.db.models import QuerySet
from django.http import FileResponse
from django.shortcuts import get_object_or_404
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
from assessments.services.positions import Position
from assessments.services.submissions import Entry, visible_submissions
from core.access import READ_OR_SUBMIT, Capability, user_of
from core.api.base import IF_MATCH, MAX_ID, validated, version_from_if_match, with_etag
from core.api.filters import StrictFilterBackend
from core.api.parsers import StorableJSONParser
from core.api.problems import describe
from core.errors import Problem
from core.files import download
from core.i18n import Message

DOCUMENT_HELP = (
    "A `secondary` or `refined_primary` case of `takadai judge --schema`. The city supplies `depth_m`, "
    "`depth_coefficient`, `velocity_m_s` and `zone_factor`: values sent for them are replaced. "
    "`written_for` says which tsunami the statements were made for."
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
    method = serializers.CharField(source="document.method", help_text="`secondary` or `refined_primary`.")
    not_checked = serializers.SerializerMethodField(help_text="What its method leaves out.")
    files = SubmissionFileSerializer(many=True)
    reviews = SubmissionReviewSerializer(many=True)

    class Meta:
        model = Submission
        fields = [
            *("id", "building", "number", "firm", "state", "preview_status"),
            *("created_at", "submitted_at", "sha256", "files", "reviews", "method", "not_checked"),
        ]

    def get_not_checked(self, submission: Submission) -> list[str]:
        return ["scour", "debris"] if submission.document["method"] == "refined_primary" else []


class SheetWarningSerializer(serializers.Serializer[Any]):
    key = serializers.CharField(help_text="What `acknowledged` takes.")
    path = serializers.CharField(allow_blank=True)
    message = serializers.CharField()
    question = serializers.CharField(help_text="What to ask the consultant.")
    acknowledged_by = serializers.CharField(allow_null=True)
    acknowledged_at = serializers.DateTimeField(allow_null=True)


class SubmissionDetailSerializer(SubmissionSerializer):
    judgement = serializers.SerializerMethodField(
        help_text="`status`, `problems`, the `document` with the city's values, and the `result` of `judge`. "
        "At today's site values while it is a draft, waiting, accepted or standing; else as when saved."
    )
    warnings = serializers.SerializerMethodField()
    sets_status = serializers.SerializerMethodField(
        help_text="Whether it sets the building's tsunami status, as a withdrawn failure still does."
    )
    set_aside = serializers.SerializerMethodField(help_text="`by`, `at` and `reason`, or null.")

    class Meta:
        model = Submission
        fields = [
            *SubmissionSerializer.Meta.fields,
            "document",
            "judgement",
            "warnings",
            "sets_status",
            "set_aside",
        ]

    @cached_property
    def position(self) -> Position:
        return submissions.position_of(cast(Submission, self.instance))

    @extend_schema_field(OpenApiTypes.OBJECT)
    def get_judgement(self, submission: Submission) -> dict[str, Any]:
        judgement = self.position.judgement
        problems = [describe(Problem.from_json(found)) for found in judgement["problems"]]
        return {**{key: judgement[key] for key in ("status", "document", "result")}, "problems": problems}

    @extend_schema_field(SheetWarningSerializer(many=True))
    def get_warnings(self, submission: Submission) -> list[dict[str, Any]]:
        return [
            {name: warning[name] for name in ("key", "path")}
            | {name: str(Message.from_json(warning[name])) for name in ("message", "question")}
            | {
                "acknowledged_by": signed and signed.user.username,
                "acknowledged_at": signed and signed.signature["at"],
            }
            for warning, signed in self.position.warnings
        ]

    def get_sets_status(self, submission: Submission) -> bool:
        return self.position.governs

    def get_set_aside(self, submission: Submission) -> dict[str, Any] | None:
        if not hasattr(submission, "set_aside"):
            return None
        decision = submission.set_aside
        return {"by": decision.user.username, "at": decision.signature["at"], "reason": decision.reason}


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


class AcknowledgedSerializer(serializers.Serializer[Any]):
    acknowledged = serializers.ListField(
        child=serializers.CharField(), default=list, help_text="The `key` of each of the `warnings`."
    )


class AcceptanceSerializer(SubmissionCommentSerializer, AcknowledgedSerializer):
    pass


class SettingAsideSerializer(serializers.Serializer[Any]):
    reason = serializers.CharField(max_length=5000)


def _located(index: int, found: Problem) -> Problem:
    if found.field == "building":
        return replace(found, field=f"entries.{index}.building")
    return within(f"entries.{index}.document", found)


def _submission(request: Request, pk: int) -> Submission:
    return get_object_or_404(visible_submissions(user_of(request)), pk=pk)


def _shown(request: Request, pk: int) -> Response:
    shown = SubmissionDetailSerializer(_submission(request, pk))
    return with_etag(Response(shown.data), shown.position.etag)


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
        summary="Attach files to a draft; each replaces an attachment of its name",
        request=AttachmentsSerializer,
        responses=SubmissionDetailSerializer,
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


class Decision(APIView):
    """`If-Match` takes the submission's ETag, which also moves with its site values and its warnings."""

    required = {"POST": Capability.REVIEW}
    body: type[serializers.Serializer[Any]] = SubmissionCommentSerializer
    decide: Callable[..., Submission]

    def post(self, request: Request, pk: int) -> Response:
        submission, seen = _submission(request, pk), version_from_if_match(request, required=False)
        self.decide(user_of(request), submission.pk, seen=seen, **validated(self.body, request.data))
        return _shown(request, pk)


def _decision(summary: str, body: type[serializers.Serializer[Any]] = SubmissionCommentSerializer) -> Any:
    schema = extend_schema(
        summary=summary, request=body, parameters=[IF_MATCH], responses=SubmissionDetailSerializer
    )
    return extend_schema_view(post=schema)


@_decision("Accept a submission, so that it sets the building's status", AcceptanceSerializer)
class Accept(Decision):
    body, decide = AcceptanceSerializer, staticmethod(reviews.accept)


@_decision("Acknowledge the warnings that an accepted submission has gained", AcknowledgedSerializer)
class Acknowledge(Decision):
    body, decide = AcknowledgedSerializer, staticmethod(reviews.acknowledge)


@_decision("Return a submission with a comment, or withdraw its acceptance")
class Return(Decision):
    decide = staticmethod(reviews.send_back)


@_decision("Withdraw an acceptance. A failure still stands")
class Withdraw(Decision):
    decide = staticmethod(reviews.withdraw)


@_decision("Close a waiting submission that no firm can correct")
class Close(Decision):
    decide = staticmethod(reviews.close)


@_decision("Set aside the standing result of a withdrawn or replaced submission", SettingAsideSerializer)
class SetResultAside(Decision):
    required = {"POST": Capability.APPROVE}
    body, decide = SettingAsideSerializer, staticmethod(reviews.set_aside)


class FileContent(APIView):
    required = {"GET": (Capability.READ_PRIVATE, Capability.SUBMIT), "DELETE": Capability.SUBMIT}

    @extend_schema(
        summary="Download a submission's file", responses={(200, "application/octet-stream"): bytes}
    )
    def get(self, request: Request, pk: int, file_pk: int) -> FileResponse:
        return download(get_object_or_404(_submission(request, pk).files, pk=file_pk).file)

    @extend_schema(summary="Remove an attachment from a draft", responses={204: None})
    def delete(self, request: Request, pk: int, file_pk: int) -> Response:
        attached = get_object_or_404(_submission(request, pk).files, pk=file_pk)
        submissions.detach(user_of(request), pk, attached.pk)
        return Response(status=204)
