"""Events of the history in words, for pages, exports and the API."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from assessments.engine.status import Status
from assessments.models import Assessment
from assessments.screening.findings import REQUIREMENTS
from buildings.consistency import SETTLED_SIDE
from buildings.fields import FIELDS, OVERRIDES, field_label
from buildings.models import Building
from buildings.wording import UNKNOWN, fact_words
from core.i18n import Message, gettext, translatable
from core.i18n import gettext as _
from core.models import CitySettings, Event
from core.services.events import TOPICS

JUDGEMENT_CAUSES = {
    "first": translatable("It had not been judged before."),
    "building": translatable("The building's data or its accepted submission had changed."),
    "city": translatable("A map or a setting had changed, or the whole city was judged again."),
    "rules": translatable("The rules of the judgement had been updated."),
}


@dataclass(frozen=True)
class Change:
    label: str
    before: str
    after: str


@dataclass(frozen=True)
class Entry:
    event: Event
    building_name: str
    judged_by: str = ""  # for an event that does not say so itself

    @property
    def who(self) -> str:
        return str(self.event.actor) if self.event.actor else _("The system")

    @property
    def topic(self) -> str:
        return str(TOPICS.get(self.event.topic, self.event.topic))

    @property
    def title(self) -> str:
        event = self.event
        if event.message:
            return str(Message.from_json(event.message))
        match event.topic:
            case "judgement":
                return _judgement_title({"judged_by": self.judged_by, **(event.details or {})})
            case "building":
                return _building_title(event)
            case "settings":
                return _("The city's settings were saved.")
        return _("A record was changed.") if event.before else _("A record was added.")

    @property
    def reason(self) -> str:
        causes = (self.event.details or {}).get("causes", []) if self.event.topic == "judgement" else []
        return self.event.reason or " ".join(gettext(JUDGEMENT_CAUSES[cause]) for cause in causes)

    @property
    def changes(self) -> list[Change]:
        before, after = self.event.before or {}, self.event.after or {}
        if self.event.topic == "building":
            changes = _building_changes(before, after)
        else:
            changes = [self._plain_change(name, before.get(name), value) for name, value in after.items()]
        # An outline that was redrawn can read the same before and after.
        return [change for change in changes if (change.before, change.after) != (UNKNOWN, UNKNOWN)]

    def _plain_change(self, name: str, before: Any, after: Any) -> Change:
        settings = {field.name: field for field in CitySettings._meta.fields}
        known = self.event.topic == "settings" and name in settings
        return Change(str(settings[name].verbose_name) if known else name, _text(before), _text(after))


def entries(events: Iterable[Event]) -> list[Entry]:
    events = list(events)
    buildings = Building.objects.filter(pk__in={event.building_id for event in events})
    names: dict[int | None, str] = dict(buildings.values_list("pk", "name"))
    methods = _submitted_methods(events)
    return [Entry(event, names.get(event.building_id, ""), methods.get(event.pk, "")) for event in events]


def _submitted_methods(events: Sequence[Event]) -> dict[int, str]:
    """By event. Those of release 0.2.0 call every accepted submission secondary, but its record knows."""
    unnamed = [
        event
        for event in events
        if event.topic == "judgement"
        and (details := event.details or {}).get("method") == "secondary"
        and "judged_by" not in details
    ]
    records = Assessment.objects.filter(pk__in=[event.subject_id for event in unnamed])
    methods: dict[int | None, str] = dict(records.values_list("pk", "record__secondary__document__method"))
    return {event.pk: methods.get(event.subject_id, "") for event in unnamed}


def fact_text(name: str, value: Any) -> str:
    return str(fact_words(name, value))


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    return UNKNOWN if value is None or value == "" else str(value)


def _building_title(event: Event) -> str:
    after = event.after or {}
    if event.kind == "building.added":
        return _("Registered from a file.") if event.job_id else _("Registered.")
    if "archived" in after:
        return _("Archived.") if after["archived"] else _("Restored to the register.")
    was, now = ((side or {}).get("overrides", {}) for side in (event.before, after))
    if now.get(SETTLED_SIDE) not in (None, was.get(SETTLED_SIDE)):
        return _("The short side was checked, and outranks the outline.")
    if "overrides" in after and any(was.get(name) != now.get(name) for name in OVERRIDES):
        return _("A site value was overridden, or an override was removed.")
    return _("Updated from a file.") if event.job_id else _("Edited.")


def _building_changes(before: Mapping[str, Any], after: Mapping[str, Any]) -> list[Change]:
    changes = [
        Change(field_label(name), fact_text(name, before.get(name)), fact_text(name, after[name]))
        for name in (*FIELDS, "geometry")
        if name in after
    ]
    for name in OVERRIDES:
        old, new = (side.get("overrides", {}).get(name, {}).get("value") for side in (before, after))
        if old != new:
            label = _("%(name)s (override)") % {"name": field_label(name)}
            changes.append(Change(label, fact_text(name, old), fact_text(name, new)))
    for name, text in after.get("unread", {}).items():
        if (old := before.get("unread", {}).get(name)) != text:
            label = _("%(name)s (unreadable text)") % {"name": field_label(name)}
            changes.append(Change(label, _text(old), text))
    return changes


def _judgement_title(details: Mapping[str, str]) -> str:
    labels = {name: Status(details[name]).label for name in REQUIREMENTS}
    if details.get("judged_by") == "refined_primary":
        text = _(
            "Refined primary judgement, which does not check scour or debris. "
            "Tsunami: %(tsunami)s; seismic: %(seismic)s; refuge: %(refuge)s."
        )
        return text % labels
    if details["method"] == "secondary":
        return (
            _("Secondary judgement. Tsunami: %(tsunami)s; seismic: %(seismic)s; refuge: %(refuge)s.") % labels
        )
    return _("Primary judgement. Tsunami: %(tsunami)s; seismic: %(seismic)s; refuge: %(refuge)s.") % labels
