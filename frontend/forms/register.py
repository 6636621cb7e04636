"""The register's filters as a page shows them. The list, the map and the exports share one query string."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import QueryDict

from assessments.engine.status import STATUS_LABELS, Status
from assessments.explain.capacity import LOST_LABEL
from assessments.explain.judged_by import JUDGED_BY_LABELS
from assessments.reports.calculation import REQUIREMENT_LABELS
from assessments.screening.findings import INPUT_FIELDS
from buildings.fields import FIELDS
from buildings.models import Building
from core.i18n import active_language, translatable
from core.i18n import gettext as _
from register.exports.files import DESIGNATION_LABELS
from register.models import RegisterStamp
from register.queries.buildings import ORDERINGS, RegisterFilter, register_rows
from register.queries.cache import cached_figure

OVERALL_LABELS = {status: label for status, label in STATUS_LABELS.items() if status != Status.NOT_INUNDATED}
YES_OR_NO = {"true": translatable("Yes"), "false": translatable("No")}
# For each filter that is a drop-down: its label, and its choices.
SELECTS: dict[str, tuple[str, Mapping[Any, str]]] = {
    "overall": (translatable("Overall result"), OVERALL_LABELS),
    "designation": (translatable("Designation", "register"), DESIGNATION_LABELS),
    **{name: (label, STATUS_LABELS) for name, label in REQUIREMENT_LABELS.items()},
    "judged_by": (translatable("Kind of judgement"), JUDGED_BY_LABELS),
    "low_floors": (
        LOST_LABEL,
        {"true": translatable("Some", "places"), "false": translatable("None", "places")},
    ),
    **{name: (FIELDS[name].title, FIELDS[name].choices) for name in ("structure", "use", "kind")},
    "missing": (translatable("Missing item"), {name: FIELDS[name].title for name in INPUT_FIELDS}),
    "inundated": (translatable("Inundation", "register"), YES_OR_NO),
    "base_isolated": (FIELDS["base_isolated"].title, YES_OR_NO),
    "archived": (translatable("Archive", "register"), {"true": translatable("Only archived buildings")}),
}
# Filters that only a link sets, such as one from the dashboard.
LINKED = {
    "has_ward": translatable("Ward recorded"),
    "confirmed": translatable("Designation confirmed"),
    "depth_min": translatable("Depth from (m)"),
    "depth_max": translatable("Depth under (m)"),
    "stale": translatable("Being judged again"),
    "updated_since": translatable("Changed since"),
    "bbox": translatable("Area on the map"),
    "near": translatable("Near the point"),
    "within_m": translatable("Within (m)"),
}
ALWAYS_SHOWN = ("q", "overall", "ward", "designation")
MOST_WARDS = 500


def _wards() -> tuple[str, ...]:
    wards = Building.objects.exclude(ward="").order_by("ward").values_list("ward", flat=True).distinct()
    return tuple(wards[:MOST_WARDS])


@lru_cache(maxsize=4)
def _fields(language: str, wards: tuple[str, ...]) -> dict[str, forms.Field]:
    def select(name: str, label: str, choices: Iterable[tuple[str, str]]) -> forms.Field:
        anything = ("", _("Leave them out") if name == "archived" else _("All"))
        return forms.ChoiceField(label=_(label), required=False, choices=[anything, *choices])

    search = forms.SearchInput({"placeholder": _("Name, address or id")})
    return {
        "q": forms.CharField(label=_("Keyword"), required=False, max_length=200, widget=search),
        "ward": select("ward", FIELDS["ward"].title, [(ward, ward) for ward in wards]),
        **{
            name: select(name, label, [(str(code), _(text)) for code, text in choices.items()])
            for name, (label, choices) in SELECTS.items()
        },
    }


class RegisterFilters(forms.Form):
    """Made from a request's query. `rows()` is what it selects; register/filters.html draws it."""

    def __init__(self, query: QueryDict) -> None:
        self.query = QueryDict(mutable=True)
        for name in RegisterFilter.base_filters:
            if values := [value for value in query.getlist(name) if value.strip()]:
                self.query.setlist(name, values)
        self.sort = query.get("sort", "")
        if self.sort.removeprefix("-") in ORDERINGS:
            self.query["ordering"] = self.sort
        self.filter = RegisterFilter(self.query, register_rows())
        super().__init__(initial={name: values[0] for name, values in self.query.lists() if len(values) == 1})
        self.query_string = self.query.urlencode()
        self.stamp = RegisterStamp.current()
        self.wards = cached_figure("wards", _wards, self.stamp)
        self.fields = dict(_fields(active_language(), self.wards))

    def rows(self) -> QuerySet[Building]:
        """Nothing if a filter is invalid: ignoring it would pass off other buildings as matches."""
        rows: QuerySet[Building] = self.filter.qs if self.filter.is_valid() else Building.objects.none()
        return rows

    def main_fields(self) -> list[forms.BoundField]:
        """Those that stand beside the keyword."""
        return [self[name] for name in ALWAYS_SHOWN if name != "q"]

    def more_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in ALWAYS_SHOWN]

    def appearance(self) -> list[Any]:
        """All that the drop-downs depend on. Drawing a dozen of them is slow, so the page keeps them."""
        return [active_language(), self.wards, [self.initial.get(name) for name in ("ward", *SELECTS)]]

    def conditions(self) -> list[dict[str, Any]]:
        """Each filter in force, with the query that drops it. Those that no field shows are `hidden`."""
        conditions = []
        for name, values in self.query.lists():
            if name == "ordering":
                continue
            field = self.fields.get(name)
            choices = dict(getattr(field, "choices", ()))
            for value in values:
                rest = self.query.copy()
                rest.setlist(name, [other for other in values if other != value])
                conditions.append(
                    {
                        "name": name,
                        "value": value,
                        "label": field.label if field else _(LINKED.get(name, name)),
                        "shown": choices.get(value) or (_(YES_OR_NO[value]) if value in YES_OR_NO else value),
                        "without": rest.urlencode(),
                        "hidden": name != "q" and (len(values) > 1 or value not in choices),
                    }
                )
        return conditions
