"""Whether a row with a new name is a registered building whose name was corrected.

A wrong pair lends one block another's facts, which is worse than a double entry. So the place must be the
same, no fact may differ, and the names may not differ as those of two blocks on one site do.
"""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from difflib import SequenceMatcher
from typing import Any

import numpy as np

from buildings.importing.identities import SAME_POINT_M, Identities
from core.arrays import Ints
from core.japanese import fold, normalise

_BLOCK_WORD = re.compile(
    r"\d+|第?[一二三四五六七八九十壱弐参](?=[号番棟丁])|第.|(?<![a-z])[a-z]{1,3}(?![a-z])|[東西南北甲乙丙]|"
    r"[本新旧別分][館棟舎校]|[館棟]$|体育|駐車|倉庫|校舎|タワー|[小中大]学|高校|高等|幼稚|保育|アネックス|"
    r"イースト|ウ[エェ]スト|サウス|ノース|east|west|south|north|annex"
)
_TELLING_FACTS = ("structure", "storeys", "height_m", "short_side_m", "completion_year", "use")
_SIMILAR = 0.7
_FACTS_IN_PLACE_OF_A_NAME = 2
_CELLS_A_DEGREE = 1e5  # about a metre


def at_one_place(known: Identities, rows: Ints, buildings: Ints) -> Iterator[tuple[int, int, bool]]:
    """Rows and buildings, as places in `known`, with one address or point; and whether no third is there."""
    named = np.concatenate([rows, buildings])
    named = named[known.name[named] > 0]
    cells = np.round(np.column_stack([known.longitude[named], known.latitude[named]]) * _CELLS_A_DEGREE)
    points = np.nan_to_num(cells[:, 0] * 2**24 + cells[:, 1]).astype(np.int64)
    is_row = np.isin(named, rows)
    neighbours: dict[int, set[int]] = defaultdict(set)
    for keys in (known.address[named], points):
        shared = np.isin(keys, np.intersect1d(keys[is_row], keys[~is_row])) & (keys > 0)
        groups: dict[int, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
        for key, place, side in zip(*(a[shared].tolist() for a in (keys, named, is_row)), strict=True):
            groups[key][side].append(place)
        for stored, listed in groups.values():
            for own, others in ((stored, listed), (listed, stored)):
                for place in own:
                    neighbours[place].update(others[:2])  # a second is enough to make it no pair
    for row in rows[np.isin(rows, list(neighbours))].tolist():
        building = min(neighbours[row])
        is_sole = len(neighbours[row]) == len(neighbours[building]) == 1
        distance_m = known[row].distance_m(known[building])
        addresses = {known[row].address, known[building].address} - {0}
        yield (
            row,
            building,
            is_sole and len(addresses) < 2 and (math.isnan(distance_m) or distance_m <= SAME_POINT_M),
        )


def are_two_blocks(first: str, second: str) -> bool:
    """As 第1住宅 and 第2住宅, or 浜小学校 and 浜小学校体育館."""
    ours, theirs = (sorted(_BLOCK_WORD.findall(normalise(name))) for name in (first, second))
    return ours != theirs


def is_renamed(listed: Mapping[str, Any], building: Mapping[str, Any]) -> bool:
    """For a row and a building that are alone at one place."""
    ids = {fold(side.get("external_id", "")) for side in (listed, building)} - {""}
    agreements = [
        listed[name] == building[name] for name in _TELLING_FACTS if listed.get(name) and building[name]
    ]
    if len(ids) > 1 or not all(agreements):
        return False
    has_same_id = bool(listed.get("external_id") and building["external_id"])
    is_similar = SequenceMatcher(None, fold(listed["name"]), fold(building["name"])).ratio() >= _SIMILAR
    return is_similar or len(agreements) + has_same_id >= _FACTS_IN_PLACE_OF_A_NAME
