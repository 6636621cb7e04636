"""Every change, for one building or the whole city."""

from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers

from assessments.timeline import Entry, entries
from buildings.models import Building
from core.access import Capability, user_of
from core.api.filters import StrictFilterBackend
from core.models import Event
from core.services.events import EventFilter, events_for


class EventSerializer(serializers.Serializer[Entry]):
    id = serializers.IntegerField(source="event.id")
    at = serializers.DateTimeField(source="event.at")
    kind = serializers.CharField(source="event.kind", help_text="Such as `building.changed`.")
    text = serializers.CharField(source="title")
    building = serializers.IntegerField(source="event.building_id", allow_null=True)
    actor = serializers.CharField(
        source="event.actor.username", allow_null=True, help_text="Null for the system."
    )
    job = serializers.IntegerField(
        source="event.job_id", allow_null=True, help_text="Set when a worker did it."
    )
    reason = serializers.CharField(allow_blank=True)
    subject = serializers.IntegerField(
        source="event.subject_id", allow_null=True, help_text="The row concerned."
    )
    before = serializers.DictField(source="event.before", allow_null=True)
    after = serializers.DictField(source="event.after", allow_null=True)
    details = serializers.DictField(source="event.details", allow_null=True)


@extend_schema(summary="List the city's history, the newest first")
class CityHistory(generics.ListAPIView[Any]):
    required = {"GET": Capability.READ}
    serializer_class = EventSerializer
    filter_backends = [StrictFilterBackend]
    filterset_class = EventFilter

    def get_queryset(self) -> QuerySet[Event]:
        return Event.objects.none() if getattr(self, "swagger_fake_view", False) else self.events()

    def events(self) -> QuerySet[Event]:
        return events_for(user_of(self.request))

    def paginate_queryset(self, queryset: Any) -> list[Any]:
        return entries(super().paginate_queryset(queryset) or [])


@extend_schema(summary="List a building's history, the newest first")
class BuildingHistory(CityHistory):
    def events(self) -> QuerySet[Event]:
        return super().events().filter(building_id=get_object_or_404(Building, pk=self.kwargs["pk"]).pk)
