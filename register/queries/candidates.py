"""The list of candidates. It is made in this layer because designated buildings are left out of it."""

from typing import Any

import django_filters
from django.contrib.postgres.expressions import ArraySubquery
from django.db.models import BigIntegerField, CharField, Func, OuterRef, Q, QuerySet, Subquery, Value
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy

from assessments.engine.status import STATUS_LABELS, Status
from assessments.models import Candidate, CandidateSearch
from assessments.services.candidates import entries_on_outline, is_out_of_date
from buildings import estimates
from buildings.fields import FIELDS, STRUCTURES, USES, field_label
from buildings.importing.merging import shown
from buildings.importing.proposals import CLEAR_WITHIN_M, METRES_A_DEGREE
from buildings.models import Building, Outline
from buildings.services.outline_matches import without_outline
from core.db.sql import Fold, among
from core.display.numbers import round_ratio
from core.display.spreadsheets import workbook_of
from core.i18n import gettext as _
from core.japanese import fold
from designations.models.designation import State
from designations.states import has_designation

_lazy = lazy(_, str)
_EXPORTED_FACTS = ("address", "use", "structure", "storeys", "height_m", "completion_year")


def _outlines_of_designated() -> list[int]:
    """`entries_on_outline` from the other side, as there are far fewer designations than candidates."""
    entry = OuterRef("geometry")
    outlines = Outline.objects.filter(
        Q(centre__intersects=entry) | Q(geometry__contains=entry), geometry__bboverlaps=entry
    )
    designated = Building.objects.active().filter(has_designation(Q(state=State.DESIGNATED)))
    each = Func(ArraySubquery(outlines.values("pk")), function="unnest", output_field=BigIntegerField())
    return list(designated.values_list(each, flat=True))


def candidate_rows(search: CandidateSearch | None) -> QuerySet[Candidate]:
    """The largest first. `nearby_name` is an entry without an outline that may be the same building."""
    reach = (OuterRef("outline__geometry"), CLEAR_WITHIN_M / METRES_A_DEGREE)
    nearby = without_outline().filter(geometry__dwithin=reach)
    return (
        Candidate.objects.filter(search_id=search.pk if search else 0)
        .exclude(outline_id__in=among(_outlines_of_designated()))
        # Only to force the join, which drops the candidates whose outlines have been removed.
        .filter(outline__layer__isnull=False, outline__centre__isnull=False)
        .select_related("outline")
        .annotate(
            building_id=Subquery(entries_on_outline().values("pk")[:1]),
            nearby_name=Subquery(nearby.values("name")[:1]),
        )
        .order_by("assumes_rc", "-floor_area_m2", "pk")
    )


class CandidateFilter(django_filters.FilterSet):
    q = django_filters.CharFilter(label=gettext_lazy("Name, address or id"), method="search", max_length=200)
    structure = django_filters.ChoiceFilter(
        "outline__facts__structure",
        label=_lazy(FIELDS["structure"].title),
        choices=[
            *((code, _lazy(STRUCTURES[code])) for code in ("rc", "src", "steel")),
            ("unknown", gettext_lazy("Unknown: would pass if RC")),
        ],
        empty_label=gettext_lazy("Any known"),
        method="of_structure",
    )
    use = django_filters.ChoiceFilter(
        "outline__facts__use",
        label=_lazy(FIELDS["use"].title),
        empty_label=gettext_lazy("Any"),
        choices=[(code, _lazy(label)) for code, label in USES.items()],
    )
    storeys_min = django_filters.NumberFilter(
        label=gettext_lazy("Storeys, at least"),
        method="at_least",
        min_value=1,
        max_value=100,
        decimal_places=0,
    )
    seismic = django_filters.ChoiceFilter(
        label=gettext_lazy("Earthquake requirement"),
        empty_label=gettext_lazy("Any"),
        choices=[(Status.PASS.value, gettext_lazy("Built in 1985 or later"))],
    )

    def filter_queryset(self, queryset: QuerySet[Candidate]) -> QuerySet[Candidate]:
        """Those that rest on an assumed structure are shown only when asked for."""
        assumes_rc = self.form.cleaned_data.get("structure") == "unknown"
        rows: QuerySet[Candidate] = super().filter_queryset(queryset.filter(assumes_rc=assumes_rc))
        return rows

    def of_structure(self, rows: QuerySet[Candidate], name: str, code: str) -> QuerySet[Candidate]:
        return rows if code == "unknown" else rows.filter(**{name: code})

    def at_least(self, rows: QuerySet[Candidate], _name: str, storeys: Any) -> QuerySet[Candidate]:
        return rows.filter(outline__facts__storeys__gte=int(storeys))

    def search(self, rows: QuerySet[Candidate], _name: str, words: str) -> QuerySet[Candidate]:
        address = Func("outline__facts", Value("address"), function="jsonb_extract_path_text")
        parts = (Value("|"), "outline__name", "outline__external_id", address)
        text = Fold(Func(*parts, function="concat_ws", output_field=CharField()))
        return rows.alias(text=text).filter(text__contains=fold(words))


def fact_text(candidate: Candidate, name: str) -> str:
    return str(shown(name, candidate.outline.facts.get(name)))


def candidates_workbook(search: CandidateSearch | None, rows: QuerySet[Candidate]) -> bytes:
    note = _("Out of date: search again") if search and is_out_of_date(search) else ""
    headings = [
        *(_("Outline id"), field_label("name"), field_label("latitude"), field_label("longitude")),
        *(FIELDS[name].heading for name in _EXPORTED_FACTS),
        *(_("Estimated short side (m)"), _("Estimated floor area (m²)"), _("Judged at depth (m)")),
        *(_("Least safety ratio"), _("Result: tsunami"), _("Result: earthquake"), _("Still unknown")),
        *(_("Entry in the register"), _("Caution"), _(estimates.HEADING)),
    ]
    sourced = rows.select_related("outline__layer")
    cells = ([*_cells(row, bool(note)), note, _estimates(row)] for row in sourced.iterator())
    return workbook_of(_("Candidate buildings"), headings, cells)


def _estimates(candidate: Candidate) -> str | None:
    outline = candidate.outline
    known = [name for name in _EXPORTED_FACTS if name in outline.facts]
    return estimates.estimates_text(dict.fromkeys(known, outline.layer.source))


def _cells(candidate: Any, is_stale: bool) -> list[Any]:
    outline, ratio = candidate.outline, candidate.least_ratio
    facts = {name: outline.facts.get(name) for name in _EXPORTED_FACTS}
    results = [
        candidate.depth_m,
        _("no load") if ratio is None else round_ratio(ratio),
        _("Would pass if RC") if candidate.assumes_rc else _("Would pass"),
        _(STATUS_LABELS[Status(candidate.seismic)]),
    ]
    return [
        *(outline.external_id, outline.name, round(outline.centre.y, 7), round(outline.centre.x, 7)),
        *(_(FIELDS[name].choices[v]) if v and FIELDS[name].choices else v for name, v in facts.items()),
        *(round(candidate.short_side_m, 1), round(candidate.floor_area_m2)),
        *(None if is_stale else result for result in results),
        ", ".join(map(field_label, candidate.unknown)),
        registration_of(candidate),
    ]


def registration_of(candidate: Any) -> str:
    if candidate.building_id:
        return _("In the register")
    return _("May be “%(name)s”") % {"name": candidate.nearby_name} if candidate.nearby_name else ""
