"""One file while it is being read: what the user said about it, what was found, and what is doubtful."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from core.arrays import Bounds
from core.errors import InputError, Problem
from core.i18n import Message
from hazard.layers.confirmations import Confirmation
from hazard.layers.hazard_map import Detected
from hazard.layers.options import HazardOptions
from hazard.readers.side_files import on_disk

# Of the buildings. A function is called only once it is needed, so that they can be read meanwhile.
Extent = Bounds | Callable[[], Bounds | None] | None
Progress = Callable[[float], None]  # the share that is done


@dataclass
class Source:
    path: Path
    name: str
    options: HazardOptions = field(default_factory=HazardOptions)
    extent: Extent = None
    progress: Progress = lambda share: None
    detected: Detected = field(default_factory=Detected)
    warnings: list[Problem] = field(default_factory=list)
    unconfirmed: list[str] = field(default_factory=list)

    @property
    def near(self) -> Bounds | None:
        return self.extent() if callable(self.extent) else self.extent

    def refusal(
        self, message: Message, code: str = "", row: int | None = None, column: str = ""
    ) -> InputError:
        """A code that names an option makes it a question, which that option answers."""
        return InputError(Problem(message, file=self.name, code=code, row=row, column=column))

    def warn(self, message: Message, code: str = "", row: int | None = None, column: str = "") -> None:
        problem = Problem(message, file=self.name, code=code, row=row, column=column)
        if problem not in self.warnings:
            self.warnings.append(problem)

    def damaged(self) -> InputError:
        return self.refusal(Message("The file is damaged or cut short. Save or download it again."))

    def leave_unconfirmed(self, confirmation: Confirmation) -> None:
        """Note a doubt that only a person can lift, unless they have."""
        if confirmation not in (*self.options.confirmed, *self.unconfirmed):
            self.unconfirmed.append(confirmation.value)

    def side_file(self, suffix: str) -> Path | None:
        path = on_disk(self.path, suffix)
        if path and suffix not in self.detected.side_files:
            self.detected.side_files.append(suffix)
        return path

    def beside(self, suffix: str) -> str:
        """The text of a small side file, such as a .prj, or "" if there is none."""
        if (path := self.side_file(suffix)) is None:
            return ""
        with path.open(encoding="utf-8-sig", errors="replace") as stream:
            return stream.read(16_384).strip()

    def chosen_sheet(self, names: list[str]) -> str:
        """The only one, or the one that the user named."""
        self.detected.sheets = names
        if self.options.sheet not in names and (len(names) > 1 or self.options.sheet):
            message = Message("Choose which sheet or layer to read: %(names)s.", names=", ".join(names[:20]))
            raise self.refusal(message, "sheet")
        self.detected.sheet = self.options.sheet or names[0]
        return self.detected.sheet
