"""Compares the texts in the source with the Japanese catalogue."""

import ast
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import polib
from django.utils.translation import templatize

from core import i18n

Key = tuple[str, str]  # context, English
Catalogue = dict[Key, list[tuple[str, str]]]  # to each file's name and its Japanese

TEXT_FIRST = {"_", "gettext", "gettext_lazy", "gettext_noop", "translatable", "Message"}
STORABLE = {"translatable", "Message"}
RELEASED_CODES_FILE = "released_codes.txt"
CONTEXT_FIRST = {"pgettext", "pgettext_lazy"}
TEMPLATE_SUFFIXES = {".html", ".txt"}
STRING = r"""u?(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
TEMPLATE_CALL = re.compile(rf"\b(?:p?gettext|_)\({STRING}(?:, {STRING})?\)")
PLACEHOLDER = re.compile(r"%%|%\(\w+\)[-+0-9.]*[a-z]|%")


@dataclass(frozen=True)
class Use:
    key: Key
    place: str
    is_storable: bool = False  # it may be kept in the database, as a Message


def uses_in(paths: Iterable[Path]) -> Iterator[Use]:
    for root in paths:
        for path in sorted(root.rglob("*")) if root.is_dir() else [root]:
            if path.suffix == ".py":
                yield from _calls(ast.parse(path.read_text(encoding="utf-8")), path)
            elif path.suffix in TEMPLATE_SUFFIXES and "templates" in path.parts:
                extracted = templatize(path.read_text(encoding="utf-8"), origin=str(path))
                for call in TEMPLATE_CALL.findall(extracted):
                    yield from _calls(ast.parse(call), path)


def _calls(tree: ast.AST, path: Path) -> Iterator[Use]:
    for node in ast.walk(tree):
        if not isinstance(node, ast.Call) or not node.args:
            continue
        name = getattr(node.func, "id", None) or getattr(node.func, "attr", None)
        if name in CONTEXT_FIRST and len(node.args) == 2:
            contexts, text = node.args[:1], node.args[1]
        elif name == "translatable":
            contexts, text = [*node.args[1:], *(keyword.value for keyword in node.keywords)], node.args[0]
        elif name in TEXT_FIRST:
            contexts, text = [], node.args[0]
        else:
            continue
        for context in _literals(contexts[0]) if contexts else [""]:
            for english in filter(None, _literals(text)):
                yield Use((context, english), str(path), name in STORABLE)


def _literals(node: ast.expr) -> list[str]:
    if isinstance(node, ast.IfExp):
        return _literals(node.body) + _literals(node.orelse)
    if isinstance(node, ast.JoinedStr):
        return [ast.unparse(node)]  # no catalogue can hold an f-string, so it shows up as missing
    return [node.value] if isinstance(node, ast.Constant) and isinstance(node.value, str) else []


def key_of(entry: polib.POEntry) -> Key:
    return entry.msgctxt or "", entry.msgid


def code_of(entry: polib.POEntry) -> str:
    if entry.comment.startswith(i18n.CODE_COMMENT):
        return entry.comment.removeprefix(i18n.CODE_COMMENT)
    return i18n.first_code(i18n.translatable(entry.msgid, entry.msgctxt or ""))


def read_codes(directory: Path) -> dict[Key, str]:
    files = (polib.pofile(str(path), encoding="utf-8") for path in sorted(directory.glob("*.po")))
    return {key_of(entry): code_of(entry) for file in files for entry in file.translated_entries()}


def released_codes(directory: Path) -> set[str]:
    """The codes of the messages that a released version may have stored."""
    path = directory / RELEASED_CODES_FILE
    return set(path.read_text(encoding="utf-8").split()) if path.exists() else set()


def release(directory: Path, codes: Iterable[str]) -> None:
    lines = [f"{code}\n" for code in sorted(released_codes(directory).union(codes))]
    (directory / RELEASED_CODES_FILE).write_text("".join(lines), encoding="utf-8")


def read_catalogue(directory: Path) -> Catalogue:
    catalogue: Catalogue = defaultdict(list)
    for path in sorted(directory.glob("*.po")):
        for entry in polib.pofile(str(path), encoding="utf-8").translated_entries():
            catalogue[key_of(entry)].append((path.name, entry.msgstr))
    return dict(catalogue)


def placeholders_differ(english: str, japanese: str) -> bool:
    wanted, found = (set(PLACEHOLDER.findall(text)) - {"%%"} for text in (english, japanese))
    # A lone percent sign matters only in a text that is formatted.
    return wanted != found if (wanted | found) - {"%"} else False


def tidy(directory: Path, used: set[Key]) -> None:
    """Keep one entry for each text that is in use or may be stored: the first, which is the one shown."""
    released = released_codes(directory)
    wanted = used | {key for key, code in read_codes(directory).items() if code in released}
    for path in sorted(directory.glob("*.po")):
        file = polib.pofile(str(path), encoding="utf-8", wrapwidth=0)
        kept = {key_of(entry): entry for entry in file.translated_entries() if key_of(entry) in wanted}
        wanted -= kept.keys()
        if len(kept) < len(file):
            file[:] = kept.values()
            file.save()
