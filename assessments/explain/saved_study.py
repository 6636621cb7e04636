"""A saved study of either kind, in words."""

from typing import NamedTuple

from assessments.explain import fragility, study
from assessments.explain.secondary_words import Stored, status_sentence
from core.display.document import Note, Section
from core.i18n import gettext as _
from core.i18n import translatable

KIND_LABELS = {
    "study": translatable("Retrofit study", "method"),
    "fragility": translatable("Fragility", "method"),
}
NO_STATUS = translatable("A study is for reference. It never changes the building's status.")
_TONES = {"better": "success", "unchanged": "info", "unproven": "warning"}


class Finding(NamedTuple):
    sentence: str
    tone: str
    label: str = ""
    status: str = ""  # the building's own result, in a sentence


def finding_of(document: Stored, result: Stored) -> Finding:
    if document["method"] == "fragility":
        tone = "warning" if fragility.not_covered(document, result) else "assumption"
        status = status_sentence(result["passes"]) if "passes" in result else ""
        return Finding(fragility.summary_sentence(document, result), tone, status=status)
    status = status_sentence(result["before"]["passes"])
    if not any(document["changes"].values()):
        text = _("No change was tried. Here are the least remedies, and limit depths under other conditions.")
        return Finding(text, "info", status=status)
    verdict = result["verdict"]
    tone = "info" if verdict == "better" and not result["after"]["passes"] else _TONES.get(verdict, "error")
    return Finding(study.verdict_sentence(result), tone, _(study.VERDICT_LABELS[verdict]), status)


def explain_saved(document: Stored, result: Stored, headed: bool = False) -> list[Section]:
    """A page that is `headed` by the finding does not repeat it."""
    explain = fragility.explain_fragility if document["method"] == "fragility" else study.explain_study
    finding = finding_of(document, result)
    said = (finding.sentence, finding.status) if headed else ()
    return [
        Section(each.title, [b for b in each.blocks if not (isinstance(b, Note) and b.text in said)])
        for each in explain(document, result)
    ]
