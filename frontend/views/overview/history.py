"""A building's timeline, the city's log, and the register on a past day."""

import datetime
from collections.abc import Iterator, Sequence
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from assessments.engine.status import Status
from assessments.screening.findings import REQUIREMENTS
from assessments.timeline import Entry, entries, fact_text
from buildings.fields import FIELDS, field_label
from buildings.models import Building
from buildings.wording import UNKNOWN
from core.access import Capability, requires, user_of
from core.display.spreadsheets import workbook_of
from core.errors import InputError
from core.files import attachment
from core.i18n import Message, translatable
from core.models import Event
from core.services.events import EventFilter, city_events, events_for
from frontend.forms.history import PastRegisterForm, dress_for_page
from frontend.layout.extensions import BuildingPanel, NavGroup, NavItem
from frontend.requests.parameters import page_of
from register.queries.past import buildings_on, ids_registered_on

PANEL_EVENTS = 20
MAX_EXPORT_EVENTS = 100_000
_BATCH = 2000


def _filtered(request: HttpRequest) -> tuple[EventFilter, QuerySet[Event]]:
    events = EventFilter(request.GET, events_for(user_of(request)))
    dress_for_page(events)
    return events, events.qs if events.is_valid() else Event.objects.none()


@requires(Capability.READ)
def log(request: HttpRequest) -> HttpResponse:
    event_filter, events = _filtered(request)
    page = page_of(request, events)
    building_id = event_filter.form.cleaned_data.get("building")
    context = {
        "form": event_filter.form,
        "page": page,
        "entries": entries(page),
        "building": building_id and Building.objects.filter(pk=int(building_id)).first(),
    }
    return render(request, "history/log.html", context)


@requires(Capability.READ)
def log_export(request: HttpRequest) -> HttpResponseBase:
    events = _filtered(request)[1]
    ids = list(events.values_list("pk", flat=True)[: MAX_EXPORT_EVENTS + 1])
    if len(ids) > MAX_EXPORT_EVENTS:
        limit = f"{MAX_EXPORT_EVENTS:,}"
        raise InputError(Message("More than %(limit)s entries match. Export a shorter period.", limit=limit))
    headings = [
        *(pgettext("history", "No."), pgettext("history", "When"), pgettext("history", "Who")),
        *(pgettext("history", "Job"), pgettext("history", "Topic"), "Takadai ID", field_label("name")),
        *(pgettext("history", "What"), pgettext("history", "Changes"), pgettext("history", "Reason")),
    ]
    rows = (_log_row(entry) for batch in _batches(ids) for entry in entries(events.filter(pk__in=batch)))
    title = pgettext("history", "History")
    return attachment(workbook_of(title, headings, rows), f"{title}.xlsx")


def _log_row(entry: Entry) -> list[Any]:
    event = entry.event
    changes = "\n".join(f"{change.label}: {change.before} → {change.after}" for change in entry.changes)
    when = timezone.localtime(event.at).replace(tzinfo=None)
    return [
        *(event.pk, when, entry.who, event.job_id, entry.topic, event.building_id, entry.building_name),
        *(entry.title, changes, entry.reason),
    ]


def _past_query(request: HttpRequest) -> tuple[PastRegisterForm, datetime.date, Any]:
    form = PastRegisterForm(request.GET)
    valid = form.is_valid()
    day = form.cleaned_data.get("day") or timezone.localdate()
    return form, day, ids_registered_on(day, form.cleaned_data["q"]) if valid else []


@requires(Capability.READ)
def past_register(request: HttpRequest) -> HttpResponse:
    form, day, ids = _past_query(request)
    page = page_of(request, ids)
    context = {"form": form, "day": day, "page": page, "buildings": buildings_on(day, list(page))}
    return render(request, "history/past_register.html", context)


@requires(Capability.READ)
def past_register_export(request: HttpRequest) -> HttpResponseBase:
    _form, day, ids = _past_query(request)
    names = (*FIELDS, "geometry")
    verdicts = (
        pgettext("register", "Designation"),
        _("Tsunami result"),
        _("Seismic result"),
        _("Refuge result"),
    )
    rows = (
        [
            building.id,
            building.designation_label,
            *(
                Status(getattr(building.assessment, r)).label if building.assessment else None
                for r in REQUIREMENTS
            ),
            *(_cell(name, building.facts.get(name)) for name in names),
        ]
        for batch in _batches(list(ids))
        for building in buildings_on(day, batch)
    )
    book = workbook_of(day.isoformat(), ["Takadai ID", *verdicts, *map(field_label, names)], rows)
    return attachment(book, _("register on %(day)s") % {"day": day.isoformat()} + ".xlsx")


def _cell(name: str, value: Any) -> Any:
    if type(value) in (int, float):
        return value
    return None if (text := fact_text(name, value)) == UNKNOWN else text


def _batches(ids: Sequence[int]) -> Iterator[Sequence[int]]:
    return (ids[start : start + _BATCH] for start in range(0, len(ids), _BATCH))


def _timeline(request: HttpRequest, building: Building) -> dict[str, Any]:
    events = list(city_events().select_related("actor").filter(building_id=building.pk)[: PANEL_EVENTS + 1])
    shown = [Entry(event, building.name) for event in events[:PANEL_EVENTS]]
    return {"entries": shown, "has_more": len(events) > PANEL_EVENTS}


nav_items = [NavItem(translatable("History", "history"), "history", Capability.READ, NavGroup.DATA, order=80)]
building_panels = [
    BuildingPanel(
        "history", translatable("History", "history"), "history/panel.html", _timeline, Capability.READ, 90
    )
]
