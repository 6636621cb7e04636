"""A table as columns, so that a value which many rows share is parsed once."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from core.arrays import Bools, Floats, Ints

_PLAIN_NUMBER = r"^-?[0-9]{1,15}(\.[0-9]{1,25})?$"


def column_letters(index: int) -> str:
    """0 is A, and 26 is AA."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def column_index(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters.upper()))) - 1


@dataclass(frozen=True, eq=False)
class Column:
    heading: str  # unique in its table
    letters: str  # as in Excel; empty for an attribute of a layer
    values: pa.Array  # text, or numbers of 64 bits; null is blank

    @cached_property
    def distinct(self) -> tuple[list[str], Ints]:
        """The distinct texts, and each row's index among them."""
        encoded = pc.dictionary_encode(pc.fill_null(self.values.cast(pa.string()), ""))
        texts = encoded.dictionary.to_numpy(zero_copy_only=False).tolist()
        return texts, encoded.indices.to_numpy().astype(np.int64)

    def plain_numbers(self) -> Floats:
        """The cells that need no parsing; NaN for the others."""
        values = self.values
        if pa.types.is_string(values.type):
            values = pc.if_else(pc.match_substring_regex(values, _PLAIN_NUMBER), values, None)
        return np.array(values.cast(pa.float64(), safe=False).to_numpy(zero_copy_only=False))

    def filled(self) -> Bools:
        if not pa.types.is_string(self.values.type):
            return np.array(self.values.is_valid())
        return np.array(pc.fill_null(pc.not_equal(pc.utf8_trim_whitespace(self.values), ""), False))

    def sample(self, count: int = 200) -> list[str]:
        """The first texts that are not empty."""
        first = self.values.slice(0, count * 25).drop_null().cast(pa.string())
        trimmed = pc.utf8_trim_whitespace(first)
        return list(trimmed.filter(pc.not_equal(trimmed, "")).slice(0, count).to_pylist())

    def text(self, position: int) -> str:
        return str(self.values[position].cast(pa.string()).as_py() or "")

    def take(self, positions: Ints) -> Column:
        return Column(self.heading, self.letters, self.values.take(positions))


@dataclass(frozen=True)
class SourceTable:
    columns: list[Column]
    rows: Ints  # each row's number in its file

    @classmethod
    def from_rows(
        cls, headings: Sequence[str], rows: Sequence[Sequence[str]], numbers: Sequence[int]
    ) -> SourceTable:
        """Columns with neither a heading nor a value are left out."""
        cells = list(zip_longest(*rows, fillvalue=""))
        columns: dict[str, Column] = {}
        for index, (heading, values) in enumerate(zip_longest(headings, cells)):
            if heading or any(values or ()):
                letters = column_letters(index)
                unique = (
                    heading if heading and heading not in columns else f"{heading or ''} [{letters}]".strip()
                )
                columns[unique] = Column(unique, letters, pa.array(values or [""] * len(rows), pa.string()))
        return cls(list(columns.values()), np.array(numbers, dtype=np.int64))

    @classmethod
    def from_arrow(cls, attributes: pa.Table, length: int) -> SourceTable:
        columns = [
            Column(heading.replace("\0", ""), "", values)
            for heading, chunks in zip(attributes.column_names, attributes.columns, strict=True)
            if (values := _text_or_numbers(chunks.combine_chunks())) is not None
        ]
        return cls(columns, np.arange(1, length + 1, dtype=np.int64))

    def take(self, positions: Ints) -> SourceTable:
        return SourceTable([column.take(positions) for column in self.columns], self.rows[positions])


def _text_or_numbers(values: pa.Array) -> pa.Array | None:
    if pa.types.is_integer(values.type) or pa.types.is_float64(values.type):
        return values
    if pa.types.is_nested(values.type) or pa.types.is_binary(values.type):
        return None
    if pa.types.is_timestamp(values.type):
        values = values.cast(pa.date32())
    return values.cast(pa.string())  # a float32 of 5.1 becomes "5.1", not 5.0999999
