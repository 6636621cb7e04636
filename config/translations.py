"""Compares the texts in the source with the Japanese catalogue."""

import ast
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import polib
from django.utils.translation.template import templatize

Key = tuple[str, str]  # context, English
Catalogue = dict[Key, list[tuple[str, str]]]  # to each file's name and its Japanese

TEXT_FIRST = {"_", "gettext", "gettext_lazy", "gettext_noop", "translatable", "Message"}
CONTEXT_FIRST = {"pgettext", "pgettext_lazy"}
TEMPLATE_SUFFIXES = {".html", ".txt"}
STRING = r"""u?(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
TEMPLATE_CALL = re.compile(rf"\b(?:p?gettext|_)\({STRING}(?:, {STRING})?\)")
PLACEHOLDER = re.compile(r"%%|%\(\w+\)[-+0-9.]*[a-z]|%")


@dataclass(frozen=True)
class Use:
    key: Key
    place: str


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
            yield from (Use((context, english), str(path)) for english in _literals(text) if english)


def _literals(node: ast.expr) -> list[str]:
    if isinstance(node, ast.IfExp):
        return _literals(node.body) + _literals(node.orelse)
    if isinstance(node, ast.JoinedStr):
        return [ast.unparse(node)]  # no catalogue can hold an f-string, so it shows up as missing
    return [node.value] if isinstance(node, ast.Constant) and isinstance(node.value, str) else []


def key_of(entry: polib.POEntry) -> Key:
    return entry.msgctxt or "", entry.msgid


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
    """Keep one entry for each text in use: the first, which is the one that is shown."""
    wanted = set(used)
    for path in sorted(directory.glob("*.po")):
        file = polib.pofile(str(path), encoding="utf-8", wrapwidth=0)
        kept = {key_of(entry): entry for entry in file.translated_entries() if key_of(entry) in wanted}
        wanted -= kept.keys()
        if len(kept) < len(file):
            file[:] = kept.values()
            file.save()
