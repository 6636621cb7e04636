"""The dashboard as one printed page."""

from collections.abc import Sequence

from django.utils import timezone

from buildings.fields import field_label
from core.display.document import Note, Section, Table
from core.display.numbers import show_number
from core.i18n import gettext as _
from core.i18n import translatable
from core.models import CitySettings
from core.pdf.render import render_pdf
from frontend.views.overview.dashboard_figures import Dashboard, WardRow
from hazard.models import Scenario

MOST_WARDS = 12  # with the longest other tables, this many still fit the page
_MOST_CHARACTERS = 20
NOT_UNSAFE = translatable(
    "“Needs secondary judgement” does not mean unsafe: the severe first check could not show it safe."
)


def council_summary(city: Dashboard) -> bytes:
    settings = CitySettings.current()
    maps = [_brief(name) for name in Scenario.objects.filter(is_active=True).values_list("name", flat=True)]
    waiting = [f"{queue.label} {queue.count:,}" for queue in city.queues if queue.count]
    shares = [[share.label, *_numbers(share.figure.buildings, share.people)] for share in city.shares]
    capacity = Table(
        "", [_("State of the designated capacity"), _("Buildings counted"), field_label("capacity")], shares
    )
    passes = [f"{label} {figure.buildings:,}" for label, figure in city.passes_by_check]
    stale = _("Buildings that are being judged again, and are counted under no result: %(count)s.")
    notes = [
        *([Note(stale % {"count": f"{city.stale.buildings:,}"}, "warning")] if city.stale.buildings else []),
        Note(_(city.capacity_note)),
        Note(f"{_('What the tsunami passes rest on')}: {_(', ').join(passes)} — {_(city.unchecked_note)}"),
        Note(
            _("Hazard maps in use: %(names)s")
            % {"names": _(", ").join(maps[:3]) + "…" * (len(maps) > 3) or "—"}
        ),
        Note(_("Waiting: %(work)s") % {"work": _(", ").join(waiting) or "—"}),
        Note(_(NOT_UNSAFE)),
        Note(_("These figures support the decisions of engineers and the mayor, and do not replace them.")),
    ]
    sections = [
        Section(city.headline, [capacity, Note(str(city.designated.places))]),
        Section(_("Registered buildings by ward and result"), [_wards(city)]),
        Section(_("How to read this"), notes),
    ]
    return render_pdf(
        _("Safety of the tsunami evacuation buildings"),
        [],
        sections,
        subtitle=settings.name,
        issued_on=timezone.localdate(),
        footer=_("Synthetic data") if settings.is_demo else "",
        compact=True,
    )


def _wards(city: Dashboard) -> Table:
    wards = sorted(city.wards, key=lambda ward: -ward.total.buildings)
    shown = MOST_WARDS if len(wards) <= MOST_WARDS else MOST_WARDS - 1
    rows = [_row(_brief(ward.name), [ward]) for ward in wards[:shown]]
    if rest := wards[shown:]:
        rows.append(_row(_("%(count)s other wards") % {"count": len(rest)}, rest))
    if wards:
        rows.append(_row(_("Whole city"), wards))
    results = [status.label for status in city.statuses]
    headings = [
        field_label("ward"),
        _("Buildings counted"),
        *results,
        _("Designated capacity"),
        _("Confirmed safe"),
    ]
    return Table("", headings, rows)


def _row(label: str, wards: Sequence[WardRow]) -> list[str]:
    figures = (
        [
            ward.total.buildings,
            *(figure.buildings for figure in ward.by_status),
            ward.designated.people,
            ward.safe.people_high_enough,
        ]
        for ward in wards
    )
    return [label, *_numbers(*map(sum, zip(*figures, strict=True)))]


def _numbers(*values: int) -> list[str]:
    return [show_number(value, 0) for value in values]


def _brief(name: str) -> str:
    return name if len(name) <= _MOST_CHARACTERS else name[: _MOST_CHARACTERS - 1] + "…"
