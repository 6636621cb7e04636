"""CityGML's XML, a member at a time, with nothing fetched or expanded on a file's say-so."""

from collections.abc import Iterator
from typing import IO, TypeAlias

from lxml import etree

from core.errors import InputError, Problem
from core.i18n import Message
from core.uploads import limits

Element: TypeAlias = etree._Element  # noqa: SLF001 (lxml documents the class by this name)

_READ_BYTES = 256 * 1024
_TOO_DEEP = "boolean(" + "/".join("*" * limits.MAX_XML_DEPTH) + ")"


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def children_of_root(stream: IO[bytes], root_name: str, file: str) -> Iterator[Element]:
    """Each finished child of the root, which is dropped once the next is asked for."""
    parser = etree.XMLPullParser(
        events=("start",),
        tag=f"{{*}}{root_name}",
        resolve_entities=False,
        load_dtd=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
        collect_ids=False,
    )
    is_too_deep = etree.XPath(_TOO_DEEP)
    root, held_bytes, has_ended = None, 0, False
    while not has_ended:
        data = stream.read(_READ_BYTES)
        has_ended = not data
        _feed(parser, data, file)
        started = [element for _event, element in parser.read_events() if isinstance(element, Element)]
        root = _checked_root(started, file) if root is None else root
        if is_too_deep(root):
            raise _too_deep(file)
        held_bytes += len(data)
        for child in list(root)[: None if has_ended else -1]:
            yield child
            child.clear()
            root.remove(child)
            held_bytes = 0
        if len(root) and local_name(root[-1]) == "appearanceMember":  # one can hold a whole file's textures
            held_bytes = 0 if _drop_finished(root[-1]) else held_bytes
        limits.check_size(held_bytes, limits.MAX_XML_MEMBER_BYTES, file)


def _feed(parser: etree.XMLPullParser, data: bytes, file: str) -> None:
    try:
        if data:
            parser.feed(data)
        else:
            parser.close()
    except etree.XMLSyntaxError as error:
        if "depth" in error.msg:
            raise _too_deep(file) from None
        message = Message(
            "The XML is damaged or cut short near line %(line)s. Download it again.", line=error.lineno
        )
        raise InputError(Problem(message, file=file, code="format")) from None


def _checked_root(started: list[Element], file: str) -> Element:
    if not started or started[0].getparent() is not None:
        message = Message("This is not a CityGML file or code list as PLATEAU publishes them.")
    elif started[0].getroottree().docinfo.internalDTD is not None:
        message = Message("The XML declares a DTD or entities. PLATEAU's files do not, so it was refused.")
    else:
        return started[0]
    raise InputError(Problem(message, file=file, code="format"))


def _too_deep(file: str) -> InputError:
    message = Message("The XML is nested more than %(limit)s deep.", limit=limits.MAX_XML_DEPTH)
    return InputError(Problem(message, file=file, code="limit"))


def _drop_finished(element: Element) -> bool:
    """Keep only the branch that the parser is still in. Returns whether anything was dropped."""
    dropped = False
    while len(element):
        dropped |= len(element) > 1
        del element[:-1]
        element = element[-1]
    return dropped
