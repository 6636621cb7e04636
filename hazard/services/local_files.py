"""Storing a map's file together with the files that belong to it, as one zip."""

import shutil
import tempfile
import zipfile
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import IO, TypeAlias

from django.core.files import File

from core.errors import InputError, Problem
from core.files import safe_name, store
from core.geofiles.vectors import vector_format
from core.i18n import Message
from core.models import StoredFile, User
from hazard.readers import check_file, raster_suffix, side_files
from hazard.readers.source import Source

Files: TypeAlias = "File[bytes] | Sequence[File[bytes]]"


def store_with_side_files(user: User | None, path: Path) -> StoredFile:
    """From the server's own disk, where a Shapefile or a raster lies beside its side files."""
    check_file(Source(path, path.name))
    suffix = ".shp" if vector_format(path) == "shapefile" else raster_suffix(path)
    wanted = {".shp": side_files.SHAPEFILE_SUFFIXES, "": ()}.get(suffix, side_files.RASTER_SUFFIXES)
    sides = {path.stem + each: found for each in wanted if (found := side_files.on_disk(path, each))}
    if not sides:
        return store(user, path)
    with ExitStack() as stack:
        members = {path.stem + suffix: path, **sides}
        return _store_zip(
            user, path.stem, {name: stack.enter_context(one.open("rb")) for name, one in members.items()}
        )


def store_together(user: User | None, files: Files) -> StoredFile:
    """One upload, or several that were chosen together, in any order."""
    given = [files] if isinstance(files, File) else list(files)
    # One that could not be received is refused by `store`, with the cause.
    if (
        lone := given[:1]
        if len(given) == 1
        else [file for file in given if getattr(file, "write_error", None)]
    ):
        return store(user, lone[0])
    members = {safe_name(file.name or ""): file for file in given}
    sides = (*side_files.RASTER_SUFFIXES, *side_files.SHAPEFILE_SUFFIXES, *side_files.UNREAD_SUFFIXES)
    mains = [name for name in members if not name.lower().endswith(sides)]
    if len(mains) != 1 or len(members) < len(given):
        message = Message(
            "Choose one map's file, with the files of the same name that came with it, such as its .aux.xml "
            "or .prj. These were chosen: %(names)s.",
            names=", ".join(list(members)[:10]),
        )
        raise InputError(Problem(message, field="file"))
    return _store_zip(user, Path(mains[0]).stem, members)


def _store_zip(user: User | None, stem: str, members: "Mapping[str, IO[bytes] | File[bytes]]") -> StoredFile:
    with tempfile.TemporaryFile() as packed:
        with zipfile.ZipFile(packed, "w") as archive:
            for name, content in members.items():
                content.seek(0)
                with archive.open(name, "w", force_zip64=True) as member:
                    shutil.copyfileobj(content, member)
        packed.seek(0)
        return store(user, packed, f"{stem}.zip")
