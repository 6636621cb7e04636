"""What a building is known by, in a list and in the register: id, name, address and position."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from buildings.importing.proposals import METRES_A_DEGREE
from core.arrays import Bools, Floats, Ints
from core.japanese import fold
from core.japanese.text import with_digits

NEARBY_M = 100.0  # listed positions of one building differ by tens of metres
SAME_POINT_M = 10.0  # nearer than the next building can be
NAMING_FIELDS = ("external_id", "name", "address")

_TEXTS_AT_A_TIME = 10_000
_MEMORY = pa.system_memory_pool()  # Arrow's own allocator would keep each buffer that was outgrown
_PREFECTURE = re.compile(r"^(?:〒?\d{3}-\d{4})?(?:東京都|北海道|(?:京都|大阪)府|.{2,3}県)?")
_BLOCK_NUMBER = re.compile(r"(?<=\d)(?:丁目|番地の?|番の?|号|の|ー)")


class Named(NamedTuple):
    """Buildings as one side spells them."""

    texts: Mapping[str, pa.ChunkedArray]  # by each of NAMING_FIELDS; "" is unknown
    centres: Floats  # longitude and latitude of the bounds' middle; NaN without a position


class Identity(NamedTuple):
    """A text is a number here: the same for two spellings of one text, and 0 for none."""

    external_id: int
    name: int
    address: int
    longitude: float
    latitude: float

    def distance_m(self, other: "Identity") -> float:
        """NaN unless both have a position."""
        east = (self.longitude - other.longitude) * math.cos(math.radians(self.latitude))
        return math.hypot(east, self.latitude - other.latitude) * METRES_A_DEGREE

    def agrees_with(self, other: "Identity") -> bool:
        """Whether anything but an id says that the two are one building, or nothing speaks against it."""
        distance_m = self.distance_m(other)
        signs = [a == b for a, b in ((self.name, other.name), (self.address, other.address)) if a and b]
        signs += [] if math.isnan(distance_m) else [distance_m <= SAME_POINT_M]
        return any(signs) or not signs


@dataclass(frozen=True)
class Identities:
    """The fields of `Identity` as columns: first the rows of a list, then the register's buildings."""

    external_id: Ints
    name: Ints
    address: Ints
    longitude: Floats
    latitude: Floats

    @classmethod
    def of(cls, listed: Named, stored: Named) -> "Identities":
        external_id, name, address = (
            _numbered(listed.texts[field], stored.texts[field], address_key if field == "address" else fold)
            for field in NAMING_FIELDS
        )
        return cls(external_id, name, address, *np.concatenate([listed.centres, stored.centres]).T)

    def __getitem__(self, place: int) -> Identity:
        return Identity(
            self.external_id.item(place),
            self.name.item(place),
            self.address.item(place),
            self.longitude.item(place),
            self.latitude.item(place),
        )

    @property
    def is_placed(self) -> Bools:
        return ~np.isnan(self.longitude)

    def are_nobody(self, count: int) -> Bools:
        """Which of the first `count` have nothing to be known by."""
        return ((self.external_id + self.name + self.address == 0) & ~self.is_placed)[:count]

    def first_twins(self, count: int) -> Ints:
        """For each of the first `count`, the first with its id or, lacking one, its name and address."""
        external_id, name, address = self.external_id[:count], self.name[:count], self.address[:count]
        both = np.where(name * address > 0, name * (address.max() + 1) + address, 0)
        keys = np.where(external_id > 0, -external_id, both)
        _keys, firsts, groups = np.unique(keys, return_index=True, return_inverse=True)
        return np.where(keys != 0, firsts[groups], np.arange(count))


def centres_of(bounds: Floats) -> Floats:
    return (bounds[:, :2] + bounds[:, 2:]) / 2


def text_array(texts: Iterable[str]) -> pa.Array:
    return pa.array(texts, pa.string(), memory_pool=_MEMORY)


def address_key(address: str) -> str:
    """架空市浜町二丁目3番4号 and 高知県架空市浜町2-3-4 are one address."""
    return _BLOCK_NUMBER.sub("-", with_digits(_PREFECTURE.sub("", fold(address)))).rstrip("-")


def _numbered(listed: pa.ChunkedArray, stored: pa.ChunkedArray, key: Callable[[str], str]) -> Ints:
    spellings, spelling_numbers = _distinct(listed.chunks + stored.chunks)
    keys = [
        text_array(map(key, spellings.slice(start, _TEXTS_AT_A_TIME).to_pylist()))
        for start in range(0, len(spellings), _TEXTS_AT_A_TIME)
    ]
    del spellings
    _keys, key_numbers = _distinct([pa.array([""]), *keys])
    return key_numbers[1:][spelling_numbers]


def _distinct(parts: list[pa.Array]) -> tuple[pa.Array, Ints]:
    """The distinct texts in the order of their first use, and each text's place among them."""
    chunks = pc.dictionary_encode(pa.chunked_array(parts), memory_pool=_MEMORY).chunks
    return chunks[-1].dictionary, np.concatenate([chunk.indices for chunk in chunks], dtype=np.int64)
