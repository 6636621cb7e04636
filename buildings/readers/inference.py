"""What a list says only in passing: in a name, a note, or beside the structure.

Nothing here replaces a value that the list states in its own column.
"""

import re
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from buildings.batch import BuildingBatch, column_of
from buildings.readers.choices import kind_named, storeys_in_structure
from core.arrays import Bools
from core.japanese import UnreadableError, normalise, parse_storeys
from core.tables.table import Column

_END = r"[)）]?[\s　]*$"
_USES_BY_NAME = {
    "gym": f"(体育館|アリーナ|武道館|屋内運動場){_END}",
    "hall": f"(ホール|講堂){_END}",
    "car_park": f"(立体駐車場|自走式駐車場|駐車場棟)棟?{_END}",
}
_OPEN_GROUND = f"(公園|広場|緑地|グラウンド|グランド|校庭|高台|裏山|命山){_END}"
# Blocks of flats are often named after the park beside them, with a brand in katakana or Latin letters.
_BRAND = "[ァ-ヶーｦ-ﾟA-Za-zＡ-Ｚａ-ｚ]{3}.*(公園|広場|緑地|高台)|ビル|住宅|団地|荘|屋上|屋内|階|館"
_NOT_ISOLATED = "非免震|免震(構造|装置)?[はで:： 　]*(なし|無|ない|では|×)"


def infer(batch: BuildingBatch, columns: Mapping[str, Column]) -> dict[str, set[int]]:
    """Fill the batch in, and return the positions that were filled, by field."""
    derived: dict[str, set[int]] = {}

    def fill(name: str, where: Bools, values: Any, replacing: str = "") -> None:
        if not where.any():
            return
        column = batch[name].copy()
        where = where & (np.isin(column, ("", replacing)) if column.dtype == object else np.isnan(column))
        where[batch.unread_in(name)] = False
        if where.any():
            column[where] = values[where] if isinstance(values, np.ndarray) else values
            batch.columns[name] = column
            derived.setdefault(name, set()).update(np.flatnonzero(where).tolist())

    def mentions(role: str, pattern: str) -> Bools:
        if role not in columns or not pa.types.is_string(columns[role].values.type):
            return np.zeros(len(batch), dtype=bool)
        return np.array(pc.fill_null(pc.match_substring_regex(columns[role].values, pattern), False))

    if "structure" in columns:
        storeys = _each(columns["structure"], "storeys", _storeys)
        fill("storeys", ~np.isnan(storeys), storeys)
    for role in ("structure", "notes", "name", "seismic"):
        if (isolated := mentions(role, "免震")).any():
            fill("base_isolated", isolated & ~mentions(role, _NOT_ISOLATED), 1.0)
    for use, pattern in _USES_BY_NAME.items():
        fill("use", mentions("name", pattern), use, replacing="school" if use == "gym" else "")
    if "notes" in columns and mentions("notes", "ビル|タワー|高台|広場|公園|命山").any():
        kinds = _each(columns["notes"], "kind", lambda text: kind_named(normalise(text[:40])))
        # Dry open ground needs no check at all, so a note must not make a building into it.
        fill("kind", (kinds != "") & ((kinds != "open_ground") | ~_is_built(batch)), kinds)
    fill("kind", mentions("name", "避難(タワー|塔)") | mentions("structure", "タワー"), "tower")
    if (open_ground := mentions("name", _OPEN_GROUND)).any():
        fill("kind", open_ground & ~mentions("name", _BRAND) & ~_is_built(batch), "open_ground")
    return derived


def use_by_name(name: str) -> str:
    """A use outside the primary check that the name gives away, or ""."""
    return next((use for use, pattern in _USES_BY_NAME.items() if re.search(pattern, name)), "")


def _is_built(batch: BuildingBatch) -> Bools:
    texts = [batch[name] != "" for name in ("structure", "use", "refuge_floor", "seismic")]
    numbers = [~np.isnan(batch[name]) for name in ("storeys", "height_m", "completion_year")]
    built: Bools = np.logical_or.reduce(texts + numbers)
    built[batch.unread_in("structure") + batch.unread_in("storeys")] = True
    return built


def _each(column: Column, name: str, function: Callable[[str], Any]) -> np.ndarray:
    texts, codes = column.distinct
    return column_of(name, map(function, texts))[codes]


def _storeys(structure: str) -> int | None:
    try:
        above, _below = parse_storeys(storeys_in_structure(structure)) or (0, None)
    except UnreadableError:
        return None
    return above if 1 <= above <= 100 and not re.search("一部", structure) else None
