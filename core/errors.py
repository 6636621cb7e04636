"""What readers and services raise. Pages, the API and commands each show these in their own way."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

from core.i18n import Message


@dataclass(frozen=True)
class Problem:
    """One thing that is wrong or doubtful, and where."""

    message: Message
    file: str = ""
    sheet: str = ""
    row: int | None = None
    column: str = ""  # the heading, as the file spells it
    cell: str = ""  # such as "C12"
    field: str = ""  # a field name or a dotted path; a form shows the problem beside that field
    code: str = ""  # set where a program reacts, such as the wizard asking for a missing option

    @property
    def place(self) -> str:
        row = str(Message("row %(row)s", row=self.row)) if self.row is not None else ""
        parts = (self.file, self.sheet, row, self.cell, self.column or self.field)
        return ", ".join(part for part in parts if part)

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else str(self.message)

    def naming_flag(self, flags: Mapping[str, str]) -> Problem:
        """With the command-line flag, by code, that answers it."""
        if self.code not in flags:
            return self
        return replace(self, message=Message("%(text)s (%(flag)s)", text=self.message, flag=flags[self.code]))

    def to_json(self) -> dict[str, Any]:
        return {f.name: getattr(self, f.name) for f in fields(self)} | {"message": self.message.to_json()}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Problem:
        return cls(**{**stored, "message": Message.from_json(stored["message"])})


class RefusalError(Exception):
    """A request that is refused, with reasons that the user can act on."""

    def __init__(self, *problems: Problem | Message) -> None:
        self.problems = [p if isinstance(p, Problem) else Problem(p) for p in problems]
        super().__init__(*self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class InputError(RefusalError):
    """The input is bad: HTTP 400, or exit status 2."""


class ForbiddenError(RefusalError):
    """This user may not do it: HTTP 403."""


class ConflictError(RefusalError):
    """The present state does not allow it: HTTP 409."""


class StaleError(ConflictError):
    """It has changed since the user saw it: HTTP 412 under If-Match, else 409."""
