"""The reviewer's sheet: what to do, what looks unusual, what the pass rests on, and the figures compared."""

import math
from collections.abc import Mapping, Sequence

from assessments.engine.status import Status
from assessments.explain.judged_by import UNCHECKED_NOTE
from assessments.records.review import Claim, Comparison, Outcome, Review, SheetWarning, StoredMessage
from core.display.document import Block, Note, Section, Table
from core.display.numbers import show_ratio
from core.i18n import Message
from core.i18n import gettext as _

LONGEST_GROUNDS = 160  # characters; the calculation gives them whole


def _text(stored: StoredMessage) -> str:
    return str(Message.from_json(stored))


def warning_texts(warning: SheetWarning) -> tuple[str, str]:
    """What is unusual, and what to ask."""
    return _text(warning["message"]), _text(warning["question"])


def review_sections(
    review: Review,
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
    blocks: list[Block] = [_lead(review, passes, acknowledged or {})]
    if review["method"] == "refined_primary":
        blocks.append(Note(_(UNCHECKED_NOTE), "assumption"))
    if review["warnings"] and with_warnings:
        blocks.append(_warnings(review["warnings"], acknowledged))
    if review["claims"]:
        blocks += [_claims(review, passes), _legend(review, passes)]
    blocks += [
        _comparisons(review["comparisons"]),
        Note(_("The estimates catch large slips. A value that agrees with one may still be wrong.")),
    ]
    return [Section(_("Reviewer's sheet"), blocks)]


def _lead(review: Review, passes: bool, acknowledged: Mapping[str, str]) -> Note:
    if count := sum(warning["key"] not in acknowledged for warning in review["warnings"]):
        text = _(
            "Unusual values still to check: %(count)s. Put each question to the consultant. Acknowledge a "
            "value only if the answer bears it out; if it is wrong, return the submission."
        )
        return Note(text % {"count": count}, "warning")
    found = (
        _("Each unusual value has been acknowledged.") if review["warnings"] else _("No value looks unusual.")
    )
    if not passes:
        step = _("This submission does not show the building safe.")
    elif any(claim["decisive"] for claim in review["claims"]):
        step = _(
            "The pass rests on the claims marked ●. Read their grounds, and if these do not answer the "
            "question beside them, put it to the consultant."
        )
    else:
        step = _("Compare the inputs below with the drawings.")
    return Note(str(Message("%(finding)s %(question)s", finding=found, question=step)))


def _warnings(warnings: Sequence[SheetWarning], acknowledged: Mapping[str, str] | None) -> Table:
    headings = [_("What looks unusual"), _("What to ask the consultant")]
    rows = [list(warning_texts(warning)) for warning in warnings]
    if acknowledged is not None:
        headings.append(_("Acknowledged by"))
        for row, warning in zip(rows, warnings, strict=True):
            row.append(acknowledged.get(warning["key"], _("Not acknowledged")))
    return Table(_("Values to ask about"), headings, rows, widths=(45, 32, 23)[: len(headings)])


def _outcome(outcome: Outcome, passes: bool) -> tuple[str, str]:
    """A calculation that holds is no pass while something else bars one."""
    is_barred = outcome["status"] == Status.PASS and not passes
    return _("Same result") if is_barred else Status(outcome["status"]).label, show_ratio(
        outcome["least_ratio"]
    )


def _grounds(claim: Claim) -> str:
    if claim["grounds"] is None:
        return _("As entered; see the drawings")
    words = " ".join(claim["grounds"].split())
    if len(words) > LONGEST_GROUNDS:
        return _("%(start)s… (continued in the calculation)") % {"start": words[:LONGEST_GROUNDS]}
    return words or _("None given")


def _claims(review: Review, passes: bool) -> Table:
    rows = [
        (
            ("● " if passes and claim["decisive"] else "") + _text(claim["label"]),
            _grounds(claim),
            _text(claim["question"]),
            *_outcome(claim["without"], passes),
        )
        for claim in sorted(review["claims"], key=_gravest_first)
    ]
    if together := review["without_all"]:
        rows.append((_("All that ease the calculation, together"), "", "", *_outcome(together, passes)))
    headings = (
        _("The engineer's claim"),
        _("Grounds given"),
        _("What to ask"),
        _("Without it"),
        _("Ratio then"),
    )
    return Table(_("What the result rests on"), headings, rows, (4,), (22, 28, 26, 13, 11))


def _gravest_first(claim: Claim) -> tuple[bool, float]:
    ratio = claim["without"]["least_ratio"]
    return not claim["decisive"], math.inf if ratio is None else ratio


def _legend(review: Review, passes: bool) -> Note:
    text = _("A safety ratio is strength ÷ load, and must reach 1. As submitted, the least is %(ratio)s.")
    text %= {"ratio": show_ratio(review["outcome"]["least_ratio"])}
    if passes and any(claim["decisive"] for claim in review["claims"]):
        return Note(_("● It does not pass without this claim. %(ratios)s") % {"ratios": text})
    return Note(text)


def _comparisons(comparisons: Sequence[Comparison]) -> Table:
    rows = [
        (
            _("▲ %(input)s (ask)") % {"input": _text(each["label"])}
            if each["unusual"]
            else _text(each["label"]),
            _text(each["given"]),
            _text(each["estimate"]),
        )
        for each in comparisons
    ]
    headings = (_("Input"), _("As submitted"), _("Independent estimate"))
    return Table(_("The main inputs, beside independent estimates"), headings, rows, widths=(23, 37, 40))
