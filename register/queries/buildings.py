"""The register as pages, the API, the map and exports read it: buildings with results and designations."""

import math
from functools import cache
from typing import Any

import django_filters as filters
from django import forms
from django.contrib.gis.geos import Point, Polygon
from django.db.models import BooleanField, ExpressionWrapper, F, FloatField, Func, Q, QuerySet, Value
from django.db.models.functions import Greatest
from django.db.models.lookups import In
from django.utils.translation import gettext_lazy as _

from assessments.engine.status import Status
from assessments.explain.judged_by import JUDGED_BY_LABELS
from assessments.services.present import (
    current_condition,
    listed_capacity,
    present,
    present_judged_by,
    with_result,
)
from assessments.services.standing import stale_condition
from buildings.fields import FIELDS
from buildings.models.building import LONGITUDE_LATITUDE, Building
from core.db.sql import Fold
from designations import states

DESIGNATION_STATES = ("candidate", "proposed", "designated", "revoked")
ORDERINGS = {
    **{name: name for name in ("id", "name", "external_id", "address", "ward", "storeys", "structure")},
    **{name: f"standing__{name}" for name in ("overall", "tsunami", "seismic", "refuge", "depth_m")},
    **{name: f"standing__{name}" for name in ("least_ratio", "required_short_side_m", "capacity")},
    "listed_capacity": "listed_capacity",
    "usable_capacity": "standing__capacity",
    "designation": "designation_state",
    "updated_at": "changed_at",
}
_RESULT_FILTERS = (
    "overall",
    "tsunami",
    "seismic",
    "refuge",
    "inundated",
    "depth_min",
    "depth_max",
    "missing",
)
MAX_SEARCH_WORDS = 10
_LEAST_METRES_A_DEGREE = 110_000


def register_rows() -> QuerySet[Building]:
    return _annotated().all()


@cache
def _annotated() -> QuerySet[Building]:
    """Only the query is kept, never its rows: building it takes longer than running it."""
    return Building.objects.select_related("standing").annotate(
        stale=ExpressionWrapper(stale_condition(), output_field=BooleanField()),
        listed_capacity=listed_capacity(),
        designation_state=states.state_of_building(),
        designation_confirmed=states.is_confirmed(),
        changed_at=Greatest("updated_at", "standing__changed_at", states.designation_changed_at()),
    )


def distance_m(longitude: float, latitude: float) -> Func:
    """Over the ground, from a point to the nearest part of each building."""
    return Func(
        F("geometry"),
        template=f"ST_Distance(%(expressions)s::geography, ST_Point({longitude:f}, {latitude:f})::geography)",
        output_field=FloatField(),
    )


class CoordinatesField(forms.CharField):
    """Longitude and latitude in pairs, separated by commas."""

    def __init__(self, *, count: int, **options: Any) -> None:
        super().__init__(**options)
        self.count = count

    def clean(self, value: Any) -> list[float] | None:
        if not (text := super().clean(value)):
            return None
        try:
            numbers = [float(part) for part in text.split(",")]
        except ValueError:
            numbers = []
        in_range = all(abs(number) <= (90 if place % 2 else 180) for place, number in enumerate(numbers))
        if len(numbers) != self.count or not in_range:
            message = _("Give %(count)s numbers separated by commas, each longitude before its latitude.")
            raise forms.ValidationError(message, params={"count": self.count})
        return numbers


class CoordinatesFilter(filters.CharFilter):
    field_class = CoordinatesField


def _any_of(field_name: str, codes: Any, help_text: str = "", **options: Any) -> filters.MultipleChoiceFilter:
    choices = [(str(code), str(code)) for code in codes]
    return filters.MultipleChoiceFilter(
        field_name, choices=choices, distinct=False, help_text=help_text, **options
    )


class RegisterFilter(filters.FilterSet):
    """A stale result matches no filter on results, and sorts as none."""

    q = filters.CharFilter(
        method="search", max_length=200, help_text="Words in the name, address, ward or id."
    )
    overall = _any_of("standing__overall", Status, "The three requirements together.")
    tsunami = _any_of("standing__tsunami", Status)
    seismic = _any_of("standing__seismic", Status)
    refuge = _any_of("standing__refuge", Status)
    judged_by = _any_of("judged_by", JUDGED_BY_LABELS, "The check that set `tsunami`.", method="checked_by")
    low_floors = filters.BooleanFilter(
        method="losing_places", help_text="Whether the usable capacity is less than the listed one."
    )
    designation = _any_of("designation_state", DESIGNATION_STATES)
    confirmed = filters.BooleanFilter(
        "designation_confirmed", help_text="Whether the designation is confirmed."
    )
    ward = filters.CharFilter()
    has_ward = filters.BooleanFilter(method="in_some_ward")
    kind = _any_of("kind", FIELDS["kind"].choices)
    use = _any_of("use", FIELDS["use"].choices)
    structure = _any_of("structure", FIELDS["structure"].choices)
    base_isolated = filters.BooleanFilter()
    inundated = filters.BooleanFilter(
        method="wet", help_text="True for a depth above 0, false for a dry site."
    )
    depth_min = filters.NumberFilter("standing__depth_m", "gte", help_text="This depth in metres, or more.")
    depth_max = filters.NumberFilter("standing__depth_m", "lt", help_text="Less than this depth in metres.")
    missing = filters.CharFilter(
        method="lacking", help_text="A field name that the result reports as missing."
    )
    stale = filters.BooleanFilter("stale")
    archived = filters.BooleanFilter(help_text="Archived buildings appear only with this or `updated_since`.")
    updated_since = filters.IsoDateTimeFilter("changed_at", "gte")
    bbox = CoordinatesFilter(method="inside", count=4, help_text="west,south,east,north")
    near = CoordinatesFilter(
        method="around", count=2, help_text="longitude,latitude. Sorts the nearest first."
    )
    within_m = filters.NumberFilter(
        method="later", min_value=0, max_value=1_000_000, help_text="From `near`."
    )
    ordering = filters.ChoiceFilter(
        method="later", choices=[(sign + name, sign + name) for name in ORDERINGS for sign in ("", "-")]
    )

    base_filters: dict[str, Any]

    def __init__(self, data: Any = None, *args: Any, **options: Any) -> None:
        # Each filter in play is copied and gets a form field, so leave out those that are not given.
        self.base_filters = {
            name: one for name, one in type(self).base_filters.items() if name in (data or ())
        }
        super().__init__(data, *args, **options)

    def is_valid(self) -> bool:
        if super().is_valid() and self._given("within_m") is not None and not self._given("near"):
            self.form.add_error("within_m", _("A distance needs the point that it is measured from: `near`."))
        return bool(super().is_valid())

    def filter_queryset(self, queryset: QuerySet[Building]) -> QuerySet[Building]:
        rows: QuerySet[Building] = super().filter_queryset(queryset)
        if any(self._given(name) not in (None, "", []) for name in _RESULT_FILTERS):
            rows = rows.filter(current_condition())
        if self._given("archived") is None and not self._given("updated_since"):
            rows = rows.filter(archived=False)
        if ordering := self._given("ordering"):
            name = ORDERINGS[ordering.lstrip("-")]
            column = present(name.removeprefix("standing__")) if name.startswith("standing__") else F(name)
            direction = column.desc if ordering.startswith("-") else column.asc
            return rows.order_by(direction(nulls_last=True), "pk")
        return rows.order_by(F("distance_m"), "pk") if self._given("near") else rows.order_by("pk")

    def _given(self, name: str) -> Any:
        return self.form.cleaned_data.get(name)

    def later(self, rows: QuerySet[Building], name: str, value: Any) -> QuerySet[Building]:
        """For a parameter that another step applies."""
        return rows

    def search(self, rows: QuerySet[Building], name: str, text: str) -> QuerySet[Building]:
        for word in text.split()[:MAX_SEARCH_WORDS]:
            rows = rows.filter(search_text__contains=Fold(Value(word)))
        return rows

    def in_some_ward(self, rows: QuerySet[Building], name: str, has_ward: bool) -> QuerySet[Building]:
        return rows.exclude(ward="") if has_ward else rows.filter(ward="")

    def wet(self, rows: QuerySet[Building], name: str, wet: bool) -> QuerySet[Building]:
        return rows.filter(Q(standing__depth_m__gt=0) if wet else Q(standing__depth_m=0))

    def checked_by(self, rows: QuerySet[Building], name: str, checks: list[str]) -> QuerySet[Building]:
        return rows.filter(In(present_judged_by(), checks)) if checks else rows

    def losing_places(self, rows: QuerySet[Building], name: str, loses: bool) -> QuerySet[Building]:
        listed = listed_capacity()
        return rows.filter(with_result(capacity__lt=listed) if loses else with_result(capacity=listed))

    def lacking(self, rows: QuerySet[Building], name: str, field_name: str) -> QuerySet[Building]:
        return rows.filter(standing__missing__contains=[field_name])

    def inside(self, rows: QuerySet[Building], name: str, bounds: list[float]) -> QuerySet[Building]:
        west, south, east, north = bounds
        box = Polygon.from_bbox((west, south, east, north))
        box.srid = LONGITUDE_LATITUDE
        return rows.filter(geometry__intersects=box)

    def around(self, rows: QuerySet[Building], name: str, point: list[float]) -> QuerySet[Building]:
        longitude, latitude = point
        located = rows.filter(geometry__isnull=False).annotate(distance_m=distance_m(longitude, latitude))
        if (within_m := self._given("within_m")) is None:
            return located
        # A generous search in degrees lets the index narrow the field before metres are measured.
        degrees = float(within_m) / _LEAST_METRES_A_DEGREE
        degrees /= math.cos(math.radians(min(abs(latitude) + degrees, 89)))
        centre = Point(longitude, latitude, srid=LONGITUDE_LATITUDE)
        return located.filter(geometry__dwithin=(centre, degrees), distance_m__lte=float(within_m))
