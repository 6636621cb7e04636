"""Designated buildings for other systems: a search, a feed of changes, and open data."""

from typing import Any

from django.db.models import Prefetch, Q, QuerySet
from django.http import Http404
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessments.serializers import (
    STALE_HELP,
    judged_by_field,
    listed_capacity_field,
    status_field,
    usable_capacity_field,
)
from assessments.services.present import present, present_judged_by, usable_capacity
from buildings.models import Building
from core.access import Capability
from core.api.base import MAX_ID, PUBLIC, validated
from core.api.filters import StrictFilterBackend
from core.api.geojson import GeoJSONRenderer
from core.api.pagination import DEFAULT_LIMIT, MAX_LIMIT, IdsFirstPagination, url_with
from core.api.renderers import QuickJSONRenderer
from core.models import CitySettings
from designations import states
from designations.models import Basis, Designation, State
from designations.services import feed
from register.queries.buildings import RegisterFilter, register_rows

OPEN_FILTERS = ("ward", "bbox", "near", "within_m")
OPEN_DATA_CACHE_S = 60
# The columns that the serializers read. Any other would cost a query for each building.
_FACTS = ("external_id", "name", "name_kana", "address", "ward", "latitude", "longitude", "refuge_floor")
_RESULTS = ("overall", "tsunami", "seismic", "refuge", "depth_m")


class BasisInForceSerializer(serializers.Serializer[Designation]):
    basis = serializers.ChoiceField([str(basis) for basis in Basis])
    designated_on = serializers.DateField(allow_null=True)


class OpenSiteSerializer(serializers.Serializer[Building]):
    """All that is published without a login. A field is public only by being named here."""

    id = serializers.IntegerField()
    name = serializers.CharField(allow_blank=True)
    name_kana = serializers.CharField(allow_blank=True)
    address = serializers.CharField(allow_blank=True)
    ward = serializers.CharField(allow_blank=True)
    latitude = serializers.FloatField(allow_null=True)
    longitude = serializers.FloatField(allow_null=True)
    geometry = serializers.SerializerMethodField()
    distance_m = serializers.FloatField(required=False, help_text="From `near`, if that was given.")
    refuge_floor = serializers.CharField(allow_blank=True)
    listed_capacity = listed_capacity_field()
    usable_capacity = usable_capacity_field()
    capacity = usable_capacity_field(source="usable_capacity", help_text="The same as `usable_capacity`.")
    designations = BasisInForceSerializer(source="in_force", many=True)
    confirmed = serializers.BooleanField(
        source="designation_confirmed",
        help_text="Approved, not under review, and passing on a current result.",
    )

    @extend_schema_field({"type": "object", "nullable": True, "description": "A GeoJSON point."})
    def get_geometry(self, building: Building) -> dict[str, Any] | None:
        point = [building.longitude, building.latitude]
        return None if None in point else {"type": "Point", "coordinates": point}


class SiteSerializer(OpenSiteSerializer):
    external_id = serializers.CharField(allow_blank=True)
    designated = serializers.SerializerMethodField(help_text="False once nothing is in force.")
    under_review = serializers.BooleanField()
    overall = status_field(source="present_overall", allow_null=True)
    tsunami = status_field(source="present_tsunami", allow_null=True)
    seismic = status_field(source="present_seismic", allow_null=True)
    refuge = status_field(source="present_refuge", allow_null=True)
    judged_by = judged_by_field(allow_null=True)
    depth_m = serializers.FloatField(source="present_depth_m", allow_null=True)
    stale = serializers.BooleanField(help_text=STALE_HELP)

    def get_designated(self, building: Any) -> bool:
        return bool(building.in_force)


class PresentSiteSerializer(SiteSerializer):
    """A designated building, as the search gives it."""


def _sites() -> QuerySet[Building]:
    in_force = Designation.objects.filter(state=State.DESIGNATED).only("building", "basis", "designated_on")
    return (
        register_rows()
        .select_related(None)
        .only(*_FACTS)
        .annotate(
            under_review=states.is_under_review(),
            usable_capacity=usable_capacity(),
            judged_by=present_judged_by(),
            **{f"present_{name}": present(name) for name in _RESULTS},
        )
        .prefetch_related(Prefetch("designations", in_force.order_by("pk"), "in_force"))
    )


@extend_schema(summary="Find designated buildings by result, area or distance")
class SiteList(generics.ListAPIView[Building]):
    required: dict[str, str] = {"GET": Capability.READ}
    serializer_class: type[OpenSiteSerializer] = PresentSiteSerializer
    filter_backends = [StrictFilterBackend]
    filterset_class = RegisterFilter
    pagination_class = IdsFirstPagination
    renderer_classes = [QuickJSONRenderer, GeoJSONRenderer]

    def get_queryset(self) -> QuerySet[Building]:
        if getattr(self, "swagger_fake_view", False):
            return Building.objects.none()
        return _sites().filter(states.has_designation(Q(state=State.DESIGNATED)))


class OpenFilter(RegisterFilter):
    """Only by place: a filter on a private field would give that field away."""


OpenFilter.base_filters = {name: RegisterFilter.base_filters[name] for name in OPEN_FILTERS}


@extend_schema(summary="Open data: designated buildings, if the city publishes them", auth=[])
class OpenData(SiteList):
    required = {"GET": PUBLIC}
    serializer_class = OpenSiteSerializer
    filterset_class = OpenFilter

    def get(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        if not CitySettings.current().open_data:
            raise Http404
        response = self.list(request)
        response["Access-Control-Allow-Origin"] = "*"
        response["Cache-Control"] = f"public, max-age={OPEN_DATA_CACHE_S}"
        return response


class FeedQuery(serializers.Serializer[Any]):
    after = serializers.IntegerField(
        min_value=0, max_value=MAX_ID, default=0, help_text="The last `cursor` read."
    )
    limit = serializers.IntegerField(min_value=1, max_value=MAX_LIMIT, default=DEFAULT_LIMIT)


class FeedEntrySerializer(serializers.Serializer[Any]):
    position = serializers.IntegerField()
    change = serializers.ChoiceField(["designated", "changed", "revoked"])
    at = serializers.DateTimeField()
    building = SiteSerializer(help_text="As it is now, which may be later than this change.")


class FeedPageSerializer(serializers.Serializer[Any]):
    results = FeedEntrySerializer(many=True)
    next = serializers.URLField(allow_null=True)
    cursor = serializers.IntegerField(help_text="Keep it, and send it as `after` next time.")


class Feed(APIView):
    required = {"GET": Capability.READ}

    @extend_schema(
        summary="Every change to designated buildings since a cursor, revocations included",
        parameters=[FeedQuery],
        responses=FeedPageSerializer,
    )
    def get(self, request: Request) -> Response:
        query = validated(FeedQuery, request.query_params)
        found = feed.changes_after(query["after"], query["limit"] + 1)
        entries = found[: query["limit"]]
        cursor = entries[-1].position if entries else query["after"]
        sites = _sites().in_bulk([entry.building_id for entry in entries])
        page = {
            "results": [vars(entry) | {"building": sites[entry.building_id]} for entry in entries],
            "next": url_with(request, "after", cursor) if found != entries else None,
            "cursor": cursor,
        }
        return Response(FeedPageSerializer(page).data)
