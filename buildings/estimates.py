"""The column in which an export names its estimates, so that they are still estimates when it is imported."""

import re
from collections.abc import Mapping
from functools import cache

from buildings.fields import DEPTH_FIELDS, ESTIMATING_SOURCES, FIELDS, SOURCES, field_label
from core.i18n import active_language, gettext, in_language, translatable
from core.japanese import fold

HEADING = translatable("Values that are estimates")
_NAMES = (*FIELDS, "geometry")
_LANGUAGES = ("ja", "en")


def estimates_text(sources: Mapping[str, str]) -> str | None:
    """Such as 階数(PLATEAU)、高さ(PLATEAU)."""
    named = (_words(name, sources[name]) for name in _NAMES if sources.get(name) in ESTIMATING_SOURCES)
    return ("、" if active_language() == "ja" else ", ").join(named) or None


def parse_estimates(text: str) -> dict[str, str]:
    """Each named field's source. A word that is not understood may mean any field."""
    found = [_spellings().get(fold(words)) for words in re.split("[、,，\n]", text) if words.strip()]
    sources = dict.fromkeys(_NAMES if None in found else (), ESTIMATING_SOURCES[0])
    sources.update(filter(None, found))
    for name in DEPTH_FIELDS:
        if name in sources:
            sources = dict.fromkeys(DEPTH_FIELDS, sources[name]) | sources
    return sources


def is_estimates_heading(heading: str) -> bool:
    return fold(heading) in _headings()


def _words(name: str, source: str) -> str:
    return f"{field_label(name)}({gettext(SOURCES[source])})"


@cache
def _spellings() -> dict[str, tuple[str, str]]:
    spellings: dict[str, tuple[str, str]] = {}
    for language in _LANGUAGES:
        with in_language(language):
            spellings |= {
                fold(_words(n, source)): (n, source) for n in _NAMES for source in ESTIMATING_SOURCES
            }
    return spellings


@cache
def _headings() -> set[str]:
    headings = set()
    for language in _LANGUAGES:
        with in_language(language):
            headings.add(fold(gettext(HEADING)))
    return headings
