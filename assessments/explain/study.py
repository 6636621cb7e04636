"""A retrofit study as sections for a page or a report, from its stored document and result."""

import math
from collections.abc import Iterator
from typing import cast

from assessments.cases.parts import BUOYANCIES
from assessments.cases.study import Changes
from assessments.explain.secondary_inputs import block_tables
from assessments.explain.secondary_words import (
    Stored,
    check_label,
    check_name,
    doubts,
    limit_text,
    missing_texts,
    status_sentence,
)
from assessments.explain.study_seismic import seismic_section
from assessments.records.document import Document
from assessments.records.result import Result
from core.display.document import Block, Chart, Marker, Note, Section, Series, Table
from core.display.numbers import show_number as n
from core.display.numbers import show_ratio
from core.i18n import gettext as _
from core.i18n import translatable

VERDICT_LABELS = {
    "better": translatable("Better", "study"),
    "unchanged": translatable("No change", "study"),
    "worse": translatable("Worse", "study"),
    "unproven": translatable("Not yet shown to help", "study"),
    "fails_seismic": translatable("Too weak for earthquakes", "study"),
}
_EFFECT_LABELS = VERDICT_LABELS | {"unknown": translatable("Unknown", "study")}
_VERDICTS = {
    "better": translatable("This change helps: the limit depth goes from %(before)s to %(after)s."),
    "unchanged": translatable("The limit depth stays the same: %(before)s before, and %(after)s after."),
    "worse": translatable(
        "This change makes things worse: the limit depth goes from %(before)s to %(after)s."
    ),
    "unproven": translatable(
        "The limit depth goes from %(before)s to %(after)s, but the change is not yet shown to help: the "
        "building's strength afterwards has not been fully checked."
    ),
    "fails_seismic": translatable(
        "Afterwards the building is too weak for a severe earthquake. The limit depth is %(before)s before, "
        "and %(after)s after."
    ),
}
_AFTERWARDS = {
    True: translatable(
        "Afterwards the building would meet every tsunami check at the design depth, %(depth)s m."
    ),
    False: translatable(
        "Afterwards the building would not meet the requirement at the design depth, %(depth)s m."
    ),
    None: translatable(
        "Afterwards no check fails at %(depth)s m, but something that a pass needs is missing."
    ),
}
_WHEN = {"before": translatable("Before", "study"), "after": translatable("After", "study")}
_RATIO_CHART_TOP = 3.0


def explain_study(document: Stored, result: Stored) -> list[Section]:
    case, changes = document["case"], document["changes"]
    tried = block_tables(_("Changes tried"), Changes, changes)
    remedies = Section(
        _("The least that would stop sliding and overturning"), list(_remedies(result, bool(tried)))
    )
    if not tried:
        return [
            Section(_("Result of the study"), list(_standing(case, result["before"]))),
            remedies,
            _sweep(case, result, ("before",)),
        ]
    return [
        Section(_("Result of the study"), [*_summary(case, result), _comparison(result)]),
        Section(_("Why: resistance lost against load shed"), [_weights(result), *_beta_gamma(case, result)]),
        *([seismic_section(changes["seismic"], result["seismic"])] if result["seismic"] else []),
        remedies,
        _sweep(case, result, ("before", "after")),
        Section(_("Inputs of the study"), tried),
    ]


def verdict_sentence(result: Stored) -> str:
    limits = {
        when: limit_text(result["limit_depth_m"][when], result[when]["searched_to_m"]) for when in _WHEN
    }
    return _(_VERDICTS[result["verdict"]]) % limits


def _standing(case: Stored, before: Stored) -> Iterator[Note]:
    yield Note(status_sentence(before["passes"]), "plain" if before["passes"] else "warning")
    if before["passes"] is None and before.get("missing"):
        items = "; ".join(missing_texts(cast(Document, case), cast(Result, before)))
        yield Note(_("Still needed for a pass: %(items)s") % {"items": items}, "warning")


def _afterwards(case: Stored, after: Stored) -> Iterator[Note]:
    passes, words = after["passes"], {"depth": n(case["depth_m"])}
    if passes is None and (doubted := doubts(cast(Result, after))):
        text = _("Afterwards the building is not shown safe at %(depth)s m. What does not hold: %(checks)s.")
        yield Note(text % (words | {"checks": "; ".join(doubted)}), "warning")
    else:
        yield Note(_(_AFTERWARDS[passes]) % words, "plain" if passes else "warning")


def _summary(case: Stored, result: Stored) -> Iterator[Note]:
    yield Note(
        verdict_sentence(result), "plain" if result["verdict"] in ("better", "unchanged") else "warning"
    )
    yield from _standing(case, result["before"])
    yield from _afterwards(case, result["after"])
    effects = {row["effect"] for row in result["comparison"]}
    if "worse" in effects and result["verdict"] != "worse":
        yield Note(_("Some checks get worse. See the table."), "warning")
    if "unknown" in effects:
        yield Note(
            _("Walls are cut, so the old storey capacities no longer hold. Collapse is not compared."),
            "warning",
        )
    if result["seismic_passes"] is None:
        yield Note(
            _("The change weakens the building in an earthquake, and that is not yet fully rechecked."),
            "warning",
        )
    elif not result["seismic_passes"] and result["verdict"] == "worse":
        yield Note(_("It also leaves the building too weak for a severe earthquake."), "warning")
    text = _(
        "The limit depth is the deepest water that the building withstands. A study never changes its status."
    )
    yield Note(text)


def _comparison(result: Stored) -> Table:
    def depth(row: Stored, when: str, checked: bool) -> str:
        return limit_text(row[f"{when}_m"], result[when]["searched_to_m"]) if checked else _("not checked")

    rows = [
        (
            check_name(row),
            depth(row, "before", row["checked_before"]),
            depth(row, "after", row["effect"] != "unknown"),
            _(_EFFECT_LABELS[row["effect"]]),
        )
        for row in result["comparison"]
    ]
    return Table(
        _("Limit depths, before and after"),
        (_("What is checked"), *map(_, _WHEN.values()), _("Effect")),
        rows,
        (1, 2),
    )


def _weights(result: Stored) -> Table:
    lumps = zip(
        result["weights_kn"]["before"], result["weight_factors"], result["weights_kn"]["after"], strict=True
    )
    rows = [
        (str(storey) if storey else _("The foundation"), n(before, 0), n(factor), n(after, 0))
        for storey, (before, factor, after) in enumerate(lumps)
    ]
    headings = (
        _("Storey number"),
        _(_WHEN["before"]),
        _("Floor ÷ (floor + walls removed)"),
        _(_WHEN["after"]),
    )
    return Table(_("Weights (kN)"), headings, rows)


def _beta_gamma(case: Stored, result: Stored) -> Iterator[Block]:
    yield Note(
        _(
            "β is the resistance to sliding after ÷ before, and γ is the load after ÷ before. A change helps "
            "against sliding where β/γ is 1 or more at the original limit depth."
        )
    )
    depths = result["beta_gamma"]["depths_m"]
    faces = {face["name"]: result["beta_gamma"]["faces"][face["name"]] for face in case["faces"]}
    rows = [
        (
            name,
            *(n(face[key]) for key in ("depth_m", "beta", "gamma")),
            "—" if face["ratio"] is None else show_ratio(face["ratio"]),
        )
        for name, face in faces.items()
    ]
    yield Table("", (_("Face of the building"), _("Original limit depth (m)"), "β", "γ", "β/γ"), rows)
    known = [face for face in faces.values() if face["ratio"] is not None]
    top = max([_RATIO_CHART_TOP, *(1.2 * face["ratio"] for face in known)])
    end_m = 1.5 * max([case["depth_m"], 1.0, *(face["depth_m"] for face in known)])
    shown = [depth for depth in depths if depth <= end_m]
    series = [
        Series(name, shown, [math.nan if v is None or v > top else v for v in face["curve"][: len(shown)]])
        for name, face in faces.items()
    ]
    if known:
        points = ([face[key] for face in known] for key in ("depth_m", "ratio"))
        series.append(Series(_("At the original limit depth"), next(points), next(points), "points"))
    markers = [Marker(_("Helps at 1 or more"), "y", 1.0)]
    yield Chart(_("β/γ against depth"), _("Inundation depth (m)"), "β/γ", series, markers)


def _remedies(result: Stored, changed: bool) -> Iterator[Block]:
    shown = {when: result[when]["remedies"] for when in (_WHEN if changed else ("before",))}
    further = {when: remedy.get("with_further_checks", remedy) for when, remedy in shown.items()}
    if not any(remedy["needed"] for remedy in further.values()):
        yield Note(_("Nothing is needed: at the design depth it does not slide, overturn or lift."))
        return
    if any(remedy["needed"] for remedy in shown.values()):
        yield _remedy_table("", shown)
    if any("with_further_checks" in remedy for remedy in shown.values()):
        yield _remedy_table(_("To hold in the further checks as well"), further)
    text = _(
        "Weight and piles are taken as spread evenly about the centre of gravity. Neither cures collapse or "
        "a fault of the isolation layer, and the ground's bearing capacity is not checked."
    )
    yield Note(text, "assumption")


def _remedy_table(title: str, shown: Stored) -> Table:
    def amount(remedy: Stored, key: str) -> str:
        return _("no weight would do") if remedy[key] is None else f"{n(remedy[key], 0)} kN"

    labels = {
        "added_weight_kn": _("Either: weight added to the foundation"),
        "added_pile_shear_kn": _("Or: new piles with this total shear capacity"),
        "added_pile_pullout_kn": _("and this total pull-out capacity"),
    }
    rows = [(label, *(amount(remedy, key) for remedy in shown.values())) for key, label in labels.items()]
    return Table(title, (_("Remedy"), *(_(_WHEN[when]) for when in shown)), rows, (1, 2))


def _sweep(case: Stored, result: Stored, whens: tuple[str, ...]) -> Section:
    tables = [_sweep_table(case, result["sweep"], check, whens) for check in ("sliding", "overturning")]
    note = Note(_("The pressure is hydrostatic throughout. A dash means no failure as deep as was examined."))
    return Section(_("Depth coefficient, friction and buoyancy"), [*tables, note])


def _sweep_table(case: Stored, sweep: list[Stored], check: str, whens: tuple[str, ...]) -> Table:
    """Friction plays no part in overturning, so there its rows fall together."""
    faces = [face["name"] for face in case["faces"]]
    varied = {"a": "depth_coefficient"} | ({"μ": "friction"} if check == "sliding" else {})
    rows = dict.fromkeys(
        (
            _(BUOYANCIES[row["buoyancy"]]),
            *(n(row[key], 1) for key in varied.values()),
            *(" → ".join(n(row[when][face][check]) for when in whens) for face in faces),
        )
        for row in sweep
    )
    title = _("Limit depths (m), before → after") if len(whens) > 1 else _("Limit depths (m)")
    headings = (_("Buoyancy condition"), *varied, *faces)
    return Table(f"{check_label(check)}: {title}", headings, list(rows), range(1, len(headings)))
