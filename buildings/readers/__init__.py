"""Readers of building lists. They import no Django, and load their libraries only when a file is read."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from buildings.readers.options import ListOptions

if TYPE_CHECKING:
    from buildings.readers.reading import ListReading
    from core.arrays import Bounds

__all__ = ["ListOptions", "read_buildings"]


def read_buildings(
    path: Path | str, options: ListOptions | None = None, name: str = "", near: Bounds | None = None
) -> ListReading:
    """Read a table or a layer. `name` is the file's name in messages; `near` can settle the axis order."""
    from buildings.readers.lists import open_list, read_list

    return read_list(open_list(Path(path), options or ListOptions(), name or Path(path).name), near)
