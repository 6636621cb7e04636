"""Zips, checked before anything is unpacked."""

import re
import shutil
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from core.errors import InputError, Problem
from core.i18n import Message
from core.uploads import limits

_UTF8_NAME_FLAG = 0x800
_ENCRYPTED_FLAG = 0x1
_HARMLESS_BYTES = 64 * limits.MEGABYTE


def is_zip(path: Path) -> bool:
    with path.open("rb") as stream:
        return stream.read(4) in (b"PK\x03\x04", b"PK\x05\x06")


@contextmanager
def open_zip(path: Path, name: str, max_bytes: int = limits.MAX_UNPACKED_BYTES) -> Iterator[zipfile.ZipFile]:
    """A zip within the limits. Damage that shows while reading inside the block is an InputError too.

    zipfile stops at each member's declared size, so the declared sizes are a true bound.
    """
    try:
        with zipfile.ZipFile(path) as archive:
            _check(archive, path.stat().st_size, name, max_bytes)
            yield archive
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, UnicodeDecodeError):
        message = Message("The file is damaged or cut short. Save or download it again.")
        raise InputError(Problem(message, file=name)) from None


def _check(archive: zipfile.ZipFile, packed_bytes: int, name: str, max_bytes: int) -> None:
    members = archive.infolist()
    limits.check_count(len(members), limits.MAX_ZIP_MEMBERS, Message("files"), name)
    plausible_bytes = max(packed_bytes * limits.MAX_PACKING_RATIO, _HARMLESS_BYTES)
    limits.check_size(sum(member.file_size for member in members), min(max_bytes, plausible_bytes), name)
    for member in members:
        if re.search(r"^/|^[A-Za-z]:|(^|/)\.\.(/|$)", member_name(member)):
            message = Message(
                "The zip holds a path that leads outside it: %(path)s", path=member_name(member)
            )
        elif member.flag_bits & _ENCRYPTED_FLAG:
            message = Message("The file is protected by a password. Save it again without one.")
        elif (
            member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) or member.header_offset < 0
        ):
            message = Message("The zip is packed in an unusual way. Unpack it and zip it again.")
        else:
            continue
        raise InputError(Problem(message, file=name))


def member_name(member: zipfile.ZipInfo) -> str:
    """The member's path. Japanese Windows writes it in CP932, which zipfile takes for CP437."""
    name = member.filename
    if not member.flag_bits & _UTF8_NAME_FLAG:
        for codec in ("utf-8", "cp932"):
            try:
                name = member.filename.encode("cp437").decode(codec)
                break
            except UnicodeError:
                continue
    return name.replace("\\", "/")


def members_of(archive: zipfile.ZipFile) -> dict[str, zipfile.ZipInfo]:
    """The files by path, without folders and macOS's shadow copies."""
    named = {member_name(member): member for member in archive.infolist()}
    return {path: member for path, member in named.items() if not re.search(r"/$|__MACOSX/|(^|/)\._", path)}


def extract(archive: zipfile.ZipFile, member: zipfile.ZipInfo, target: Path) -> Path:
    """Unpack to a path of the caller's choosing, never to one that the zip names."""
    with archive.open(member) as source, target.open("wb") as sink:
        shutil.copyfileobj(source, sink, limits.MEGABYTE)
    return target
