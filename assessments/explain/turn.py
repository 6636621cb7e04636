"""What changed between two records of a building, and what the later one holds against it."""

from collections.abc import Iterator

from assessments.engine.primary import CHECK_LABELS
from assessments.engine.status import MET, Status
from assessments.explain import evidence
from assessments.explain.judged_by import JUDGED_BY_LABELS, judged_by
from assessments.explain.primary_verdict import requirement_sentences
from assessments.explain.primary_words import joined_labels
from assessments.explain.review import warning_texts
from assessments.explain.secondary_record import cautions, headline
from assessments.explain.secondary_words import doubts, governing_sentences, missing_texts
from assessments.records.access import by_name
from assessments.records.assessment import Record
from assessments.records.screening import REQUIREMENTS, Requirement
from assessments.screening import assumption_text
from assessments.screening.conflicts import conflict_text
from buildings.fields import FIELDS, OVERRIDES, field_label
from buildings.wording import fact_words
from core.display.numbers import show_ratio
from core.i18n import gettext as _
from core.i18n import translatable

_REQUIREMENT_NAMES = {
    "tsunami": translatable("Result: tsunami"),
    "seismic": translatable("Result: earthquake"),
    "refuge": translatable("Result: refuge height"),
}
# Those that can turn a result, or make it rest on an estimate.
_CAUTIOUS_ASSUMPTIONS = frozenset(
    {
        *("depth_estimated", "depth_near_rounded_point", "dry_and_unknown", "open_class", "level_stands_in"),
        *("not_shielded", "shore_distance_unknown", "froude_unknown", "lightest_use", "lighter_structure"),
        *("height_assumed", "height_capped", "storeys_reduced", "short_side_from_outline", "narrowest_block"),
        *("new_standard_but_old", "river_width_assumed"),
    }
)


def changes_between(before: Record, after: Record) -> list[str]:
    return [*_of_rules(before, after), *_of_facts(before, after), *_of_submission(before, after)]


def _of_rules(before: Record, after: Record) -> Iterator[str]:
    if before["rule_version"] != after["rule_version"]:
        text = _("The rules of the judgement were updated, from version %(old)s to %(new)s.")
        yield text % {"old": before["rule_version"], "new": after["rule_version"]}
    if any(after["rules"].get(name, value) != value for name, value in before["rules"].items()):
        yield _("The city's settings for the judgement were changed.")


def _facts(record: Record) -> dict[str, str]:
    """The site's values stand in place of the listed ones that they came from."""
    site = by_name(record["site"])
    values = {name: value for name, value in record["inputs"].items() if name in FIELDS}
    values |= {name: site[name] for name in OVERRIDES if site[name] is not None}
    return {name: str(fact_words(name, value)) for name, value in values.items()}


def _of_facts(before: Record, after: Record) -> Iterator[str]:
    old, new = _facts(before), _facts(after)
    has_new_rules = before["rule_version"] != after["rule_version"]
    for name in old | new:
        words = {
            "fact": field_label(name),
            "old": old.get(name, _("Unknown")),
            "new": new.get(name, _("Unknown")),
        }
        if name not in old and has_new_rules:  # the older rules may not have read it
            yield _("The judgement also takes this into account: %(fact)s, %(new)s.") % words
        elif old.get(name) != new.get(name):
            yield _("%(fact)s changed from %(old)s to %(new)s.") % words
    outlines = before["inputs"].get("outline"), after["inputs"].get("outline")
    old_side_m, new_side_m = (each and each["short_side_m"] for each in outlines)
    if old_side_m != new_side_m:
        yield _("The building's outline was changed.")


def _of_submission(before: Record, after: Record) -> Iterator[str]:
    old, new = before.get("secondary"), after.get("secondary")
    if new and not (old and new["submission_id"] == old["submission_id"]):
        words = {"number": new["number"], "check": _(JUDGED_BY_LABELS[judged_by(after)])}
        yield _("The result rests on version %(number)s of the structural data (%(check)s).") % words
    elif old and not new:
        yield _("The structural data that it rested on is no longer used.")


def findings_against(record: Record, before: Record | None = None) -> list[str]:
    """Each requirement that is not met, the gravest first, with the check or the fact at fault."""
    was = before or record
    unmet = [name for name in REQUIREMENTS if record[name] not in MET]
    findings = []
    gravity = {name: (record[name] != Status.FAIL, was[name] == record[name]) for name in unmet}
    for name in sorted(unmet, key=gravity.__getitem__):
        statuses = " → ".join(Status(status).label for status in dict.fromkeys((was[name], record[name])))
        reason = " ".join(_reasons(record, name))
        words = {"requirement": _(_REQUIREMENT_NAMES[name]), "statuses": statuses, "reason": reason}
        findings.append(_("%(requirement)s, %(statuses)s. %(reason)s") % words)
    return findings


def _reasons(record: Record, requirement: Requirement) -> Iterator[str]:
    if requirement == "tsunami" and record.get("secondary"):
        yield from dict.fromkeys(filter(None, _reasons_of_submission(record)))
        return
    sentence = requirement_sentences(record)[requirement]
    yield sentence
    if requirement == "tsunami" and record["tsunami"] == Status.NEEDS_SECONDARY:
        ratios = record["ratios"] or {}
        short = [
            f"{_(CHECK_LABELS[c])} {show_ratio(r)}" for c, r in ratios.items() if r is not None and r < 1
        ]
        if short:
            yield _("Safety ratios under 1: %(checks)s.") % {"checks": _(", ").join(short)}
    if (missing := joined_labels(record["missing_for"][requirement])) and missing not in sentence:
        yield _("Find out and enter: %(fields)s.") % {"fields": missing}


def _reasons_of_submission(record: Record) -> Iterator[str]:
    judged = record["secondary"]
    document, result = judged["document"], judged["result"]
    # A calculation that holds is not the reason: the city's records or a warning bar the pass.
    falls_short = result is not None and not result["passes"]
    if falls_short or not result or judged["problems"]:
        yield headline(judged)
    if result and falls_short:
        if result["passes"] is False or doubts(result):
            yield from governing_sentences(document, result)
        if missing := missing_texts(document, result):
            yield _("Ask the consultant for: %(items)s.") % {"items": _(", ").join(missing)}
    yield from (*cautions(judged), *evidence.reasons(record))
    if judged.get("awaits_acknowledgement"):
        seen = {each["key"] for each in judged.get("acknowledged", ())}
        yield from (
            warning_texts(each)[0] for each in judged["review"]["warnings"] if each["key"] not in seen
        )
    yield evidence.next_step(record)


def further_causes(record: Record, before: Record | None = None) -> list[str]:
    """Its conflicts, and the cautious assumptions that the earlier record did without."""
    new = _CAUTIOUS_ASSUMPTIONS.difference(each["code"] for each in (before or record)["assumptions"])
    assumed = [assumption_text(each) for each in record["assumptions"] if each["code"] in new]
    return [*map(conflict_text, record["conflicts"]), *assumed]
