"""The city's settings."""

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.access import Capability, user_of
from core.api.base import IF_MATCH, validated, version_from_if_match, with_etag
from core.models import CitySettings
from core.services.city import update_settings


class CitySerializer(serializers.ModelSerializer[CitySettings]):
    class Meta:
        model = CitySettings
        exclude = ["id"]
        extra_kwargs = {"name": {"allow_blank": True}}  # a new installation has none yet


class CityDetail(APIView):
    required = {"GET": Capability.READ, "PATCH": Capability.ADMINISTER}

    @extend_schema(summary="Read the city's settings", responses=CitySerializer)
    def get(self, request: Request) -> Response:
        city = CitySettings.current()
        return with_etag(Response(CitySerializer(city).data), city.version)

    @extend_schema(
        summary="Change the city's settings",
        parameters=[IF_MATCH],
        request=CitySerializer,
        responses=CitySerializer,
    )
    def patch(self, request: Request) -> Response:
        seen = version_from_if_match(request)
        version = CitySettings.current().version if seen is None else seen
        update_settings(user_of(request), version, validated(CitySerializer, request.data, partial=True))
        return self.get(request)
