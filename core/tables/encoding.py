"""Which encoding a Japanese text file has."""

import codecs
import re

from core.errors import InputError, Problem
from core.i18n import Message

# Codec → the name that people know. CP932 is Windows' Shift_JIS, which alone holds 髙, 﨑, ① and ㎡.
ENCODINGS = {
    "utf-8-sig": "UTF-8",
    "cp932": "Shift_JIS (CP932)",
    "euc_jp": "EUC-JP",
    "euc_jis_2004": "EUC-JIS-2004",
    "iso2022_jp_ext": "ISO-2022-JP",
    "utf-16": "UTF-16",
    "utf-16-le": "UTF-16LE",
    "utf-16-be": "UTF-16BE",
    "utf-32": "UTF-32",
}
_ALIASES = {"utf-8": "utf-8-sig", "shift_jis": "cp932", "iso2022_jp": "iso2022_jp_ext"}
_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_BYTES = 1 << 18
_NOT_ASCII = re.compile(rb"[\x80-\xff]")
_EVERYDAY_LEAD_BYTES = range(0xA1, 0xD0)  # in EUC-JP: signs, kana and the first level of kanji


def codec_named(name: str) -> str:
    """The codec for an encoding as a person or a .cpg file names it."""
    try:
        codec = codecs.lookup(re.sub("(?i)^(windows-31j|ansi 932)$", "cp932", name.strip())).name
    except (LookupError, ValueError):
        codec = ""
    codec = _ALIASES.get(codec, codec)
    if codec not in ENCODINGS:
        message = Message(
            "The encoding “%(name)s” is not supported. Use one of: %(known)s.",
            name=name,
            known="UTF-8, CP932, EUC-JP, UTF-16",
        )
        raise InputError(Problem(message, field="encoding", code="encoding"))
    return codec


def detect_encoding(data: bytes) -> str:
    """The likeliest codec of a file, or of its first bytes. Decoding strictly then proves it."""
    for mark, codec in _MARKS:
        if data.startswith(mark):
            return codec
    head = data[:4096]
    even_zeros, odd_zeros = head[::2].count(0), head[1::2].count(0)
    if abs(even_zeros - odd_zeros) * 20 > len(head):
        return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"
    first = None if data.isascii() else _NOT_ASCII.search(data)
    if not first:
        return "iso2022_jp_ext" if b"\x1b$B" in data else "utf-8-sig"
    sample = data[first.start() : first.start() + _SAMPLE_BYTES]
    as_utf8 = codecs.getincrementaldecoder("utf-8")("replace").decode(sample)
    # A few bad bytes make it damaged UTF-8, not another encoding.
    if as_utf8.count("\ufffd") * 10 < len(re.findall("[^\x00-\x7f]", as_utf8)):
        return "utf-8-sig"
    return min(("cp932", "euc_jp", "euc_jis_2004"), key=lambda codec: _oddness(sample, codec))


def _oddness(sample: bytes, codec: str) -> float:
    """The wrong codec gives errors, rare kanji and half-width kana."""
    text = codecs.getincrementaldecoder(codec)("replace").decode(sample)
    rare = sum(
        text.count(character)
        for character in set(text)
        if not character.isascii() and character.encode("euc_jp", "replace")[0] not in _EVERYDAY_LEAD_BYTES
    )
    return text.count("\ufffd") * 20 + rare


def undecodable(codec: str) -> Message:
    return Message(
        "The text cannot be read as %(encoding)s. Choose another encoding, or save it again as UTF-8.",
        encoding=ENCODINGS[codec],
    )


def decode(data: bytes, file: str, encoding: str = "") -> tuple[str, str]:
    """The text and its codec, detected unless `encoding` names it."""
    codec = codec_named(encoding) if encoding else detect_encoding(data)
    try:
        return data.decode(codec).removeprefix("\ufeff"), codec
    except UnicodeDecodeError as error:
        row = data[: error.start].decode(codec, "replace").count("\n") + 1
        raise InputError(Problem(undecodable(codec), file=file, row=row, code="encoding")) from None
