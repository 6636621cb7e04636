"""Rows that were read without trouble, and still cannot be right."""

import re
from collections.abc import Iterator, Mapping

import numpy as np
import pyarrow as pa

from buildings.batch import BuildingBatch
from buildings.consistency import CONFLICTS, conflicts_in
from buildings.name_hints import may_be_long_span
from core.arrays import Bools, Floats
from core.geofiles.shapes import Shapes
from core.i18n import Message
from hazard.layers.positions import too_coarse

_ROWS_NAMED = 20
_KM_A_DEGREE = 111.0
_FEWEST_TO_COMPARE = 3
_FAR_KM = 50.0  # a city's own island can lie 40 km out
_FAR_TIMES_THE_SPREAD = 8.0
_COARSE_STEPS_A_DEGREE = 300  # both a hundredth of a degree and a minute are multiples of this step
_ALARMING_NOTE = re.compile(
    "耐震性[がは]?(?:なし|ない|無|不足)|要(?:耐震)?(?:補強|改修)|未耐震|(?<!非)木造|ピロティ|解体|取り?壊し?|"
    "指定(?:解除|取り?消し?)"
)


def rows_named(
    batch: BuildingBatch, names: pa.Array | None, where: Bools, most: int = _ROWS_NAMED
) -> Message | str:
    """Such as "3 (浜ビル), 8 (港ハイツ)"."""
    positions = np.flatnonzero(where)
    first = positions[:most]
    labels = [""] * len(first) if names is None else names.take(first).to_pylist()
    rows = ", ".join(
        f"{row} ({label[:30]})" if label else str(row)
        for row, label in zip(batch.rows[first].tolist(), labels, strict=True)
    )
    more = len(positions) - len(first)
    return Message("%(rows)s and %(count)s more", rows=rows, count=more) if more else rows


def doubtful_facts(batch: BuildingBatch, texts: Mapping[str, pa.Array]) -> Iterator[tuple[int, str, Message]]:
    """Each one's position, the field to look at first, and what is wrong."""
    for code, where in conflicts_in(batch).items():
        conflict = CONFLICTS[code]
        for position in np.flatnonzero(where).tolist():
            yield position, conflict.fields[0], Message(conflict.text)
    offices = np.flatnonzero(batch["use"] == "office")
    if len(offices) and "name" in texts:
        message = Message(
            "It is listed as an office, but its name suggests a gym or a hall, which the primary check does "
            "not cover. Check its use."
        )
        names = texts["name"].take(offices).to_numpy(zero_copy_only=False)
        for position in offices[may_be_long_span(names)].tolist():
            yield position, "use", message
    if "notes" in batch.columns:
        yield from _alarming_notes(batch["notes"].tolist())


def _alarming_notes(notes: list[str]) -> Iterator[tuple[int, str, Message]]:
    alarms = {note: found[0] for note in set(notes) if (found := _ALARMING_NOTE.search(note))}
    for position, note in enumerate(notes if alarms else ()):
        if note in alarms:
            message = Message(
                "The note says “%(words)s”, which the judgement does not take into account. Check that the "
                "other columns agree with it.",
                words=alarms[note],
            )
            yield position, "notes", message


def doubtful_positions(batch: BuildingBatch, names: pa.Array | None, shapes: Shapes) -> Iterator[Message]:
    corners = shapes.bounds()[:, :2]
    if (coarse := _coarse(shapes, corners)).any():
        yield Message(
            "Positions that are rounded too far to place a building, by row: %(rows)s. Give latitude and "
            "longitude to five decimals.",
            rows=rows_named(batch, names, coarse),
        )
    if (far := _far_from_the_rest(corners)).any():
        yield Message(
            "Positions that lie far from the rest of the list, by row: %(rows)s. Check their latitude and "
            "longitude.",
            rows=rows_named(batch, names, far),
        )


def _coarse(shapes: Shapes, corners: Floats) -> Bools:
    """Only the few that can be coarse are unpacked."""
    steps = corners * _COARSE_STEPS_A_DEGREE
    coarse: Bools = np.asarray((np.abs(steps - np.round(steps)) < 0.01).all(axis=1))
    if coarse.any():
        coarse[coarse] = too_coarse(shapes.take(np.flatnonzero(coarse)).geometries())
    return coarse


def _far_from_the_rest(corners: Floats) -> Bools:
    """Measured against the list's own spread, so that a whole prefecture's list has no outliers."""
    placed = corners[~np.isnan(corners[:, 0])]
    if len(placed) < _FEWEST_TO_COMPARE:
        return np.zeros(len(corners), dtype=bool)
    middle = np.median(placed, axis=0)
    east, north = ((corners - middle) * _KM_A_DEGREE).T
    distance_km = np.hypot(east * np.cos(np.radians(middle[1])), north)
    spread_km = np.nanquantile(distance_km, 0.75, method="lower")
    far: Bools = distance_km > max(_FAR_KM, _FAR_TIMES_THE_SPREAD * float(spread_km))
    return far
