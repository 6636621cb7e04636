"""Retrofit and fragility studies."""

from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import generics, serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.api.reports import PDF, ReportView
from assessments.explain.saved_study import KIND_LABELS, finding_of
from assessments.methods.study_starts import STARTS
from assessments.models import Study
from assessments.services import reports, studies, study_inputs
from core.access import READ_OR_SUBMIT, user_of
from core.api.base import MAX_ID, validated
from core.api.jobs import JobSerializer
from core.api.parsers import StorableJSONParser
from core.display.spreadsheets import XLSX_TYPE
from core.files import attachment


class StudySerializer(serializers.ModelSerializer[Study]):
    author = serializers.CharField(source="author.username")
    finding = serializers.SerializerMethodField(help_text="The result in one sentence.")

    class Meta:
        model = Study
        fields = ["id", "building", "submission", "method", "title", "author", "created_at", "finding"]

    def get_finding(self, study: Study) -> str:
        return finding_of(study.document, study.result).sentence


class StudyDetailSerializer(StudySerializer):
    changes_since = serializers.SerializerMethodField(help_text="Empty while the study is current.")

    class Meta(StudySerializer.Meta):
        fields = [*StudySerializer.Meta.fields, "changes_since", "rule_version", "document", "result"]

    def get_changes_since(self, study: Study) -> list[str]:
        return studies.described([study])[0].changes_since


class StudyQuerySerializer(serializers.Serializer[Any]):
    building = serializers.IntegerField(min_value=1, max_value=MAX_ID, required=False)


class StudySubjectSerializer(serializers.Serializer[Any]):
    submission = serializers.IntegerField(min_value=1, max_value=MAX_ID, help_text="An accepted one.")
    method = serializers.ChoiceField(list(KIND_LABELS))


class NewStudySerializer(StudySubjectSerializer):
    title = serializers.CharField(required=False, allow_blank=True)
    changes = serializers.JSONField(required=False, help_text="For `study`. See `takadai judge --schema`.")
    assumptions = serializers.JSONField(required=False, help_text="For `fragility`.")


class StudyWorkbookQuerySerializer(StudySubjectSerializer):
    start = serializers.ChoiceField(list(STARTS), default="", help_text="Prefills a kind of retrofit.")


class StudyUploadSerializer(StudySubjectSerializer):
    workbook = serializers.FileField()


class VisibleStudies(generics.GenericAPIView[Study]):
    queryset = Study.objects.none()

    def get_queryset(self) -> QuerySet[Study]:
        return studies.visible_studies(user_of(self.request))


@extend_schema_view(get=extend_schema(summary="List saved studies", parameters=[StudyQuerySerializer]))
class StudyList(VisibleStudies, generics.ListAPIView[Study]):
    required = {"GET": READ_OR_SUBMIT, "POST": studies.RUNNERS}
    serializer_class = StudySerializer
    parser_classes = [StorableJSONParser]

    def get_queryset(self) -> QuerySet[Study]:
        return super().get_queryset().filter(**validated(StudyQuerySerializer, self.request.query_params))

    @extend_schema(
        summary="Start a study",
        description="Once the job has succeeded, its `result.study` is the id. No study changes a status.",
        request=NewStudySerializer,
        responses={202: JobSerializer},
    )
    def post(self, request: Request) -> Response:
        user, values = user_of(request), validated(NewStudySerializer, request.data)
        subject, method = studies.subject_of(user, values.pop("submission")), values.pop("method")
        return Response(JobSerializer(studies.start(user, subject, method, values)).data, status=202)


@extend_schema_view(get=extend_schema(summary="Read a study, with its inputs and its result"))
class StudyDetail(VisibleStudies, generics.RetrieveAPIView[Study]):
    required = {"GET": READ_OR_SUBMIT}
    serializer_class = StudyDetailSerializer


class StudyReport(ReportView):
    @extend_schema(summary="Download a study's report, as PDF/A", responses=PDF)
    def get(self, request: Request, pk: int) -> FileResponse:
        return reports.study_report(user_of(request), pk)


class StudyWorkbook(ReportView):
    required = {"GET": studies.RUNNERS, "POST": studies.RUNNERS}
    parser_classes = [MultiPartParser]

    @extend_schema(
        summary="Download a workbook for a study's input",
        parameters=[StudyWorkbookQuerySerializer],
        responses={(200, XLSX_TYPE): bytes},
    )
    def get(self, request: Request) -> FileResponse:
        query = validated(StudyWorkbookQuerySerializer, request.query_params)
        subject, method = studies.subject_of(user_of(request), query["submission"]), query["method"]
        name, content = study_inputs.workbook(subject, method, subject.first_values(method, query["start"]))
        return attachment(content, name, XLSX_TYPE)

    @extend_schema(
        summary="Start a study from a filled workbook",
        request=StudyUploadSerializer,
        responses={202: JobSerializer},
    )
    def post(self, request: Request) -> Response:
        user, sent = user_of(request), validated(StudyUploadSerializer, request.data)
        subject = studies.subject_of(user, sent["submission"])
        values = study_inputs.uploaded_values(subject, sent["method"], sent["workbook"])
        return Response(JobSerializer(studies.start(user, subject, sent["method"], values)).data, status=202)
