"""How much an import may hold. Each limit is well above what prefectures publish; past it, we refuse."""

from core.errors import InputError, Problem
from core.i18n import Message

MEGABYTE = 1024**2

MAX_UPLOAD_BYTES = 2048 * MEGABYTE
MAX_UNPACKED_BYTES = 16_384 * MEGABYTE
MAX_ZIP_MEMBERS = 50_000
MAX_PACKING_RATIO = 500  # deflate peaks near 1,000 on a run of one byte, which no real data is
MAX_TABLE_BYTES = 200 * MEGABYTE  # a CSV or workbook that is read whole
MAX_WORKBOOK_UNPACKED_BYTES = 1024 * MEGABYTE
MAX_GEOJSON_BYTES = 400 * MEGABYTE
MAX_LIST_ROWS = 1_000_000
MAX_TABLE_COLUMNS = 1_000
MAX_TABLE_CELLS = 30_000_000
MAX_FEATURES = 10_000_000
MAX_HAZARD_CELLS = 200_000_000
MAX_XML_DEPTH = 100
MAX_XML_MEMBER_BYTES = 128 * MEGABYTE  # one building, which is held in memory whole
MAX_CODE_LIST_BYTES = 16 * MEGABYTE


def check_size(size_bytes: int, limit_bytes: int, file: str) -> None:
    if size_bytes > limit_bytes:
        message = Message(
            "The file holds more than the limit of %(limit)s MB. Split it, or leave out what is not needed.",
            limit=f"{limit_bytes // MEGABYTE:,}",
        )
        raise InputError(Problem(message, file=file, code="limit"))


def check_count(count: int, limit: int, what: Message, file: str) -> None:
    """`what` names the things counted, such as Message("rows")."""
    if count > limit:
        message = Message(
            "The file is over the limit of %(limit)s %(what)s. Split it, or leave out what is not needed.",
            limit=f"{limit:,}",
            what=what,
        )
        raise InputError(Problem(message, file=file, code="limit"))
