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
from buildings.fields import FIELDS
from buildings.readers.choices import kind_named, storeys_in_structure
from core.arrays import Bools, Floats
from core.i18n import translatable
from core.japanese import UnreadableError, normalise, parse_storeys
from core.japanese.floors import basements_named
from core.tables.table import Column

NAMED_LIKE_OPEN_GROUND = translatable(
    "Named like a park or high ground, but judged as buildings, by row: %(rows)s. If they are open ground, "
    "write 高台・広場 under 施設種別, or choose to go by their names."
)

_END = r"[)）]?[\s　]*$"
_USES_BY_NAME = {
    "gym": "(体育館|(体育|スポーツ)センター|アリーナ|武道[館場]|屋内運動場|"
    f"(温水|屋内|室内|[市町村区県][民営])プール){_END}",
    "hall": f"(ホール|講堂|劇場|[市町村区県都府道]民会館|文化会館){_END}",
    "car_park": f"(立体駐車場|自走式駐車場|駐車場棟)棟?{_END}",
}
# What a name may overrule: a school's gym is listed as a school, and any public hall as "other".
VAGUER_USES = {"gym": ("school", "other"), "hall": ("other",)}
_OPEN_GROUND = f"(公園|広場|緑地|グラウンド|グランド|校庭|高台|裏山|命山){_END}"
# Blocks of flats are often named after the park beside them, with a brand in katakana or Latin letters.
_BRAND = "[ァ-ヶーｦ-ﾟA-Za-zＡ-Ｚａ-ｚ]{3}.*(公園|広場|緑地|高台)|ビル|住宅|団地|荘|屋上|屋内|階|館"
_MOST_BASEMENTS = (FIELDS["basement_storeys"].limits or (0, 0))[1]
_NOT_ISOLATED = "非免震|免震(構造|装置)?[はで:： 　]*(なし|無|ない|では|×)"


def infer(
    batch: BuildingBatch, columns: Mapping[str, Column], open_ground_by_name: bool = False
) -> dict[str, set[int]]:
    """Fill the batch in, and return the positions that were filled, by field."""
    derived: dict[str, set[int]] = {}

    def fill(name: str, where: Bools, values: Any, replacing: tuple[str, ...] = ()) -> None:
        if not where.any():
            return
        column = batch[name].copy()
        where = where & (np.isin(column, ("", *replacing)) if column.dtype == object else np.isnan(column))
        where[batch.unread_in(name)] = False
        if where.any():
            column[where] = values[where] if isinstance(values, np.ndarray) else values
            batch.columns[name] = column
            derived.setdefault(name, set()).update(np.flatnonzero(where).tolist())

    def mentions(role: str, pattern: str) -> Bools:
        return _mentions(columns.get(role), pattern, len(batch))

    if "structure" in columns:
        storeys = storeys_beside(columns["structure"])
        fill("storeys", ~np.isnan(storeys), storeys)
    for role in ("storeys", "structure", "notes"):
        if mentions(role, "地下|[BbＢｂ][0-9０-９]").any():
            basements = _each(columns[role], "basement_storeys", _basements)
            fill("basement_storeys", basements > 0, basements)
    for role in ("structure", "notes", "name", "seismic"):
        if (isolated := mentions(role, "免震")).any():
            fill("base_isolated", isolated & ~mentions(role, _NOT_ISOLATED), 1.0)
    for use, pattern in _USES_BY_NAME.items():
        fill("use", mentions("name", pattern), use, replacing=VAGUER_USES.get(use, ()))
    if "notes" in columns and mentions("notes", "ビル|タワー|高台|広場|公園|命山").any():
        kinds = _each(columns["notes"], "kind", lambda text: kind_named(normalise(text[:40])))
        # Dry open ground needs no check at all, so a note must not make a building into it.
        fill("kind", (kinds != "") & ((kinds != "open_ground") | ~_is_built(batch)), kinds)
    fill("kind", mentions("name", "避難(タワー|塔)") | mentions("structure", "タワー"), "tower")
    if open_ground_by_name:
        fill("kind", named_like_open_ground(batch, columns), "open_ground")
    return derived


def storeys_beside(structures: Column) -> Floats:
    """The 4 of RC造4階建, or NaN."""
    return _each(structures, "storeys", _storeys)


def named_like_open_ground(batch: BuildingBatch, columns: Mapping[str, Column]) -> Bools:
    """Sites of unknown kind that may be parks. Flats are named after parks too, so a person must say."""
    named = _mentions(columns.get("name"), _OPEN_GROUND, len(batch))
    if named.any():
        named &= ~_mentions(columns["name"], _BRAND, len(batch)) & ~_is_built(batch) & (batch["kind"] == "")
        named[batch.unread_in("kind")] = False
    return named


def _mentions(column: Column | None, pattern: str, count: int) -> Bools:
    if column is None or not pa.types.is_string(column.values.type):
        return np.zeros(count, dtype=bool)
    return np.array(pc.fill_null(pc.match_substring_regex(column.values, pattern), False))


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


def _basements(text: str) -> int | None:
    count = basements_named(text)
    return count if count and count <= _MOST_BASEMENTS else None


def _storeys(structure: str) -> int | None:
    try:
        above, _below = parse_storeys(storeys_in_structure(structure)) or (0, None)
    except UnreadableError:
        return None
    return above if 1 <= above <= 100 and not re.search("一部", structure) else None
