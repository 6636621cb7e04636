"""Which tsunami a submission's grounds were written for, however they reached the city."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Final

from assessments.records.access import by_name
from assessments.records.document import Tsunami
from assessments.records.judgement import DocumentAtSite

_VALUES: Final = ("depth_m", "depth_coefficient", "velocity_m_s")


def tsunami(values: Mapping[str, Any], fastest_m_s: float | None) -> Tsunami:
    still: Tsunami = {"depth_m": values["depth_m"], "depth_coefficient": values["depth_coefficient"]}
    return {**still, "velocity_m_s": fastest_m_s} if fastest_m_s else still


def mildest(*tsunamis: Tsunami) -> Tsunami:
    least = {name: min(by_name(each).get(name) or 0.0 for each in tsunamis) for name in _VALUES}
    return tsunami(least, least["velocity_m_s"])


def saved_at(preview: DocumentAtSite) -> Tsunami:
    """The site's tsunami when a version was saved."""
    document = preview["document"]
    return tsunami(document, preview.get("fastest_m_s") or document.get("velocity_m_s"))


def written_for(preview: DocumentAtSite) -> Tsunami:
    """Never more than the site had on saving, whatever the document claims."""
    then = saved_at(preview)
    return mildest(then, preview["document"].get("written_for") or then)


def grounds_in(document: Mapping[str, Any]) -> dict[str, str]:
    """The engineer's sentences, by their key."""
    texts = {**document.get("reasons", {}), **document.get("statements", {})}
    return {
        key: "".join(text.split()) for key, text in texts.items() if isinstance(text, str) and text.strip()
    }


def dated(
    document: Mapping[str, Any],
    sent: Mapping[str, Any],
    now: Tsunami,
    previews: Sequence[DocumentAtSite],
    former: Sequence[Tsunami],
    is_dated: bool = True,
) -> dict[str, Any]:
    """A sound new document, with `written_for` if it gave one or if its grounds date from a milder tsunami.

    `sent` is the document as it came. The building's `previews` and `former` tsunamis are newest first.
    """
    if claimed := document.get("written_for"):
        repeated = () if is_dated else _repeated(document, now, previews)
        return {**document, "written_for": mildest(now, claimed, *repeated)}
    then = mildest(now, _quoted(sent, [now, *former]), *_repeated(document, now, previews))
    return dict(document) if then == now else {**document, "written_for": then}


def _quoted(sent: Mapping[str, Any], sites: Sequence[Tsunami]) -> Tsunami:
    """A document's own site values are replaced. But if the city once gave them, it was written for them."""
    given = {name: sent[name] for name in _VALUES if sent.get(name) is not None}
    return next((each for each in sites if all(each.get(name) == given[name] for name in given)), sites[0])


def _repeated(
    document: Mapping[str, Any], now: Tsunami, earlier: Sequence[DocumentAtSite]
) -> Iterator[Tsunami]:
    """The last tsunami of each sentence that was sent before, but never for one as severe as today's."""
    versions = [(grounds_in(preview["document"]), written_for(preview)) for preview in earlier]
    for key, text in grounds_in(document).items():
        sent_for = [then for grounds, then in versions if grounds.get(key) == text]
        if sent_for and all(mildest(now, then) != now for then in sent_for):
            yield sent_for[0]
