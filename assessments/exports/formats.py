"""The formats of an export. Each writer loads its library only when it is called."""

import csv
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import orjson
import shapely

from assessments.exports.table import FORMULA_STARTS, Column, ExportTable
from assessments.exports.workbook import write_workbook
from core.display.spreadsheets import XLSX_TYPE


def _as_text(value: Any) -> Any:
    return f"'{value}" if isinstance(value, str) and value.startswith(FORMULA_STARTS) else value


def write_csv(table: ExportTable, path: Path) -> None:
    """UTF-8 with a byte order mark: Excel reads it, and unlike CP932 it holds every name."""
    columns = table.flat_columns()
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(column.heading for column in columns)
        writer.writerows(zip(*(map(_as_text, column.values) for column in columns), strict=True))


def write_geojson(table: ExportTable, path: Path) -> None:
    headings = [column.heading for column in table.columns]
    rows = zip(*(column.values for column in table.columns), strict=True)
    shapes = shapely.to_geojson(np.asarray(table.geometry))
    with path.open("wb") as file:
        file.write(b'{"type":"FeatureCollection","features":[')
        for place, (shape, row) in enumerate(zip(shapes, rows, strict=True)):
            feature = {
                "type": "Feature",
                "geometry": shape and orjson.Fragment(shape),
                "properties": dict(zip(headings, row, strict=True)),
            }
            file.write((b",\n" if place else b"\n") + orjson.dumps(feature))
        file.write(b"\n]}\n")


def _typed(column: Column) -> Any:
    """A GeoPackage column has one type. A computed one drops its words; a field's keeps unreadable text."""
    import pyarrow as pa

    values = column.values
    if column.kind == "result":
        return pa.array([None if isinstance(value, str) else value for value in values], pa.float64())
    types = {"number": pa.float64(), "integer": pa.int64(), "date": pa.date32()}
    if column.kind in types and not any(isinstance(value, str) for value in values):
        return pa.array(values, types[column.kind])
    return pa.array([None if value is None else str(value) for value in values], pa.string())


def write_geopackage(table: ExportTable, path: Path) -> None:
    import pyarrow as pa
    import pyogrio

    arrays = {column.heading: _typed(column) for column in table.columns}
    arrays["geom"] = pa.array(shapely.to_wkb(table.geometry), pa.binary())
    pyogrio.write_arrow(
        pa.table(arrays),
        path,
        layer="buildings",
        driver="GPKG",
        geometry_name="geom",
        geometry_type="Unknown",
        crs="EPSG:4326",
    )


@dataclass(frozen=True)
class Format:
    name: str
    content_type: str
    write: Callable[[ExportTable, Path], None]


FORMATS = {
    "xlsx": Format("Excel", XLSX_TYPE, write_workbook),
    "csv": Format("CSV", "text/csv; charset=utf-8", write_csv),
    "geojson": Format("GeoJSON", "application/geo+json", write_geojson),
    "gpkg": Format("GeoPackage", "application/geopackage+sqlite3", write_geopackage),
}
