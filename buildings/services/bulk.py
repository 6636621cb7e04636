"""The register as plain rows, read and written many at a time.

A row holds id, version, every name in FIELDS, a shapely geometry, sources, unread, overrides and archived.
Callers check permission, write inside `core.history.acting`, and ask for the judgement.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import orjson
import shapely
from django.contrib.gis.db.models.functions import AsWKB
from django.db import connection
from django.db.models import QuerySet, TextField
from django.db.models.functions import Cast

from buildings.batch import BuildingBatch
from buildings.fields import FIELDS, unknown
from buildings.fields import Row as Row
from buildings.models.building import LONGITUDE_LATITUDE, Building
from core.batches import batched
from core.db.copying import as_json, copy_rows, reserve_ids, staged
from core.db.sql import among

ROWS_AT_A_TIME = 10_000  # whole rows take some kilobytes each

_TABLE = Building._meta.db_table
_JSON_COLUMNS = ("sources", "unread", "overrides")
_COLUMNS = ("id", "geometry", "archived", *_JSON_COLUMNS, *FIELDS)
_UNKNOWN = {name: unknown(name) for name in FIELDS}
_SRID = f"SRID={LONGITUDE_LATITUDE};"
_REGISTER_LOCK = 0x7A4ADA2
_ROWS_A_SEND = 200  # few, so that the database is not kept waiting


def lock_register() -> None:
    """Until the transaction ends, no other import can decide that the same building is new."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_REGISTER_LOCK])


def read_rows(buildings: QuerySet[Building]) -> list[Row]:
    names = ("id", "version", "archived", *FIELDS)
    # As text, because orjson parses several times faster than Django would.
    texts = [Cast(name, TextField()) for name in _JSON_COLUMNS]
    found = buildings.values_list(*names, *texts, AsWKB("geometry"))
    rows = [dict(zip((*names, *_JSON_COLUMNS, "geometry"), values, strict=True)) for values in found]
    geometries = shapely.from_wkb(np.array([row["geometry"] for row in rows], dtype=object))
    for row, geometry in zip(rows, geometries, strict=True):
        row["geometry"] = geometry
        for name in _JSON_COLUMNS:
            row[name] = orjson.loads(row[name])
    return rows


def rows_of(ids: Iterable[int]) -> list[Row]:
    """In no set order."""
    return read_rows(Building.objects.filter(pk__in=among(ids)))


def batch_of(rows: Sequence[Row]) -> BuildingBatch:
    batch = BuildingBatch.from_dicts(rows)
    batch.rows = np.array([row["id"] for row in rows], dtype=np.int64)
    batch.unread = {position: row["unread"] for position, row in enumerate(rows) if row["unread"]}
    return batch


def add_rows(rows: Sequence[Mapping[str, Any]]) -> list[int]:
    """Register new buildings, whose absent keys are unknown. Returns their ids, in order."""
    return add_many(rows, len(rows))


def add_many(rows: Iterable[Mapping[str, Any]], count: int) -> list[int]:
    """As `add_rows`, for rows that are made while the database writes the earlier ones."""
    ids = reserve_ids(_TABLE, count)
    copy_rows(_TABLE, _COLUMNS, _copy_values(ids, rows))
    return ids


def change_rows(rows: Sequence[Mapping[str, Any]]) -> None:
    """Replace whole rows, which the caller has locked."""
    assignments = ", ".join(f'"{name}" = staged."{name}"' for name in _COLUMNS[1:])
    values = _copy_values([row["id"] for row in rows], rows)
    with staged(_TABLE, _COLUMNS, values) as cursor:
        cursor.execute(f"UPDATE {_TABLE} AS stored SET {assignments} FROM staged WHERE stored.id = staged.id")


def _copy_values(ids: Sequence[int], rows: Iterable[Mapping[str, Any]]) -> Iterator[list[Any]]:
    for some in batched(zip(ids, rows, strict=True), _ROWS_A_SEND):
        shapes = shapely.to_wkb([row.get("geometry") for _pk, row in some], output_dimension=2)
        for (pk, row), wkb in zip(some, shapes.tolist(), strict=True):
            yield [
                pk,
                wkb and _SRID + wkb.hex(),
                row.get("archived", False),
                *[as_json(row.get(name, {})) for name in _JSON_COLUMNS],
                *map(row.get, _UNKNOWN, _UNKNOWN.values()),
            ]
