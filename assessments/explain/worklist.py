"""What a building still lacks, and what finding it out would settle."""

from typing import NamedTuple

from assessments.explain.primary_verdict import requirement_sentences
from assessments.records.assessment import Record
from assessments.records.screening import REQUIREMENTS
from core.display.numbers import show_at_least, show_at_most
from core.i18n import gettext as _


class Gap(NamedTuple):
    requirement: str  # tsunami, seismic or refuge
    missing: list[str]
    sentence: str


def gaps_of(record: Record) -> list[Gap]:
    sentences = requirement_sentences(record) | _conditions(record)
    return [
        Gap(name, missing, sentences[name])
        for name in REQUIREMENTS
        if (missing := record["missing_for"][name])
    ]


def _conditions(record: Record) -> dict[str, str]:
    """The value that would pass, where one can be named. The tsunami's sentence already names it."""
    conditions, refuge = {}, record["refuge_detail"]
    if record["seismic_detail"]["basis"] == "undated":
        conditions["seismic"] = _(
            "It passes the earthquake check if construction started on or after 1 June 1981."
        )
    elif record["seismic_detail"]["basis"] == "old":
        conditions["seismic"] = _(
            "It predates the 1981 standard. It passes the earthquake check if it has been retrofitted, or "
            "has passed a diagnosis."
        )
    if refuge["basis"] == "only_above_depth" and refuge["top_level_m"]:
        conditions["refuge"] = _(
            "The refuge is high enough if the reference water level is no higher than its floor, at about "
            "%(top)s m."
        ) % {"top": show_at_most(refuge["top_level_m"])}
    elif refuge["basis"] in ("floors_unknown", "storeys_unknown") and refuge["required_level_m"]:
        conditions["refuge"] = _(
            "The refuge needs a floor or roof about %(level)s m or more above the ground."
        ) % {"level": show_at_least(refuge["required_level_m"])}
    return conditions
