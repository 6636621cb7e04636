"""What reading a list gives."""

from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property

import pyarrow as pa

from buildings.batch import BuildingBatch
from core.arrays import Ints
from core.errors import Problem
from core.geofiles.shapes import Shapes
from core.i18n import Message

OWN_TEXTS = ("external_id", "name", "name_kana", "address")  # which hardly two buildings share


@dataclass(frozen=True)
class Skipped:
    row: int
    reason: Message
    text: str  # the row's name, or its first words


@dataclass
class Detected:
    """How the file was understood, whether found out or told."""

    format: str  # "text", "workbook" or "layer"
    encoding: str = ""
    separator: str = ""
    sheet: str = ""
    sheets: list[str] = field(default_factory=list)
    header_row: int | None = None
    columns: dict[str, str] = field(default_factory=dict)  # role → heading
    guessed: list[str] = field(default_factory=list)  # the roles that were mapped by content
    units: dict[str, str] = field(default_factory=dict)
    crs: str = ""
    axis_order: str = ""
    source: str = "list"  # a key of SOURCES
    offers: list[str] = field(default_factory=list)  # the rarer options that this file gives cause for


@dataclass
class ListReading:
    """Own texts and shapes stay packed until they are asked for: as objects they are most of a list."""

    facts: BuildingBatch  # without those
    texts: dict[str, pa.Array]  # the OWN_TEXTS that the list has
    shapes: Shapes
    detected: Detected
    register_ids: dict[int, int]  # position → the "Takadai ID" of one of our own exports
    derived: dict[str, set[int]]  # field → the positions where it was inferred from a name or a note
    problems: list[Problem]  # cells that were not read or are doubtful, in the file's order
    skipped: list[Skipped]
    remarks: list[Message]  # about the file as a whole
    warnings: list[Message] = field(default_factory=list)  # likewise, but they may make a result wrong
    declared_unknown: dict[str, set[int]] = field(default_factory=dict)  # field → where it says 不明

    def __len__(self) -> int:
        return len(self.facts)

    @cached_property
    def batch(self) -> BuildingBatch:
        return _unpacked(self.facts, self.texts, self.shapes)

    def part(self, positions: Ints) -> BuildingBatch:
        texts = {name: column.take(positions) for name, column in self.texts.items()}
        return _unpacked(self.facts.take(positions), texts, self.shapes.take(positions))

    @property
    def skipped_counts(self) -> dict[Message, int]:
        return Counter(row.reason for row in self.skipped)

    @property
    def notes(self) -> list[Message]:
        """All that a person should be told besides the problems."""
        first_rows = {row.reason: row.row for row in reversed(self.skipped)}
        skipped = [
            Message(
                "Rows skipped: %(count)s, the first at row %(row)s. %(reason)s",
                count=count,
                row=first_rows[reason],
                reason=reason,
            )
            for reason, count in self.skipped_counts.items()
        ]
        return [*self.warnings, *skipped, *self.remarks]


def _unpacked(facts: BuildingBatch, texts: dict[str, pa.Array], shapes: Shapes) -> BuildingBatch:
    columns = {name: column.to_numpy(zero_copy_only=False) for name, column in texts.items()}
    return replace(facts, geometry=shapes.geometries(), columns=columns | facts.columns)
