"""The rows of the register's table, put into words here because a template is slow to do it."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from django.urls import reverse

from assessments.explain.judged_by import JUDGED_BY_LABELS
from assessments.services.present import present_judged_by
from buildings.models import Building
from core.db.statements import RowsById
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
# In the model's own order, as `from_db` wants them.
_LOADED = [field.name for field in Building._meta.fields if field.name in ("id", *_FACTS)]
_STATES = ("stale", "judged_by", "listed_capacity", "designation_state", "designation_confirmed")
_rows_by_id = RowsById(
    lambda: register_rows().annotate(judged_by=present_judged_by()),
    (*_LOADED, *_STATES, *(f"standing__{name}" for name in _RESULTS)),
)


def table_rows(ids: Sequence[int]) -> list[dict[str, Any]]:
    """In the order of `ids`. A stale row has no result, so that an old pass is never shown as current."""
    address = reverse("building-detail", args=[0]).replace("/0/", "/{}/")
    badge, mark, words = cache(status_badge), cache(status_mark), cache(_)

    def result_of(row: dict[str, Any]) -> dict[str, str]:
        least_ratio = row["standing__least_ratio"]
        return {
            "overall": badge(row["standing__overall"]),
            "judged_by": "" if row["judged_by"] == "primary" else words(JUDGED_BY_LABELS[row["judged_by"]]),
            "tsunami": mark(row["standing__tsunami"]),
            "seismic": mark(row["standing__seismic"]),
            "refuge": mark(row["standing__refuge"]),
            "depth_m": show_number(row["standing__depth_m"]),
            "least_ratio": "—" if least_ratio is None else show_ratio(least_ratio),
            "required_short_side_m": at_least(row["standing__required_short_side_m"]),
            "capacity": show_number(row["standing__capacity"], 0),
        }

    def row_of(row: dict[str, Any]) -> dict[str, Any]:
        building = Building.from_db(None, _LOADED, [row[name] for name in _LOADED])
        return {
            "id": str(building.pk),
            "name": str(building),
            "url": address.format(building.pk),
            "outline": outline_of(building),
            "base_isolated": building.base_isolated,
            "archived": building.archived,
            "stale": row["stale"],
            "was_judged": row["standing__overall"] is not None,
            "designation": words(DESIGNATION_LABELS[row["designation_state"]]),
            "unconfirmed": row["designation_state"] == "designated" and not row["designation_confirmed"],
            **({} if row["stale"] else result_of(row)),
            "listed_capacity": show_number(row["listed_capacity"], 0),
        }

    return [row_of(row) for row in _rows_by_id(ids)]
