"""A record in plain sentences, for a reader who is no engineer."""

from collections.abc import Collection
from typing import NamedTuple

from assessments.engine.status import MET, Status
from assessments.explain import evidence
from assessments.explain.judged_by import judged_by
from assessments.explain.primary_words import REFUGE_REASONS, SCOPES, SEISMIC_REASONS, joined_labels
from assessments.records.access import known
from assessments.records.assessment import Record
from assessments.records.screening import Requirement
from assessments.records.versions import read_record
from assessments.screening.conflicts import (
    CONFLICTS,
    OF_FACTS,
    OF_MAPS,
    SIDE_SETTLED,
    conflict_text,
    is_override,
)
from buildings.fields import FIELDS, field_label
from core.display.numbers import show_above, show_number
from core.i18n import active_language
from core.i18n import gettext as _


class Verdict(NamedTuple):
    sentence: str
    next_step: str


def _refined_sentence(status: str) -> str:
    if status == Status.PASS:
        return _(
            "With the engineer's figures, the primary check shows that it would not collapse, overturn or "
            "slide. Scour and debris impact were not checked."
        )
    if status == Status.INCOMPLETE:
        return _("The refined primary judgement is not yet complete enough to show it safe.")
    return _secondary_sentence(status)


def _secondary_sentence(status: str) -> str:
    if status == Status.PASS:
        return _("The secondary judgement shows that it would not collapse, overturn or slide.")
    if status == Status.FAIL:
        return _("The secondary judgement shows that it would not withstand the expected tsunami.")
    if status == Status.NEEDS_SECONDARY:
        return _("Even with the engineer's figures, the primary check does not show it safe.")
    return _("The secondary judgement is not yet complete enough to show it safe.")


def _doubt_sentence(record: Record, requirement: Requirement) -> str:
    """Why a requirement is `incomplete` although the register has the facts; empty if that is not why."""
    doubted = record["doubted_for"][requirement]
    if not doubted or record[requirement] != Status.INCOMPLETE:
        return ""
    unread = record["inputs"].get("unread", {})
    causes = [
        _("%(label)s: “%(text)s” could not be read.") % {"label": field_label(name), "text": unread[name]}
        for name in doubted
        if name in unread
    ]
    causes += [
        conflict_text(each)
        for each in record["conflicts"]
        if each["code"] in OF_FACTS and OF_FACTS[each["code"]].about[0] in doubted
    ]
    return _joined(*causes, _("It cannot pass until that is settled."))


def _conflict_sentences(record: Record, codes: Collection[str]) -> list[str]:
    return [conflict_text(each) for each in record["conflicts"] if each["code"] in codes]


def position_in_doubt(record: Record) -> bool:
    """Then a better position settles the depth, and a typed depth does not."""
    return bool(_conflict_sentences(read_record(record), ("outside_city", "coarse_position")))


def dry_sentence(record: Record) -> str:
    if record["site"]["source"] == "override":
        return _("The site counts as dry only because an official overrode the depth to 0 m.")
    if record["site"]["source"] == "list":
        return _("The building's own record gives a depth of 0 m, so it needs no tsunami check.")
    return _("The site stays dry in every active scenario, so it needs no tsunami check.")


def _incomplete_sentence(record: Record) -> str:
    missing, required_m = record["missing_for"]["tsunami"], record["required_short_side_m"]
    if doubt := _doubt_sentence(record, "tsunami"):
        return doubt
    if causes := _conflict_sentences(record, (*OF_MAPS, "height_estimated")):
        return _joined(*causes)
    if missing == ["short_side_m"]:
        sentence = _("It passes the tsunami check if its short side is at least %(side)s m.")
        return sentence % {"side": show_above(known(required_m))}
    if "use" in missing and required_m is not None:
        sentence = _(
            "It passes the tsunami check if its short side is at least %(side)s m, "
            "unless it is a factory, warehouse, car park, gym or hall."
        )
        return sentence % {"side": show_above(required_m)}
    return _("The tsunami check cannot be finished without: %(fields)s.") % {"fields": joined_labels(missing)}


def tsunami_sentence(record: Record) -> str:
    return _joined(_status_sentence(read_record(record)), *evidence.reasons(record))


def _status_sentence(record: Record) -> str:
    status = record["tsunami"]
    if status == Status.NOT_INUNDATED:
        return dry_sentence(record)
    if (method := judged_by(record)) != "primary":
        said = _refined_sentence(status) if method == "refined_primary" else _secondary_sentence(status)
        doubt = _doubt_sentence(record, "tsunami") if "doubted" in record["secondary"] else ""
        return _joined(said, doubt, *_conflict_sentences(record, OF_MAPS))
    if status == Status.OUT_OF_SCOPE:
        return _(SCOPES[known(record["scope"])])
    if status == Status.INCOMPLETE:
        return _incomplete_sentence(record)
    depth = {"depth": show_number(record["site"]["depth_m"])}
    if status == Status.PASS:
        return _("It would not collapse, overturn or slide in a tsunami %(depth)s m deep.") % depth
    if known(record["primary"])["floats"]:
        return (
            _("The simple, severe check cannot show it safe: there it floats in %(depth)s m of water.")
            % depth
        )
    if record["basements"] and record["basements"]["floats"]:
        return (
            _(
                "The simple, severe check cannot show it safe: its basements make it float "
                "in %(depth)s m of water."
            )
            % depth
        )
    return _(
        "The simple, severe check cannot show it safe: it asks for a short side of %(required)s m, "
        "and this one is %(side)s m."
    ) % {
        "required": show_above(known(record["required_short_side_m"])),
        "side": show_number(known(record["primary"])["short_side_m"]),
    }


def requirement_sentences(record: Record) -> dict[str, str]:
    """Why each of the three requirements has its status."""
    record = read_record(record)
    refuge = record["refuge_detail"]
    levels = {
        "top": show_number(refuge["top_level_m"]),
        "required": show_number(refuge["required_level_m"]),
        "water": show_number(refuge["water_m"]),
    }
    return {
        "tsunami": tsunami_sentence(record),
        "seismic": _doubt_sentence(record, "seismic")
        or _(SEISMIC_REASONS[record["seismic_detail"]["basis"]]),
        "refuge": _doubt_sentence(record, "refuge") or _(REFUGE_REASONS[refuge["basis"]]) % levels,
    }


def _joined(*sentences: str) -> str:
    return ("" if active_language() == "ja" else " ").join(filter(None, sentences))


def _collect(record: Record) -> str:
    missing = [name for name in record["missing"] if name in FIELDS]
    if "depth_m" in missing and position_in_doubt(record):
        missing[missing.index("depth_m")] = "geometry"
    return _("Find out and enter: %(fields)s.") % {"fields": joined_labels(missing)} if missing else ""


def _override_sentence(record: Record) -> str:
    """A result that no map supports says so where it is read first."""
    names = [CONFLICTS[each["code"]].about[0] for each in record["conflicts"] if is_override(each)]
    if judged_by(record) == "primary" and _conflict_sentences(record, (SIDE_SETTLED,)):
        names.append("short_side_m")
    if record["tsunami"] == Status.NOT_INUNDATED:
        names = [name for name in names if name == "depth_m"]
    sentence = _("This rests on an official's override of: %(fields)s.")
    return sentence % {"fields": joined_labels(names)} if names else ""


def _failed(record: Record, reasons: dict[str, str]) -> Verdict | None:
    steps: dict[Requirement, str] = {
        "tsunami": _("Do not designate it as it stands. Study a retrofit, or look for another building."),
        "seismic": _("Do not designate it until it has been retrofitted against earthquakes."),
        "refuge": _("Look for a higher floor or a roof that people can reach, or for another building."),
    }
    failed = [name for name in steps if record[name] == Status.FAIL]
    steps["tsunami"] = _joined(steps["tsunami"], evidence.next_step(record))
    return Verdict(reasons[failed[0]], steps[failed[0]]) if failed else None


def _met(record: Record) -> Verdict:
    if record["tsunami"] == Status.PASS:
        sentence = _("It meets all three requirements: tsunami, earthquake and refuge height.")
    elif record["site"]["source"] == "override":
        sentence = _("Taken as dry, it meets the requirements that apply on a dry site.")
    else:
        sentence = _("The site stays dry, and it meets the requirements that apply there.")
    sentence = _joined(sentence, _override_sentence(record))
    if record["estimated"]:
        step = _("Before a designation is approved, confirm: %(fields)s.")
        return Verdict(sentence, step % {"fields": joined_labels(record["estimated"])})
    if _override_sentence(record):
        return Verdict(sentence, _("Before a designation is approved, read the reason for the override."))
    return Verdict(sentence, _("No further safety check is needed for a designation."))


def verdict(record: Record) -> Verdict:
    """The one thing that matters most, and what to do next."""
    record = read_record(record)
    reasons = requirement_sentences(record)
    if failure := _failed(record, reasons):
        return failure
    if record["tsunami"] in MET:
        if record["seismic"] in MET and record["refuge"] in MET:
            return _met(record)
        if record["tsunami"] == Status.PASS:
            sentence = _("It passes the tsunami check, but facts are missing for the other requirements.")
        elif record["site"]["source"] == "override":
            sentence = _("It is taken as dry, but facts are missing for the other requirements.")
        else:
            sentence = _("The site stays dry, but facts are missing for the other requirements.")
        return Verdict(_joined(sentence, _override_sentence(record)), _collect(record))
    if record.get("secondary") and record["tsunami"] == Status.INCOMPLETE:
        step = evidence.next_step(record) or _("Ask the consultant for what the secondary judgement lacks.")
    elif record["inputs"].get("kind") == "open_ground":
        step = _("Open ground in the inundated area needs its own study of the ground and the water level.")
    elif record["tsunami"] == Status.INCOMPLETE:
        step = ""
    else:
        step = _("Ask a consultant for a secondary judgement, which may well show it safe.")
    return Verdict(reasons["tsunami"], _joined(step, _collect(record)))
