"""A secondary result in plain words, for a reader who is no engineer."""

import math
from collections.abc import Mapping
from typing import Any, cast

from assessments.cases.base import label_of
from assessments.cases.grounds import are_grounds
from assessments.cases.parts import BUOYANCIES, DEFAULT_FRICTION, Face, Foundation, Reasons, Statements
from assessments.engine import primary
from assessments.engine.status import Status
from assessments.methods.catalogue import METHODS
from assessments.methods.further import unsettled
from assessments.methods.isolated_building import doubted_check
from assessments.records.access import by_name, known
from assessments.records.checks import Place
from assessments.records.document import Document
from assessments.records.result import Result
from assessments.records.versions import calculation_constants_of, read_result
from core.display.numbers import show_at_most, show_number, show_ratio
from core.i18n import gettext as _
from core.i18n import translatable

Stored = Mapping[str, Any]  # a part of a study, which is no assessment and has no types
_QUOTED_LENGTH = 40

CHECK_LABELS = {
    **primary.CHECK_LABELS,
    "sliding": translatable("Sliding", "secondary check"),
    "uplift": translatable("Uplift", "secondary check"),
    "isolation": translatable("Isolation layer", "isolation"),
    "isolation_limits": translatable("Isolation layer: past any limit, with the time history"),
    "isolation_grade_2": translatable("Isolation layer: rubber's linear limit", "secondary check"),
    "isolation_grade_3": translatable("Isolation layer: rubber's ultimate strain", "secondary check"),
    "moat_clearance": translatable("Moat clearance", "isolation"),
    "damper_limit": translatable("Damper's limit displacement", "isolation"),
    "bearing_tension": translatable("Tension in a bearing", "secondary check"),
    "bearing_pressure": translatable("Pressure on a bearing", "secondary check"),
    "steel_frame": translatable("Collapse of the steel frame"),
    "frame_collapse": translatable("Collapse of the steel frame"),
    "width_thickness": translatable("Width-thickness of a column"),
}
FURTHER_LABELS = {
    "slow_water": translatable("At a velocity of 3.0 m/s", "further check"),
    "debris_dam": translatable("Dammed by debris", "further check"),
    "pivot": translatable("About the foundation's underside", "further check"),
    "foundation": translatable("Foundation's weight and buoyancy", "further check"),
    "basements": translatable("Buoyancy of the basements", "further check"),
    "h_columns": translatable("H columns", "further check"),
    "hinge_buckling": translatable("Lateral buckling of the hinges", "further check"),
}


def further_label(name: str) -> str:
    return _(FURTHER_LABELS.get(name, name))


def check_label(name: str) -> str:
    return _(CHECK_LABELS.get(name, name))


def check_name(entry: Place) -> str:
    """Such as "Collapse, storey 2, face south"."""
    words = {"check": check_label(entry["check"]), "face": entry.get("face"), "storey": entry.get("storey")}
    if entry.get("dynamic"):
        return _("%(check)s, when the tsunami's front strikes (time history)") % words
    if words["storey"]:
        return _("%(check)s of storey %(storey)s (face: %(face)s)") % words
    return _("%(check)s (face: %(face)s)") % words if words["face"] else str(words["check"])


def limit_text(limit_m: float | None, searched_m: float) -> str:
    if limit_m is None:
        return _("none up to %(depth)s m") % {"depth": show_at_most(searched_m)}
    return f"{show_number(limit_m)} m"


def _first_limit(result: Result) -> tuple[float | None, str]:
    """The limit depth, and the check that sets it. For a pass, the further checks count."""
    limit_m, first = result["limit_depth_m"], result["first_failure"]
    name = check_name(first) if first else ""
    for key, each in sorted(read_result(result)["further_checks"].items()) if result["passes"] else ():
        own_m = None if each["settled"] else each["limit_depth_m"]
        if own_m is not None and (limit_m is None or own_m < limit_m):
            limit_m, name = own_m, _("the further check “%(check)s”") % {"check": further_label(key)}
    return limit_m, name


def spare_depth_m(document: Document, result: Result) -> float:
    """Negative if the limit is below the design depth. Rounded down to the centimetre."""
    limit_m, _name = _first_limit(result)
    deepest_m = result["searched_to_m"] if limit_m is None else limit_m
    return float(math.floor(round((deepest_m - document["depth_m"]) * 100, 6)) / 100)


def doubts(result: Result) -> list[str]:
    """The checks that do not hold, though they fail nothing: each bars a pass."""
    doubted = doubted_check(result["isolation"]) if "isolation" in result else None
    further = sorted(unsettled(read_result(result)["further_checks"]))
    names = [check_name(cast(Place, doubted))] if doubted else []
    return names + [_("the further check “%(check)s”") % {"check": further_label(key)} for key in further]


def checks_hold(result: Result) -> bool:
    return all(ratio is None or ratio >= 1 for ratio in result["ratios"].values())


def verdict_sentence(document: Document, result: Result) -> str:
    depth = {"depth": show_number(document["depth_m"])}
    if result["passes"]:
        return _("The building withstands the expected tsunami, %(depth)s m deep.") % depth
    if result["passes"] is None and (doubted := doubts(result)):
        text = _("The building is not shown safe at %(depth)s m. What does not hold: %(checks)s.")
        return text % (depth | {"checks": "; ".join(doubted)})
    if result["passes"] is None:
        return _("No check fails at %(depth)s m, but something that a pass needs is missing.") % depth
    if document["method"] == "refined_primary":
        return _("Even refined, the primary check does not show the building safe at %(depth)s m.") % depth
    return _("The building does not meet the requirement for the expected tsunami, %(depth)s m deep.") % depth


def status_sentence(passes: bool | None) -> str:
    """For a study, which starts from the building's own result."""
    status = {True: Status.PASS, False: Status.FAIL, None: Status.INCOMPLETE}[passes]
    return _("As the building stands, its tsunami result is “%(status)s”.") % {"status": status.label}


def spare_sentences(document: Document, result: Result) -> list[str]:
    """No depth is called spare unless the building passes."""
    if result["passes"] or (result["limit_depth_m"] is not None and not checks_hold(result)):
        return [_spare_sentence(document, result)]
    return []


def _spare_sentence(document: Document, result: Result) -> str:
    spare_m, (limit_m, first) = spare_depth_m(document, result), _first_limit(result)
    if limit_m is None:
        words = {"depth": show_at_most(result["searched_to_m"], 2), "spare": show_number(spare_m)}
        return (
            _("No check fails up to %(depth)s m, the deepest examined: %(spare)s m or more to spare.") % words
        )
    words = {"limit": show_number(limit_m), "check": first}
    if checks_hold(result):
        text = _(
            "The checks hold up to %(limit)s m of water, so there is %(spare)s m to spare. "
            "First to fail: %(check)s."
        )
        return text % (words | {"spare": show_number(max(spare_m, 0))})
    text = _("The checks hold only up to %(limit)s m of water, %(short)s m short. First to fail: %(check)s.")
    return text % (words | {"short": show_number(-spare_m)})


def governing_sentences(document: Document, result: Result) -> list[str]:
    governing, sentences = result["governing"], _doubt_sentences(result)
    if governing and known(governing["ratio"]) >= 1 and doubts(result):
        governing = None  # a ratio that holds would only hide those that do not
    if governing:
        words = {"check": check_name(governing), "ratio": show_ratio(governing["ratio"])}
        sentences.append(_("The least safety ratio is %(ratio)s: %(check)s.") % words)
    if (
        governing
        and known(governing["ratio"]) > 0
        and (governing["depth_m"] or math.inf) < document["depth_m"]
    ):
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


def _doubt_sentences(result: Result) -> list[str]:
    sentences, layer = [], result.get("isolation")
    if layer and layer["passes"] is None and (doubted := doubted_check(layer)):
        text = _("The isolation layer holds only up to %(limit)s m of water, and needs a detailed study.")
        sentences.append(text % {"limit": show_number(layer["limit_depth_m"])})
        if not result["governing"] or result["governing"]["ratio"] != doubted["ratio"]:
            words = {"check": check_name(cast(Place, doubted)), "ratio": show_ratio(doubted["ratio"])}
            sentences.append(_("The layer's least safety ratio is %(ratio)s: %(check)s.") % words)
    if result["passes"] is False:
        return sentences
    for name, each in sorted(read_result(result)["further_checks"].items()):
        words = {"name": further_label(name), "check": check_name(each), "ratio": show_ratio(each["ratio"])}
        if not each["holds"]:
            sentences.append(
                _("In the further check “%(name)s”, the safety ratio is %(ratio)s: %(check)s.") % words
            )
            sentences += [_("The engineer's grounds settle that check.")] if each["settled"] else []
    return sentences


def missing_texts(document: Document, result: Result) -> list[str]:
    return [missing_text(document, path) for path in result["missing"]]


def missing_text(document: Document, path: str) -> str:
    if path == "faces":
        return _("Four faces or more")
    label = label_of(METHODS[document["method"]].model, path)
    block, _dot, name = path.partition(".")
    holder = document.get(block)
    given = holder.get(name) if isinstance(holder, Mapping) else None
    if isinstance(given, str) and given.strip() and not are_grounds(given):
        words = {"label": label, "text": given[:_QUOTED_LENGTH]}
        return _("%(label)s (“%(text)s” does not say why, or says that the work is not done)") % words
    return label


def departures(document: Document, result: Result | None = None) -> list[tuple[str, str]]:
    """Each condition that is kinder than the default, with the engineer's reason."""
    reasons, footing, found = document["reasons"], document.get("foundation"), []
    usual = calculation_constants_of(result)["default_friction"] if result else DEFAULT_FRICTION
    if document["buoyancy"] != "sealed":
        found.append(
            (
                _("Buoyancy: %(condition)s") % {"condition": _(BUOYANCIES[document["buoyancy"]])},
                reasons["buoyancy"],
            )
        )
    if footing and footing["type"] == "spread" and footing["friction"] > usual:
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
    for name in ("damming", "embedment"):
        if name in reasons and are_grounds(reasons[name]):
            found.append((label_of(Reasons, name), reasons[name]))
    return found


def statements(document: Document) -> list[tuple[str, str]]:
    """What the engineer says of scour and debris, with the grounds."""
    stated, answers = by_name(document.get("statements", {})), {True: _("Yes"), False: _("No")}
    return [
        (
            f"{label_of(Statements, f'{topic}_safe')}: {answers[stated[f'{topic}_safe']]}",
            stated[f"{topic}_basis"],
        )
        for topic in ("scour", "debris")
        if f"{topic}_safe" in stated
    ]
