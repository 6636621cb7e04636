"""The register as a file."""

from collections.abc import Iterable

from django.db.models import QuerySet
from django.http import FileResponse, Http404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import generics
from rest_framework.request import Request
from rest_framework.views import APIView

from assessments.exports.formats import FORMATS
from buildings.models import Building
from core.access import Capability, user_of
from core.api.filters import StrictFilterBackend
from core.files import attachment
from register.exports import national_standard
from register.exports.files import export_register
from register.queries.buildings import RegisterFilter, register_rows


def _suffix(suffixes: Iterable[str]) -> OpenApiParameter:
    return OpenApiParameter("suffix", str, OpenApiParameter.PATH, enum=list(suffixes))


def _files(suffixes: Iterable[str]) -> dict[tuple[int, str], OpenApiTypes]:
    media_types = (FORMATS[suffix].content_type.split(";")[0] for suffix in suffixes)
    return {
        (200, name): OpenApiTypes.OBJECT if name.endswith("+json") else OpenApiTypes.BINARY
        for name in media_types
    }


class FileView(APIView):
    required = {"GET": Capability.READ}


class BuildingExport(FileView, generics.GenericAPIView[Building]):
    filter_backends = [StrictFilterBackend]
    filterset_class = RegisterFilter
    pagination_class = None

    def get_queryset(self) -> QuerySet[Building]:
        return Building.objects.none() if getattr(self, "swagger_fake_view", False) else register_rows()

    @extend_schema(
        operation_id="exports_buildings",
        summary="Export buildings with their results",
        description="Takes the filters of the building list. Headings follow Accept-Language.",
        parameters=[_suffix(FORMATS)],
        filters=True,
        responses=_files(FORMATS),
    )
    def get(self, request: Request, suffix: str) -> FileResponse:
        if suffix not in FORMATS:
            raise Http404
        return attachment(
            *export_register(user_of(request), self.filter_queryset(self.get_queryset()), suffix)
        )


class DesignatedExport(FileView):
    @extend_schema(
        operation_id="exports_designated",
        summary="Export the designated buildings in the 39-column national standard",
        parameters=[_suffix(national_standard.SUFFIXES)],
        responses=_files(national_standard.SUFFIXES),
    )
    def get(self, request: Request, suffix: str) -> FileResponse:
        if suffix not in national_standard.SUFFIXES:
            raise Http404
        return attachment(*national_standard.export_designated(user_of(request), suffix))
