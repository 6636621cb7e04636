"""Importing building lists; and, for one address for every upload, hazard maps and shore lines too."""

from typing import Any

from django.db.models import QuerySet
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse
from drf_spectacular.utils import PolymorphicProxySerializer, extend_schema, extend_schema_view
from rest_framework import generics
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from buildings import import_serializers as shapes
from buildings.models import ImportLine, ListImport
from buildings.readers import ListOptions
from buildings.services import list_imports
from core.access import Capability, user_of
from core.api.base import IF_MATCH, validated, version_from_if_match, with_etag
from core.api.jobs import JobSerializer
from core.files import ANY_BYTES, attachment
from core.jobs.queueing import jobs_visible_to
from hazard.api.scenarios import start_upload
from hazard.api.serializers import ScenarioUploadSerializer, ShoreUploadSerializer
from hazard.models.draft import MAP
from hazard.services.imports import IMPORT_MAP, IMPORT_SHORE

_IMPORT_OR_JOB = PolymorphicProxySerializer(
    "ImportOrJob", [shapes.ListImportSerializer, JobSerializer], resource_type_field_name=None
)


def _answer(import_id: int, status: int = 200) -> Response:
    upload = get_object_or_404(list_imports.all_imports(), pk=import_id)
    headers = {"Location": reverse("api-import-detail", args=[upload.pk])} if status == 202 else {}
    return with_etag(
        Response(shapes.ListImportSerializer(upload).data, status, headers=headers), upload.version
    )


@extend_schema_view(
    get=extend_schema(
        summary="List imports",
        parameters=[shapes.ImportKind],
        responses=PolymorphicProxySerializer(
            "ImportOrJob",
            [shapes.ListImportSerializer, JobSerializer],
            resource_type_field_name=None,
            many=True,
        ),
    ),
    post=extend_schema(
        summary="Upload a file to import",
        request=shapes.ListUploadSerializer,
        responses={202: _IMPORT_OR_JOB},
    ),
)
class ImportList(generics.ListAPIView[Any]):
    """Imports, newest first. POST a file, then poll the Location until `status` is no longer `working`.

    With `kind` hazard, coast or river, POST takes the fields of `scenarios/` or `shore-lines/`, and both
    methods answer with jobs.
    """

    required = {"GET": Capability.IMPORT, "POST": Capability.IMPORT}
    parser_classes = [MultiPartParser]
    serializer_class = shapes.ListImportSerializer
    queryset = ListImport.objects.none()

    def get(self, request: Request) -> Response:
        kind = validated(shapes.ImportKind, request.query_params)["kind"]
        if kind == shapes.BUILDINGS:
            page = shapes.ListImportSerializer(self.paginate_queryset(list_imports.all_imports()), many=True)
            return self.get_paginated_response(page.data)
        jobs = jobs_visible_to(user_of(request)).filter(
            kind__in=(IMPORT_MAP, IMPORT_SHORE), params__kind=MAP if kind == "hazard" else kind
        )
        return self.get_paginated_response(JobSerializer(self.paginate_queryset(jobs), many=True).data)

    def post(self, request: Request) -> Response:
        user, kind = user_of(request), validated(shapes.ImportKind, request.data)["kind"]
        if kind != shapes.BUILDINGS:
            serializer = ScenarioUploadSerializer if kind == "hazard" else ShoreUploadSerializer
            job = start_upload(user, validated(serializer, request.data))
            location = reverse("api-job-detail", args=[job.pk])
            return Response(JobSerializer(job).data, 202, headers={"Location": location})
        data = validated(shapes.ListUploadSerializer, request.data)
        upload = list_imports.start(
            user,
            data["file"],
            ListOptions.from_json(data),
            commit=data["commit"],
            as_designated=data["as_designated"],
            ignore_saved_layout=data["ignore_saved_layout"],
        )
        return _answer(upload.pk, 202)


class _OneImport(generics.GenericAPIView[ListImport]):
    serializer_class = shapes.ListImportSerializer
    queryset = list_imports.all_imports()


class ImportDetail(_OneImport):
    required = {"GET": Capability.IMPORT, "PATCH": Capability.IMPORT}

    @extend_schema(summary="Read an import")
    def get(self, request: Request, pk: int) -> Response:
        """How the file was read, and what it would do or did."""
        return _answer(pk)

    @extend_schema(
        summary="Read the file with other options",
        request=shapes.ListRevisionSerializer,
        responses={202: shapes.ListImportSerializer},
        parameters=[IF_MATCH],
    )
    def patch(self, request: Request, pk: int) -> Response:
        """Change the given options, and preview again."""
        upload = self.get_object()
        data = validated(shapes.ListRevisionSerializer, request.data, partial=True)
        version = version_from_if_match(request, required=False)
        options = ListOptions.from_json(upload.options | data)
        list_imports.revise(user_of(request), pk, version, options, data.get("remember", False))
        return _answer(pk, 202)


class ImportCommit(_OneImport):
    """Write what the preview showed. If the register has changed since, `status` returns to `checked`."""

    required = {"POST": Capability.IMPORT}

    @extend_schema(
        summary="Commit an import",
        request=shapes.ListCommitSerializer,
        responses={202: shapes.ListImportSerializer},
        parameters=[IF_MATCH],
    )
    def post(self, request: Request, pk: int) -> Response:
        upload = self.get_object()
        as_designated = validated(shapes.ListCommitSerializer, request.data)["as_designated"]
        list_imports.commit(
            user_of(request), upload.pk, version_from_if_match(request, required=False), as_designated
        )
        return _answer(pk, 202)


class ImportRevert(_OneImport):
    """Archive what it added and put back what it changed, keeping people's later work."""

    required = {"POST": Capability.IMPORT}

    @extend_schema(
        summary="Revert an import",
        request=None,
        responses={202: shapes.ListImportSerializer},
        parameters=[IF_MATCH],
    )
    def post(self, request: Request, pk: int) -> Response:
        list_imports.revert(
            user_of(request), self.get_object().pk, version_from_if_match(request, required=False)
        )
        return _answer(pk, 202)


@extend_schema_view(get=extend_schema(summary="List an import's lines", parameters=[shapes.ImportLineQuery]))
class ImportLines(generics.ListAPIView[ImportLine]):
    """What happens to each row, and each problem by row and cell."""

    required = {"GET": Capability.IMPORT}
    serializer_class = shapes.ImportLineSerializer
    queryset = ImportLine.objects.none()

    def get_queryset(self) -> QuerySet[ImportLine]:
        upload = get_object_or_404(ListImport, pk=self.kwargs["pk"])
        return upload.lines.filter(**validated(shapes.ImportLineQuery, self.request.query_params))


class ImportReport(_OneImport):
    """The problems and changes as an Excel workbook."""

    required = {"GET": Capability.IMPORT}

    @extend_schema(summary="Download an import's report", responses={(200, ANY_BYTES): bytes})
    def get(self, request: Request, pk: int) -> HttpResponseBase:
        return attachment(list_imports.report(self.get_object()), f"import-{pk}.xlsx")
