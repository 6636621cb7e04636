"""The reviewer's sheet: what to do, what looks unusual, what the pass rests on, and the figures compared."""

from collections.abc import Mapping, Sequence
from typing import Any

from assessments.engine.status import Status
from assessments.explain.judged_by import UNCHECKED_NOTE
from core.document import Block, Note, Section, Table
from core.i18n import Message
from core.i18n import gettext as _
from core.numbers import show_ratio

Stored = Mapping[str, Any]
LONGEST_GROUNDS = 90  # characters; the calculation gives them whole


def _text(stored: Stored) -> str:
    return str(Message.from_json(stored))


def warning_texts(warning: Stored) -> tuple[str, str]:
    """What is unusual, and what to ask."""
    return _text(warning["message"]), _text(warning["question"])


def review_sections(
    review: Stored,
    *,
    status: str | None = None,
    acknowledged: Mapping[str, str] | None = None,
    with_warnings: bool = True,
) -> list[Section]:
    """`status` is the judgement's own, which the city's records may hold below that of the calculation.

    `acknowledged` says, by a warning's key, who acknowledged it and when. A page that lists the warnings
    itself leaves them out by `with_warnings`.
    """
    passes = (status or review["outcome"]["status"]) == Status.PASS
    blocks: list[Block] = [_lead(review, passes)]
    if review["method"] == "refined_primary":
        blocks.append(Note(_(UNCHECKED_NOTE), "assumption"))
    if review["warnings"] and with_warnings:
        blocks.append(_warnings(review["warnings"], acknowledged))
    if review["claims"]:
        blocks.append(_claims(review, passes))
    return [Section(_("Reviewer's sheet"), [*blocks, _comparisons(review["comparisons"])])]


def _lead(review: Stored, passes: bool) -> Note:
    if count := len(review["warnings"]):
        text = _(
            "Unusual values: %(count)s. Put each question to the consultant. Acknowledge a value only if the "
            "answer bears it out; if it is wrong, return the submission."
        )
        return Note(text % {"count": count}, "warning")
    if not passes:
        return Note(_("No value looks unusual. This submission does not show the building safe."))
    if any(claim["decisive"] for claim in review["claims"]):
        return Note(
            _(
                "No value looks unusual. The pass rests on the claims marked ●. Read their grounds before "
                "you accept, and put the question to the consultant if they do not answer it."
            )
        )
    return Note(_("No value looks unusual, and the pass rests on no single claim."))


def _warnings(warnings: Sequence[Stored], acknowledged: Mapping[str, str] | None) -> Table:
    headings = [_("What looks unusual"), _("What to ask the consultant")]
    rows = [list(warning_texts(warning)) for warning in warnings]
    if acknowledged is not None:
        headings.append(_("Acknowledged by"))
        for row, warning in zip(rows, warnings, strict=True):
            row.append(acknowledged.get(warning["key"], _("Not acknowledged")))
    return Table(_("Values to ask about"), headings, rows)


def _outcome(outcome: Stored, passes: bool) -> str:
    ratio = {"ratio": show_ratio(outcome["least_ratio"])}
    if outcome["status"] == Status.PASS and not passes:
        return _("Least ratio %(ratio)s") % ratio
    return _("%(status)s (least ratio %(ratio)s)") % {"status": Status(outcome["status"]).label, **ratio}


def _grounds(claim: Stored) -> str:
    if claim["grounds"] is None:
        return _("As entered; see the drawings")
    words = " ".join(claim["grounds"].split())
    return words[: LONGEST_GROUNDS - 1] + "…" if len(words) > LONGEST_GROUNDS else words or _("None given")


def _claims(review: Stored, passes: bool) -> Table:
    rows = [
        (
            ("● " if passes and claim["decisive"] else "") + _text(claim["label"]),
            _grounds(claim),
            _outcome(claim["without"], passes),
            _text(claim["question"]),
        )
        for claim in sorted(review["claims"], key=lambda claim: not claim["decisive"])
    ]
    if review["without_all"]:
        rows.append(
            (_("All that ease the calculation, together"), "", _outcome(review["without_all"], passes), "")
        )
    headings = (_("The engineer's claim"), _("Grounds given"), _("Result without it"), _("What to ask"))
    title = _("What the result rests on. As submitted: %(outcome)s")
    return Table(title % {"outcome": _outcome(review["outcome"], passes)}, headings, rows)


def _comparisons(comparisons: Sequence[Stored]) -> Table:
    rows = [
        (
            *(_text(each[part]) for part in ("label", "given", "estimate")),
            _("▲ Ask") if each["unusual"] else "",
        )
        for each in comparisons
    ]
    headings = (_("Input"), _("As submitted"), _("Independent estimate"), "")
    return Table(_("The main inputs, beside independent estimates"), headings, rows)
