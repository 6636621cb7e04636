"""A judgement's inputs, each with where it came from."""

from collections.abc import Mapping
from datetime import date
from typing import Any, NamedTuple

from assessments.records.access import by_name
from assessments.records.assessment import Record
from buildings.fields import FIELDS, OVERRIDES, SOURCES, Field
from buildings.wording import fact_words
from core.display.dates import show_date
from core.display.numbers import show_number
from core.i18n import gettext as _


class Fact(NamedTuple):
    name: str
    label: str
    value: str
    source: str


def show_fact(spec: Field, value: Any) -> str:
    """As a document gives it, with a date in its era."""
    if spec.type == "date" and value:
        return show_date(date.fromisoformat(str(value)))
    return str(fact_words(spec.name, value))


def facts_of(values: Mapping[str, Any], sources: Mapping[str, str], unread: Mapping[str, str]) -> list[Fact]:
    """The facts that are known, or whose imported text could not be read."""
    facts = []
    for name, spec in FIELDS.items():
        if values.get(name) not in (None, ""):
            source = _(SOURCES.get(sources.get(name, ""), ""))
            facts.append(Fact(name, spec.label, show_fact(spec, values[name]), source))
        elif name in unread:
            facts.append(Fact(name, spec.label, unread[name], _("Could not be read, so not used")))
    return facts


def input_facts(record: Record) -> list[Fact]:
    inputs = record["inputs"]
    return facts_of(inputs, record["sources"], inputs.get("unread", {})) + _outline_facts(record)


def _outline_facts(record: Record) -> list[Fact]:
    if not (outline := record["inputs"].get("outline")):
        return []
    source = _(SOURCES.get(record["sources"].get("geometry", ""), ""))
    return [
        Fact("outline", _("Area of the outline"), f"{show_number(outline['area_m2'], 1)} m²", source),
        Fact("outline", _("Short side, by the outline"), f"{show_number(outline['short_side_m'])} m", source),
    ]


def site_facts(record: Record) -> list[Fact]:
    """The values that an official may override, as the judgement used them."""
    site = by_name(record["site"])
    facts = []
    for name, spec in OVERRIDES.items():
        value = show_fact(spec, site[name])
        if name == "depth_m" and site["open_class"]:
            value = _("%(depth)s or more") % {"depth": show_fact(spec, site["depth_lower_m"])}
        elif name == "shore_distance_m" and site[name] is not None:
            value = show_fact(spec, int(site[name]))  # down, so that 499.6 m does not read as 500 m
        facts.append(Fact(name, spec.label, value, _site_source(record, name)))
    return facts


def _site_source(record: Record, name: str) -> str:
    site = by_name(record["site"])
    if override := record["overrides"].get(name):
        applied = record["site"]["overrides"].get(name)
        replaced = show_fact(OVERRIDES[name], applied["replaces"] if applied else None)
        words = _("Overridden by %(by)s, in place of %(replaced)s. Reason: %(reason)s")
        return words % {**override, "replaced": replaced}
    if name == "depth_coefficient":
        return _("The city's rule") if site[name] is not None else ""
    if name == "depth_m" and site["source"] == "map":
        return _("Hazard map “%(name)s”") % {"name": site["scenario"]}
    if site[name] is None and not (name == "depth_m" and site["open_class"]):
        return ""
    if site[name] == record["inputs"].get(name) or name == "depth_m":
        return _(SOURCES.get(record["sources"].get(name, ""), "")) or _("The building's own entry")
    return (
        _("Measured from the coast and river lines")
        if name == "shore_distance_m"
        else _("From the hazard map")
    )
