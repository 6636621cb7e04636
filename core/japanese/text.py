"""One spelling for text that people type in many."""

import re
import unicodedata

# NFKC leaves the wave dash and most hyphens alone.
_MARKS = str.maketrans(
    dict.fromkeys("〜∼〰", "~")
    | dict.fromkeys("‐‑‒–—―−─━", "-")
    | dict.fromkeys("\u200b\u200c\u200d\u2060\ufeff\u00ad")
)
_TO_HIRAGANA = {code: code - 0x60 for code in range(ord("ァ"), ord("ヶ") + 1)}
_VARIANTS = str.maketrans("髙﨑嵜濵濱邊邉齋齊𠮷ゖゕ", "高崎崎浜浜辺辺斎斉吉けか")
_SEARCH_FORM = _TO_HIRAGANA | _VARIANTS | str.maketrans("ヶヵ", "けか")
_SPACE_OR_SELECTOR = re.compile("[\\s\ufe00-\ufe0f\U000e0100-\U000e01ef]+")
# NFKC would turn "5①" into 51 and "10²" into 102.
_DIGIT_LOOKALIKE = re.compile("[①-⒛⓪-⓿❶-➓¼-¾⅐-⅟¹⁰-⁹₀-₉]|(?<![mｍ])[²³]")
_BLANKS = frozenset(
    {"", "不明", "不詳", "未定", "未確認", "未調査", "未記入", "調査中", "確認中", "記載なし", "データなし"}
    | {"n/a", "na", "#n/a", "nan", "null", "unknown"}
)
_KANJI_DIGITS = str.maketrans("〇一二三四五六七八九", "0123456789")
_KANJI_NUMBER = re.compile(
    "(?<![0-9.])([〇一二三四五六七八九十]{1,4})(?=階|年|月|日|丁目|番|号|次|$)",
)


class UnreadableError(ValueError):
    """The text is not blank, yet does not clearly state a value."""


def normalise(text: str) -> str:
    """Lower case, plain widths, one kind of dash, and no space at the ends."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_MARKS)
    return text.strip().casefold()


def fold(text: str) -> str:
    """For search and matching: width, case, spaces, kana kind and common variant kanji make no difference."""
    return _SPACE_OR_SELECTOR.sub("", normalise(text)).translate(_SEARCH_FORM)


def is_blank(text: str) -> bool:
    """Whether the text says nothing: empty, a dash, or a word for "unknown"."""
    return normalise(text).strip("-ー?*・/. ") in _BLANKS


def value_text(text: str) -> str:
    """Normalised for a parser of values, with kanji numerals as digits."""
    return with_digits(normalise(_DIGIT_LOOKALIKE.sub("※", text)))


def with_digits(text: str) -> str:
    """三階 as 3階, and 五十六年 as 56年."""
    return _KANJI_NUMBER.sub(_digits_of, text)


def _digits_of(match: re.Match[str]) -> str:
    tens, ten, ones = match[1].translate(_KANJI_DIGITS).partition("十")
    if not ten:  # digit by digit only in a year: 二三階 is "the second and third floors"
        return tens if len(tens) in (1, 4) else match[1]
    return f"{tens or 1}{ones or 0}" if len(tens) < 2 and len(ones) < 2 and ones != "十" else match[1]
