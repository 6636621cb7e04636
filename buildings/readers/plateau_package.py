"""A PLATEAU download: one CityGML file, a folder or a zip, with the code lists that lie inside it."""

import posixpath
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO

from core.errors import InputError, Problem
from core.i18n import Message
from core.uploads import limits
from core.uploads.archives import is_zip, members_of, open_zip

_HEAD_BYTES = 4096
_CODE_LIST = re.compile(r"(^|/)codelists/[^/]+\.xml$")
_OF_BUILDINGS = re.compile(r"(^|[/_])bldg[/_]")
_OF_ANOTHER_THEME = re.compile(r"(^|/)udx/(?!bldg/)[^/]+/")


@dataclass
class Package:
    building_files: list[str]
    sizes: Mapping[str, int]  # in bytes, by path, of every file that may be opened
    open: Callable[[str], IO[bytes]]
    _code_lists: dict[str, dict[str, str]] = field(default_factory=dict)

    def decode(self, file: str, code_space: str, code: str) -> str | None:
        """A code's meaning; "" if its list lacks it, and None if the package lacks the list."""
        path = posixpath.normpath(posixpath.join(posixpath.dirname(file), code_space.replace("\\", "/")))
        if path not in self.sizes or not _CODE_LIST.search(path):
            return None
        if path not in self._code_lists:
            self._code_lists[path] = self._read_code_list(path)
        return self._code_lists[path].get(code, "")

    def _read_code_list(self, path: str) -> dict[str, str]:
        from buildings.readers.plateau_xml import children_of_root  # lists of other formats need no lxml

        limits.check_size(self.sizes[path], limits.MAX_CODE_LIST_BYTES, path)
        with self.open(path) as stream:
            return {
                (entry.findtext("{*}name") or "").strip(): (entry.findtext("{*}description") or "").strip()
                for child in children_of_root(stream, "Dictionary", path)
                for entry in child.iterfind("{*}Definition")
            }


def is_citygml(path: Path, name: str) -> bool:
    if path.is_dir():
        return any(path.rglob("*.gml"))
    if not is_zip(path):
        with path.open("rb") as stream:
            return _starts_as_citygml(stream)
    with open_package(path, name) as package:
        if not package.building_files:
            return any(_OF_ANOTHER_THEME.search(member) for member in package.sizes)
        with package.open(package.building_files[0]) as stream:
            return _starts_as_citygml(stream)


def _starts_as_citygml(stream: IO[bytes]) -> bool:
    head = stream.read(_HEAD_BYTES).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    return head.startswith(b"<") and b"CityModel" in head


@contextmanager
def open_package(path: Path, name: str) -> Iterator[Package]:
    if path.is_file() and is_zip(path):
        with open_zip(path, name) as archive:
            members = members_of(archive)
            sizes = {member: info.file_size for member, info in members.items()}
            yield Package(_building_files(sizes), sizes, lambda member: archive.open(members[member]))
        return
    files = _files_on_disk(path.resolve(), name)
    sizes = {member: file.stat().st_size for member, file in files.items()}
    wanted = _building_files(sizes) if path.is_dir() else [next(iter(files))]
    yield Package(wanted, sizes, lambda member: files[member].open("rb"))


def _building_files(paths: Mapping[str, int]) -> list[str]:
    found = sorted(p for p in paths if p.lower().endswith(".gml") and not _OF_ANOTHER_THEME.search(p))
    return [path for path in found if _OF_BUILDINGS.search(path)] or found


def _files_on_disk(path: Path, name: str) -> dict[str, Path]:
    """Something chosen inside `udx` belongs to the package around it. No link is followed out of that."""
    root = next((above.parent for above in (path, *path.parents[:2]) if above.name == "udx"), None)
    if path.is_file() and root is None:
        return {name: path}
    root = root or path
    found = [path] if path.is_file() else [*path.rglob("*.gml"), *path.rglob("codelists/*.xml")]
    found += root.glob("codelists/*.xml")
    limits.check_count(len(found), limits.MAX_ZIP_MEMBERS, Message("files"), name)
    return {
        file.relative_to(root).as_posix(): file
        for file in found
        if file.is_file() and file.resolve().is_relative_to(root) and not file.name.startswith("._")
    }


def no_buildings(name: str) -> InputError:
    message = Message("No buildings were found. PLATEAU keeps them in the folder udx/bldg.")
    return InputError(Problem(message, file=name, code="format"))
