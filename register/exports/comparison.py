"""The changes that a comparison found, as a workbook."""

from typing import Any

from assessments.engine.status import Status
from assessments.explain.capacity import USABLE_LABEL
from buildings.fields import field_label
from core.display.spreadsheets import workbook_of
from core.i18n import gettext as _
from core.i18n import translatable
from register.models import Comparison
from register.services.comparisons import PARTS, changes_of, is_out_of_date

_FACTS = ("external_id", "name", "address", "ward")
_STATUSES = {
    "overall": translatable("Overall result"),
    "tsunami": translatable("Tsunami", "column"),
    "refuge": translatable("Refuge", "column"),
}
_FIGURES = {"depth_m": translatable("Depth (m)"), "capacity": USABLE_LABEL}
_SIDES = {"before": translatable("%(figure)s: now"), "after": translatable("%(figure)s: with the new map")}


def comparison_workbook(comparison: Comparison, part: str = "all") -> bytes:
    headings = [_("Building number"), *map(field_label, _FACTS), _(PARTS["designated"][0])]
    headings += [
        _(side) % {"figure": _(label)}
        for label in (_STATUSES | _FIGURES).values()
        for side in _SIDES.values()
    ]
    headings += [_("Fewer people who can shelter"), _("New map"), _("Remark")]
    remark = _("Out of date") if is_out_of_date(comparison) else ""
    changes = changes_of(comparison, part).values(
        "building_id",
        "designated",
        "capacity_lost",
        *(f"building__{name}" for name in _FACTS),
        *(f"{name}_{side}" for name in _STATUSES | _FIGURES for side in _SIDES),
    )
    rows = ([*_cells(change), comparison.scenario.name, remark] for change in changes)
    return workbook_of(str(comparison), headings, rows)


def _cells(change: dict[str, Any]) -> list[Any]:
    return [
        change["building_id"],
        *(change[f"building__{name}"] for name in _FACTS),
        _("Yes") if change["designated"] else _("No"),
        *(Status(change[f"{name}_{side}"]).label for name in _STATUSES for side in _SIDES),
        *(change[f"{name}_{side}"] for name in _FIGURES for side in _SIDES),
        change["capacity_lost"],
    ]
