"""Where an official goes to settle each of a record's conflicts."""

from typing import Any

from django.urls import reverse

from assessments.records.assessment import Record
from assessments.screening.conflicts import CONFLICTS, OF_OVERRIDES, SIDE_SETTLED, conflict_text
from buildings.fields import field_label
from core.i18n import gettext as _

_TO_SETTLE = ("side_against_outline", SIDE_SETTLED, "height_estimated", "may_be_long_span")


def conflicts_with_links(record: Record, building_id: int) -> list[dict[str, Any]]:
    return [
        {"text": conflict_text(each), "links": _links(each["code"], building_id)}
        for each in record["conflicts"]
    ]


def _links(code: str, pk: int) -> list[tuple[str, str]]:
    about = CONFLICTS[code].about
    if not about:
        return [(_("Open the hazard maps"), reverse("scenario-list"))]
    name, label = about[0], {"label": field_label(about[0])}
    on_the_map = [(_("Correct the position on the map"), reverse("building-position", args=[pk]))]
    if name == "geometry":
        return on_the_map
    if code in OF_OVERRIDES:
        return [(_("Change the override"), reverse("building-override", args=[pk, name]))]
    if code in _TO_SETTLE:
        settle = (_("Check and settle: %(label)s") % label, reverse("building-settle", args=[pk, name]))
        return [settle, *(on_the_map if code == SIDE_SETTLED else ())]
    return [(_("Correct: %(label)s") % label, f"{reverse('building-edit', args=[pk])}#id_{name}")]
