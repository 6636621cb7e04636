"""The small files that lie beside a raster or a Shapefile."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path, PurePath, PurePosixPath
from typing import TypeVar

AUX_XML = ".aux.xml"
WORLD_SUFFIXES = (".tfw", ".tifw", ".tiffw", ".wld")
RASTER_SUFFIXES = (".prj", *WORLD_SUFFIXES, AUX_XML, ".aux", ".msk")
SHAPEFILE_SUFFIXES = (".shx", ".dbf", ".prj", ".cpg")
UNREAD_SUFFIXES = (".ovr", ".rrd", ".xml", ".qix", ".sbn", ".sbx", ".qmd", ".qml", ".qpj", ".lyr")

_AnyPath = TypeVar("_AnyPath", bound=PurePath)


def _spellings(path: _AnyPath, suffix: str) -> Iterator[_AnyPath]:
    """Programs write both map.tif.aux.xml and map.aux.xml."""
    for name in (path.name, path.stem):
        yield from (path.with_name(name + spelled) for spelled in (suffix, suffix.upper()))


def on_disk(path: Path, suffix: str) -> Path | None:
    return next(filter(Path.is_file, _spellings(path, suffix)), None)


def in_zip(member: str, members: Iterable[str]) -> dict[str, str]:
    """A raster's side files by suffix. Case makes no difference, as on the Windows that wrote them."""
    folded, path = {name.lower(): name for name in members}, PurePosixPath(member.lower())
    return {
        suffix: folded[str(spelled)]
        for suffix in RASTER_SUFFIXES
        for spelled in reversed(list(_spellings(path, suffix)))
        if str(spelled) in folded
    }
