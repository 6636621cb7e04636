"""The rows of the register's table, put into words here because a template is slow to do it."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from django.urls import reverse
from django.utils.safestring import SafeString, mark_safe

from assessments.explain.judged_by import JUDGED_BY_LABELS
from assessments.services.present import present_judged_by
from core.db.compiled import Compiled, slot
from core.db.sql import array_text
from core.display.numbers import show_number, show_ratio
from core.i18n import gettext as _
from frontend.templatetags.ui import at_least, outline_of, status_badge, status_mark
from register.exports.files import DESIGNATION_LABELS
from register.queries.buildings import register_rows

_FACTS = ("name", "external_id", "ward", "kind", "use", "structure", "storeys", "base_isolated", "archived")
_RESULTS = (
    *("overall", "tsunami", "seismic", "refuge"),
    *("depth_m", "least_ratio", "required_short_side_m", "capacity"),
)
_RESULT_CELLS = "<td>{}</td>" + '<td class="mark">{}</td>' * 3 + '<td class="number">{}</td>' * 4
_buildings = Compiled(
    lambda: (
        register_rows()
        .annotate(judged_by=present_judged_by())
        .only(*_FACTS, *(f"standing__{name}" for name in _RESULTS))
        .filter(pk__in=slot("ids", "SELECT unnest(%s::bigint[])"))
    )
)


def table_rows(ids: Sequence[int]) -> list[dict[str, Any]]:
    """In the order of `ids`. A stale row has no result, so that an old pass is never shown as current."""
    buildings: dict[int, Any] = {building.pk: building for building in _buildings(ids=array_text(ids))}
    address = reverse("building-detail", args=[0]).replace("/0/", "/{}/")
    badge, mark, words = cache(status_badge), cache(status_mark), cache(_)

    def result_cells(standing: Any, judged_by: str) -> SafeString:
        """Of our own markup, numbers and words: no user's text."""
        check = "" if judged_by == "primary" else f"<small>{words(JUDGED_BY_LABELS[judged_by])}</small>"
        return mark_safe(
            _RESULT_CELLS.format(
                badge(standing.overall) + mark_safe(check),
                *map(mark, (standing.tsunami, standing.seismic, standing.refuge)),
                show_number(standing.depth_m),
                "—" if standing.least_ratio is None else show_ratio(standing.least_ratio),
                at_least(standing.required_short_side_m),
                show_number(standing.capacity, 0),
            )
        )

    def row_of(building: Any) -> dict[str, Any]:
        return {
            "id": str(building.pk),
            "name": str(building),
            "url": address.format(building.pk),
            "outline": outline_of(building),
            "base_isolated": building.base_isolated,
            "archived": building.archived,
            "stale": building.stale,
            "was_judged": hasattr(building, "standing"),
            "designation": words(DESIGNATION_LABELS[building.designation_state]),
            "unconfirmed": building.designation_state == "designated" and not building.designation_confirmed,
            "result": "" if building.stale else result_cells(building.standing, building.judged_by),
            "listed_capacity": show_number(building.listed_capacity, 0),
        }

    return [row_of(buildings[pk]) for pk in ids]
