"""The fonts of a PDF, and what to print for a character that they lack."""

import unicodedata
from functools import cache
from pathlib import Path

import noto_cjk_sans_jp_bold
import noto_cjk_sans_jp_regular
import typst
from fontTools.ttLib import TTFont

FONT_FILES = [Path(str(package.FONT_PATH)) for package in (noto_cjk_sans_jp_regular, noto_cjk_sans_jp_bold)]
# Noto has none of these, but the fonts inside typst do.
BUILT_IN_RANGES = (
    (0x0100, 0x017F),  # accented Latin
    (0x0300, 0x030C),  # combining accents
    (0x2070, 0x2071),  # superscripts and subscripts, to the next comment
    (0x2074, 0x208E),
    (0x2090, 0x209C),
    (0x1D62, 0x1D65),
    (0x2200, 0x22A5),  # mathematical operators
    (0x2308, 0x230B),  # floor and ceiling
)
# They choose a form of the kanji before them, as in 葛飾, and need no glyph of their own.
VARIATION_SELECTORS = ((0xFE00, 0xFE0F), (0xE0100, 0xE01EF))


@cache
def pdf_fonts() -> typst.Fonts:
    """The machine's own fonts are left out, so that a document looks the same wherever it is made."""
    return typst.Fonts(include_system_fonts=False, font_paths=[path.parent for path in FONT_FILES])


@cache
def _printable_code_points() -> frozenset[int]:
    with TTFont(FONT_FILES[0], lazy=True) as font:
        # Made-up glyph names spare reading the outlines' table, which takes a second.
        font.setGlyphOrder([str(index) for index in range(font["maxp"].numGlyphs)])
        in_noto = set(font.getBestCmap())
    others = (range(first, last + 1) for first, last in (*BUILT_IN_RANGES, *VARIATION_SELECTORS))
    return frozenset(in_noto.union(*others))


def printable(text: str) -> str:
    """PDF/A refuses a missing glyph, so such a character is written as its code point: [U+1F30A]."""
    return "".join(map(_printable_character, text))


def _printable_character(character: str) -> str:
    category = unicodedata.category(character)
    if character == "\n":
        return character
    if category in ("Cf", "Cc"):
        return " " if character == "\t" else ""
    if ord(character) in _printable_code_points():
        return character
    return " " if category.startswith("Z") else f"[U+{ord(character):04X}]"
