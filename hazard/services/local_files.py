"""Storing a file from the server's own disk, where it may lie beside files that belong to it."""

import tempfile
import zipfile
from pathlib import Path

from core.files import store
from core.models import StoredFile, User
from hazard.readers import check_file
from hazard.readers.source import Source

_SIDE_SUFFIXES = (".shx", ".dbf", ".prj", ".cpg", ".tfw")
_WITH_SIDE_FILES = (".shp", ".tif", ".tiff", ".asc")


def store_with_side_files(user: User | None, path: Path) -> StoredFile:
    """A Shapefile, or a raster with a .prj, is kept as one zip."""
    check_file(Source(path, path.name))
    beside = (path.with_suffix(spelled) for suffix in _SIDE_SUFFIXES for spelled in (suffix, suffix.upper()))
    sides = [side for side in beside if side.is_file()] if path.suffix.lower() in _WITH_SIDE_FILES else []
    if not sides:
        return store(user, path)
    with tempfile.TemporaryFile() as packed:
        with zipfile.ZipFile(packed, "w", strict_timestamps=False) as archive:
            for member in (path, *sides):
                archive.write(member, member.stem + member.suffix.lower())
        packed.seek(0)
        return store(user, packed, f"{path.stem}.zip")
