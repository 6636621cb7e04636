"""A building as the API gives it: the row, its query, and pages of them."""

from functools import cache
from typing import Any

import numpy as np
import orjson
from django.contrib.gis.db.models.functions import AsGeoJSON
from django.db import connection
from django.db.models import Exists, OuterRef, QuerySet
from django.utils.timezone import get_default_timezone
from rest_framework import serializers
from rest_framework.request import Request

from assessments.models import SubmissionState
from assessments.serializers import (
    METHOD_HELP,
    STALE_HELP,
    judged_by_field,
    listed_capacity_field,
    ratios_field,
    status_field,
    usable_capacity_field,
)
from assessments.services.assignments import visible_assignments
from assessments.services.present import present_judged_by
from assessments.services.submissions import visible_submissions
from buildings.fields import FIELDS
from buildings.models import Building
from buildings.serializers import FactsSerializer, GeometryField
from core.access import Capability, can
from core.api.pagination import IdsFirstPagination
from core.arrays import Ints
from core.db.statements import RowsById, sql_of
from core.models import User
from register.queries.buildings import DESIGNATION_STATES, RegisterFilter, register_rows
from register.queries.cache import FigureCache

Row = dict[str, Any]
NOT_FOR_CONSULTANTS = ("manager", "phone", "notes")


def _of_standing(name: str, help_text: str = "") -> dict[str, Any]:
    return {"source": f"standing.{name}", "allow_null": True, "help_text": help_text}


class BuildingSerializer(serializers.Serializer[Any]):
    """A building with its latest result, which is null while it is stale or has not been made."""

    id = serializers.IntegerField()
    external_id = serializers.CharField(allow_blank=True, help_text="The city's own id.")
    name = serializers.CharField(allow_blank=True)
    address = serializers.CharField(allow_blank=True)
    ward = serializers.CharField(allow_blank=True)
    latitude = serializers.FloatField(allow_null=True)
    longitude = serializers.FloatField(allow_null=True)
    geometry = GeometryField(source="geojson", allow_null=True)
    distance_m = serializers.FloatField(required=False, help_text="From `near`, if that was given.")

    overall = status_field(**_of_standing("overall", "`pass` only when all three requirements are met."))
    tsunami = status_field(**_of_standing("tsunami"))
    seismic = status_field(**_of_standing("seismic"))
    refuge = status_field(**_of_standing("refuge"))
    method = serializers.CharField(**_of_standing("method", METHOD_HELP))
    judged_by = judged_by_field(allow_null=True)
    ratios = ratios_field(**_of_standing("ratios"))
    depth_m = serializers.FloatField(**_of_standing("depth_m", "The design depth."))
    depth_coefficient = serializers.FloatField(**_of_standing("depth_coefficient"))
    required_short_side_m = serializers.FloatField(**_of_standing("required_short_side_m"))
    listed_capacity = listed_capacity_field()
    usable_capacity = usable_capacity_field(source="standing.capacity")
    capacity = usable_capacity_field(source="standing.capacity", help_text="The same as `usable_capacity`.")
    missing = serializers.ListField(child=serializers.CharField(), **_of_standing("missing"))
    assessment = serializers.IntegerField(**_of_standing("assessment_id", "The latest, even if it is stale."))
    stale = serializers.BooleanField(help_text=STALE_HELP)
    designation = serializers.ChoiceField(DESIGNATION_STATES, source="designation_state")
    designation_confirmed = serializers.BooleanField()

    facts = FactsSerializer(source="*")
    sources = serializers.DictField(child=serializers.CharField(), help_text="Where each fact came from.")
    unread = serializers.DictField(
        child=serializers.CharField(), help_text="Imported text that was unreadable."
    )
    overrides = serializers.DictField(child=serializers.DictField())
    archived = serializers.BooleanField()
    version = serializers.IntegerField(help_text="Also sent as the ETag.")
    updated_at = serializers.DateTimeField(source="changed_at")

    def to_representation(self, row: Row) -> dict[str, Any]:
        """Of a row of `rows_for`. Its values are JSON already, and asking each field is slow."""
        shown = {name: row[column] for name, column in _COLUMNS.items() if column in row}
        if row["stale"]:
            shown |= _NO_RESULT
        shown["geometry"] = row["geojson"] and orjson.loads(row["geojson"])
        shown["updated_at"] = row["changed_at"].astimezone(get_default_timezone()).isoformat()
        facts = shown["facts"] = {name: row[name] for name in FIELDS}
        facts["construction_date"] = (day := facts["construction_date"]) and day.isoformat()
        if "is_firms_own" not in row:  # only a consultant's rows have it
            return shown
        facts = {name: value for name, value in facts.items() if name not in NOT_FOR_CONSULTANTS}
        of_another_firm = shown["method"] == "secondary" and not row["is_firms_own"]
        ratios = None if of_another_firm else shown["ratios"]
        return shown | {"facts": facts, "ratios": ratios, "unread": {}, "overrides": {}}


_COLUMNS = {
    name: "id" if field.source == "*" else str(field.source).replace(".", "__")
    for name, field in BuildingSerializer().fields.items()
}
_SELECTED = dict.fromkeys(name for name in (*_COLUMNS.values(), *FIELDS) if name != "distance_m")
_NO_RESULT = dict.fromkeys(
    name for name, column in _COLUMNS.items() if column.startswith("standing__") and name != "assessment"
)


@cache
def _every_row() -> QuerySet[Building, Row]:
    rows = register_rows().annotate(geojson=AsGeoJSON("geometry", precision=9), judged_by=present_judged_by())
    return rows.values(*_SELECTED)


def _sees_every_row(user: Any) -> bool:
    return can(user, Capability.READ, Capability.EDIT)


def rows_for(user: User) -> QuerySet[Building, Row]:
    if _sees_every_row(user):
        return _every_row().all()
    accepted = visible_submissions(user).filter(building=OuterRef("pk"), state=SubmissionState.ACCEPTED)
    assigned = _every_row().filter(pk__in=visible_assignments(user).values("pk"))
    return assigned.annotate(is_firms_own=Exists(accepted))


_rows_by_id = RowsById(_every_row, _SELECTED)
_ordered_ids = FigureCache(most=8)


def _ids_of(rows: QuerySet[Building, Row]) -> Ints:
    sql, values = sql_of(rows.values("pk"))
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT array_to_string(ARRAY({sql}), ' ')", values)
        return np.fromstring(cursor.fetchone()[0], np.int64, sep=" ")


class RowPagination(IdsFirstPagination):
    """A client that turns pages has the register filtered and sorted once, until it changes."""

    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> list[Any]:
        self._filters = sorted(
            item for item in request.query_params.lists() if item[0] in RegisterFilter.base_filters
        )
        # A distance, or a consultant's view.
        self._has_own_columns = "near" in request.query_params or not _sees_every_row(request.user)
        return super().paginate_queryset(queryset, request, view)

    def between(self, queryset: Any, start: int, end: int) -> Any:
        if not start or self._has_own_columns:
            return super().between(queryset, start, end)
        return _rows_by_id(_ordered_ids(repr(self._filters), lambda: _ids_of(queryset))[start:end].tolist())
