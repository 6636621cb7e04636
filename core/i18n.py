"""Translation that also works without Django, so that readers and the engine speak the user's language.

Source strings are English with %(name)s placeholders. The Japanese lives in core/locale/ja/*.po, one
file a topic, and is read at each start: an installation needs no gettext tools and has no stale .mo file.
"""

from __future__ import annotations

import hashlib
import io
import json
import os
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, lru_cache
from gettext import GNUTranslations
from pathlib import Path
from typing import Any, NamedTuple

CATALOGUE_DIR = Path(__file__).parent / "locale" / "ja"
CONTEXT_SEPARATOR = "\x04"  # gettext's own
CODE_COMMENT = "code: "  # `#. code: …` above a reworded entry carries the code of its first wording
_ENTRY = re.compile(
    rf'^(?:#\. {CODE_COMMENT}(\S+)\n)?(?:msgctxt "(.*)"\n)?msgid "(.*)"\nmsgstr "(.*)"$', re.MULTILINE
)
_WORDS_IN_A_CODE = 4


def _language_of_environment() -> str | None:
    names = ("TAKADAI_LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")
    return next((os.environ[name] for name in names if os.environ.get(name)), None)


_language_source: Callable[[], str | None] = _language_of_environment
_overriding_language: ContextVar[str | None] = ContextVar("language", default=None)


def use_language_source(source: Callable[[], str | None]) -> None:
    """Let Django, once it is loaded, say which language is active."""
    global _language_source
    _language_source = source


def active_language() -> str:
    """Either "ja" or "en"."""
    return "ja" if (_overriding_language.get() or _language_source() or "").startswith("ja") else "en"


@contextmanager
def in_language(language: str) -> Iterator[None]:
    token = _overriding_language.set(language)
    try:
        yield
    finally:
        _overriding_language.reset(token)


class _Entries(NamedTuple):
    japanese: dict[str, str]  # by text
    carried_codes: dict[str, str]  # by text, for those that were reworded
    reworded: dict[str, str]  # the present text, by carried code


@cache
def _entries(directory: Path) -> _Entries:
    """Not by polib, which takes a fifth of a second: every run that reads a list needs its headings."""
    texts, codes = {}, {}
    for path in sorted(directory.glob("*.po"), reverse=True):
        for code, *entry in _ENTRY.findall(path.read_text(encoding="utf-8").replace('"\n"', "")):
            context, english, japanese = (json.loads(f'"{part}"') if "\\" in part else part for part in entry)
            texts[translatable(english, context)] = japanese
            if code:
                codes[translatable(english, context)] = code
    translated = {key: japanese for key, japanese in texts.items() if key and japanese}
    return _Entries(translated, codes, {code: text for text, code in codes.items()})


def japanese_mo_file() -> bytes:
    import polib

    compiled = polib.MOFile()
    compiled.metadata = {"Content-Type": "text/plain; charset=UTF-8", "Plural-Forms": "nplurals=1; plural=0;"}
    for text, japanese in _entries(CATALOGUE_DIR).japanese.items():
        compiled.append(polib.MOEntry(msgid=text, msgstr=japanese))
    return compiled.to_binary()


@cache
def japanese_catalogue() -> GNUTranslations:
    return GNUTranslations(io.BytesIO(japanese_mo_file()))


@lru_cache(maxsize=4096)
def first_code(text: str) -> str:
    """The code that a text gets when it is first written. It also finds a stored row that has no code."""
    words = re.findall("[a-z]+", text.lower())[:_WORDS_IN_A_CODE]
    return "-".join([*words, hashlib.sha256(text.encode()).hexdigest()[:8]])


def gettext(text: str) -> str:
    """Translate now. A context may lead the text, as `translatable` writes it."""
    bare = text.rpartition(CONTEXT_SEPARATOR)[2]
    return _entries(CATALOGUE_DIR).japanese.get(text, bare) if active_language() == "ja" else bare


def translatable(text: str, context: str = "") -> str:
    """Mark a text for translation later, by `gettext`."""
    return f"{context}{CONTEXT_SEPARATOR}{text}" if context else text


class Message:
    """A sentence that is translated when it is shown, so that it can be stored and read in either language.

    A parameter is a JSON value, or another Message. A stored message is found again by its code, which it
    keeps through any rewording.
    """

    __slots__ = ("params", "text")

    def __init__(self, text: str, /, **params: Any) -> None:
        self.text = text
        self.params = params

    def __str__(self) -> str:
        translated = gettext(self.text)
        return translated % self.params if self.params else translated

    def __repr__(self) -> str:
        return f"Message({self.text!r}, **{self.params!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Message) and (self.text, self.params) == (other.text, other.params)

    def __hash__(self) -> int:
        return hash(self.text)

    @property
    def code(self) -> str:
        return _entries(CATALOGUE_DIR).carried_codes.get(self.text) or first_code(self.text)

    def to_json(self) -> dict[str, Any]:
        params = {k: v.to_json() if isinstance(v, Message) else v for k, v in self.params.items()}
        return {"code": self.code, "text": self.text, "params": params}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Message:
        params = {k: cls.from_json(v) if isinstance(v, dict) else v for k, v in stored["params"].items()}
        code = stored.get("code") or first_code(stored["text"])
        text = _entries(CATALOGUE_DIR).reworded.get(code, stored["text"])
        # A new wording that needs a figure which this row never had cannot stand for it.
        fits = params.keys() >= set(re.findall(r"%\((\w+)\)", text))
        return cls(text if fits else stored["text"], **params)
