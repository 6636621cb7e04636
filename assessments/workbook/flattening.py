"""A document, or just the register's facts, as the rows that a consultant starts from."""

from collections.abc import Iterable, Mapping
from typing import Any

from assessments.cases.plausibility import Register
from assessments.cases.primary import MIXED_STRUCTURES
from assessments.workbook.layout import (
    BANDS,
    BUILDING,
    CAPACITIES,
    CURVE,
    FACES,
    FROM_REGISTER,
    RARE_ROOTS,
    ROW_TABLES,
    STOREYS,
    TableLayout,
)
from core.i18n import gettext, translatable

Values = dict[str, Any]  # by column key; an empty cell is absent
Rows = dict[TableLayout, list[Values]]

FACE_NAMES = (
    translatable("North", "face name"),
    translatable("East", "face name"),
    translatable("South", "face name"),
    translatable("West", "face name"),
)
_BANDS_OFFERED = 3


def rows_of(document: Mapping[str, Any]) -> Rows:
    used = ROW_TABLES if document.get("method") == "secondary" else ()
    return {table: [] for table in (BUILDING, *ROW_TABLES)} | flattened(document, BUILDING, used)


def flattened(document: Mapping[str, Any], own: TableLayout, tables: Iterable[TableLayout]) -> Rows:
    rows = {own: [{column.key: _at(document, column.key) for column in own.columns}]}
    rows |= {table: _rows(table, document) for table in tables}
    return {table: [_filled(table, row) for row in found] for table, found in rows.items()}


def starting_rows(
    register: Register,
    document: Mapping[str, Any] | None = None,
    city_values: Mapping[str, float | None] | None = None,
) -> Rows:
    """The last version if there is one, with named but empty rows wherever it has none.

    Its grounds keep the tsunami that they were written for. New ones will be written for `city_values`.
    """
    document = document or {"method": "secondary"}
    if city_values and not document.get("written_for"):
        document = {**document, "written_for": {**city_values, "depth_m": city_values.get("depth_m") or 0.0}}
    rows = rows_of(document)
    rows[BUILDING] = [_registered(register) | rows[BUILDING][0]]
    rows[STOREYS] = rows[STOREYS] or [{"storey": n + 1} for n in range(register.get("storeys") or 1)]
    rows[FACES] = rows[FACES] or [{"name": gettext(name)} for name in FACE_NAMES]
    faces, storeys = [row["name"] for row in rows[FACES]], [row["storey"] for row in rows[STOREYS]]
    rows[BANDS] = rows[BANDS] or [{"face": face} for face in faces for _ in storeys[:_BANDS_OFFERED]]
    given = {(row["face"], row["storey"]): row for row in rows[CAPACITIES]}
    rows[CAPACITIES] = [given.get((f, n), {"face": f, "storey": n}) for f in faces for n in storeys]
    return rows


def roots_in_use(register: Register, rows: Rows) -> set[str]:
    """The rare parts of the document that this building has, or by the register should have."""
    roots = {key.partition(".")[0] for key in rows[BUILDING][0]}
    roots |= {table.root for table in ROW_TABLES if rows[table]}
    if register.get("base_isolated"):
        roots.add("isolation")
    if register.get("structure") in ("steel", "mixed_steel"):
        roots.add("steel_frame")
    return roots & set(RARE_ROOTS)


def _registered(register: Register) -> Values:
    values = {key: register.get(key) for key in FROM_REGISTER}
    values["structure"] = MIXED_STRUCTURES.get(values["structure"] or "", values["structure"])
    if values["use"] and values["use"] not in BUILDING.by_key["use"].spec.choices:
        values["use"] = "other"
    if values["structure"] not in BUILDING.by_key["structure"].spec.choices:
        del values["structure"]
    return _filled(BUILDING, values)


def _at(document: Any, path: str) -> Any:
    for name in path.split("."):
        document = (document or {}).get(name)
    return document


def _filled(table: TableLayout, row: Values) -> Values:
    return {
        key: value
        for key, value in row.items()
        if key in table.by_key and value not in (None, "") and not isinstance(value, list)
    }


def _rows(table: TableLayout, document: Mapping[str, Any]) -> list[Values]:
    if table.within_face:
        return [
            {"face": face["name"]} | ({"storey": n, "capacity_kn": each} if table is CAPACITIES else each)
            for face in document.get("faces", ())
            for n, each in enumerate(face.get(table.path, ()), 1)
        ]
    found = _at(document, table.path) or []
    if table is CURVE:
        return [dict(zip(CURVE.by_key, pair, strict=True)) for pair in found]
    return [{"storey": n} | each for n, each in enumerate(found, 1)]
