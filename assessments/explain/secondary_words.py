"""A secondary result in plain words, for a reader who is no engineer."""

import math
from collections.abc import Mapping
from typing import Any

from assessments.cases.base import label_of
from assessments.cases.methods import METHODS
from assessments.cases.parts import BUOYANCIES, DEFAULT_FRICTION, Face, Foundation, Statements
from assessments.engine import primary
from core.i18n import gettext as _
from core.i18n import noted
from core.numbers import show_at_most, show_number, show_ratio

Stored = Mapping[str, Any]

CHECK_LABELS = {
    **primary.CHECK_LABELS,
    "sliding": noted("Sliding", "secondary check"),
    "uplift": noted("Uplift", "secondary check"),
    "isolation": noted("Isolation layer", "isolation"),
    "isolation_grade_2": noted("Isolation layer: rubber's linear limit", "secondary check"),
    "isolation_grade_3": noted("Isolation layer: rubber's ultimate strain", "secondary check"),
    "moat_clearance": noted("Moat clearance", "isolation"),
    "damper_limit": noted("Damper's limit displacement", "isolation"),
    "bearing_tension": noted("Tension in a bearing", "secondary check"),
    "bearing_pressure": noted("Pressure on a bearing", "secondary check"),
    "steel_frame": noted("Collapse of the steel frame"),
    "frame_collapse": noted("Collapse of the steel frame"),
}


def check_label(name: str) -> str:
    return _(CHECK_LABELS.get(name, name))


def check_name(entry: Stored) -> str:
    """Such as "Collapse, storey 2, face south"."""
    words = {"check": check_label(entry["check"]), "face": entry.get("face"), "storey": entry.get("storey")}
    if words["storey"]:
        return _("%(check)s of storey %(storey)s (face: %(face)s)") % words
    return _("%(check)s (face: %(face)s)") % words if words["face"] else str(words["check"])


def limit_text(limit_m: float | None, searched_m: float) -> str:
    if limit_m is None:
        return _("none up to %(depth)s m") % {"depth": show_at_most(searched_m)}
    return f"{show_number(limit_m)} m"


def spare_depth_m(document: Stored, result: Stored) -> float:
    """Negative if the limit is below the design depth. Rounded down to the centimetre."""
    limit_m = result["searched_to_m"] if result["limit_depth_m"] is None else result["limit_depth_m"]
    return math.floor(round((limit_m - document["depth_m"]) * 100, 6)) / 100


def checks_hold(result: Stored) -> bool:
    return all(ratio is None or ratio >= 1 for ratio in result["ratios"].values())


def verdict_sentence(document: Stored, result: Stored) -> str:
    depth = {"depth": show_number(document["depth_m"])}
    if result["passes"]:
        return _("The building withstands the expected tsunami, %(depth)s m deep.") % depth
    if result["passes"] is None:
        return _("No check fails at %(depth)s m, but something that a pass needs is missing.") % depth
    if document["method"] == "refined_primary":
        return _("Even refined, the primary check does not show the building safe at %(depth)s m.") % depth
    return _("The building does not meet the requirement for the expected tsunami, %(depth)s m deep.") % depth


def spare_sentences(document: Stored, result: Stored) -> list[str]:
    """No depth is called spare unless the building passes."""
    if result["passes"] or (result["limit_depth_m"] is not None and not checks_hold(result)):
        return [_spare_sentence(document, result)]
    return []


def _spare_sentence(document: Stored, result: Stored) -> str:
    spare_m = spare_depth_m(document, result)
    if result["limit_depth_m"] is None:
        words = {"depth": show_at_most(result["searched_to_m"], 2), "spare": show_number(spare_m)}
        return (
            _("No check fails up to %(depth)s m, the deepest examined: %(spare)s m or more to spare.") % words
        )
    words = {"limit": show_number(result["limit_depth_m"]), "check": check_name(result["first_failure"])}
    if checks_hold(result):
        text = _(
            "The checks hold up to %(limit)s m of water, so there is %(spare)s m to spare. "
            "First to fail: %(check)s."
        )
        return text % (words | {"spare": show_number(max(spare_m, 0))})
    text = _("The checks hold only up to %(limit)s m of water, %(short)s m short. First to fail: %(check)s.")
    return text % (words | {"short": show_number(-spare_m)})


def governing_sentences(document: Stored, result: Stored) -> list[str]:
    governing, sentences = result["governing"], []
    if governing:
        words = {"check": check_name(governing), "ratio": show_ratio(governing["ratio"])}
        sentences.append(_("The least safety ratio is %(ratio)s: %(check)s.") % words)
    if governing and governing["ratio"] > 0 and (governing["depth_m"] or math.inf) < document["depth_m"]:
        text = _("It occurs at %(depth)s m, while the water is still rising.")
        sentences.append(text % {"depth": show_number(governing["depth_m"])})
    if result["floats"]:
        sentences.append(_("Buoyancy exceeds what holds the building down: it floats."))
    stated = document.get("statements", {})
    if stated.get("scour_safe") is False:
        sentences.append(_("The engineer states that it is not safe against scour."))
    if stated.get("debris_safe") is False:
        sentences.append(_("The engineer states that it is not safe against debris impact."))
    return sentences


def missing_texts(document: Stored, result: Stored) -> list[str]:
    model = METHODS[document["method"]].model
    return [
        _("Four faces or more") if path == "faces" else label_of(model, path) for path in result["missing"]
    ]


def departures(document: Stored) -> list[tuple[str, str]]:
    """Each condition that is kinder than the default, with the engineer's reason."""
    reasons, footing, found = document["reasons"], document.get("foundation", {}), []
    if document["buoyancy"] != "sealed":
        found.append(
            (
                _("Buoyancy: %(condition)s") % {"condition": _(BUOYANCIES[document["buoyancy"]])},
                reasons["buoyancy"],
            )
        )
    if footing.get("type") == "spread" and footing["friction"] > DEFAULT_FRICTION:
        found.append((f"{label_of(Foundation, 'friction')} = {footing['friction']:g}", reasons["friction"]))
    faces = document.get("faces", [])
    if opened := [face["name"] for face in faces if face.get("openings_pass_through")]:
        found.append((label_of(Face, "openings_pass_through"), ", ".join(opened)))
    if framed := [face["name"] for face in faces if any(band["members"] for band in face["bands"])]:
        found.append(
            (_("Faces where only columns or a frame take the load, in whole or in part"), ", ".join(framed))
        )
    if document["pressure"] == "velocity":
        found.append((_("The pressure comes from the flow velocity"), reasons["velocity"]))
    return found


def statements(document: Stored) -> list[tuple[str, str]]:
    """What the engineer says of scour and debris, with the grounds."""
    stated, answers = document.get("statements", {}), {True: _("Yes"), False: _("No")}
    return [
        (
            f"{label_of(Statements, f'{topic}_safe')}: {answers[stated[f'{topic}_safe']]}",
            stated[f"{topic}_basis"],
        )
        for topic in ("scour", "debris")
        if f"{topic}_safe" in stated
    ]
