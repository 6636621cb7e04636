"""GeoTIFF. GDAL is given one driver and no side files, so the file cannot make it open anything else."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np

from core import limits
from core.arrays import Floats
from core.i18n import Message
from hazard.grid import GridLayer
from hazard.quantities import Quantity
from hazard.readers.headings import find_columns, quantity_named
from hazard.readers.raster import Window, raster_grid, raster_layer
from hazard.readers.source import Source
from hazard.readers.values import ValueReader

SIGNATURES = (b"II*\x00", b"MM\x00*", b"II+\x00", b"MM\x00+")

_WINDOW_ROWS, _WINDOW_COLUMNS = 256, 8192
_NO_DATA_BEYOND = 1e30  # the extremes of float32, which many programs write without declaring them
_GDAL = {
    "GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR",
    "GDAL_PAM_ENABLED": "NO",
    "GDAL_CACHEMAX": 256 * limits.MEGABYTE,
}


def read(source: Source) -> GridLayer:
    import rasterio  # slow to import
    from rasterio.errors import CRSError, RasterioError

    source.detected.format = "geotiff"
    try:
        with (
            warnings.catch_warnings(action="ignore"),
            rasterio.Env(**_GDAL),
            rasterio.open(source.path.resolve(), driver="GTiff", GEOREF_SOURCES="INTERNAL") as image,
        ):
            return _read_image(image, source)
    except (RasterioError, CRSError, UnicodeDecodeError):
        raise source.damaged() from None


def _read_image(image: Any, source: Source) -> GridLayer:
    if {"red", "palette"} & {colour.name for colour in image.colorinterp} or "complex" in image.dtypes[0]:
        raise source.refusal(
            Message("This is a coloured picture of a map, with no depths in it. Ask for the depth data."),
            "format",
        )
    dx, skew_x, x0, skew_y, dy, y0 = _transform(image, source)
    if skew_x or skew_y:
        raise source.refusal(Message("The raster is rotated. Export it again with north at the top."))
    declared = _crs(image) or source.beside(".prj")
    grid = raster_grid((x0, y0), (dx, dy), (image.width, image.height), declared, source)
    headings = [text or str(number) for number, text in enumerate(image.descriptions, 1)]
    if image.count == 1:
        bands = {Quantity(source.options.quantity or quantity_named(headings[0]) or Quantity.DEPTH): 0}
    else:
        bands = {
            Quantity(role): band for role, band in find_columns(headings, source, with_position=False).items()
        }
    readers = {
        quantity: ValueReader(
            source, quantity, f"{image.descriptions[band] or ''} {image.units[band] or ''}".strip()
        )
        for quantity, band in bands.items()
    }
    return raster_layer(grid, readers, _windows(image, bands), source)


def _crs(image: Any) -> str:
    if not image.crs:
        return ""
    code = image.crs.to_epsg(confidence_threshold=100)
    return f"EPSG:{code}" if code else str(image.crs.to_wkt())


def _transform(image: Any, source: Source) -> tuple[float, ...]:
    if not image.transform.is_identity:
        return tuple(image.transform)[:6]
    try:
        dx, skew_y, skew_x, dy, x, y = map(float, source.beside(".tfw").split())
    except ValueError:
        raise source.refusal(
            Message("The TIFF holds no position. Use a GeoTIFF, or zip it with its .tfw file.")
        ) from None
    return dx, skew_x, x - dx / 2, skew_y, dy, y - dy / 2


def _windows(image: Any, bands: dict[Quantity, int]) -> Iterator[Window]:
    for row in range(0, image.height, _WINDOW_ROWS):
        for column in range(0, image.width, _WINDOW_COLUMNS):
            area = (
                (row, min(row + _WINDOW_ROWS, image.height)),
                (column, min(column + _WINDOW_COLUMNS, image.width)),
            )
            yield Window(
                column, row, {quantity: _values(image, band, area) for quantity, band in bands.items()}
            )


def _values(image: Any, band: int, area: tuple[tuple[int, int], tuple[int, int]]) -> Floats:
    values: Floats = image.read(band + 1, window=area, masked=True).astype(np.float64).filled(np.nan)
    values[np.isfinite(values) & (np.abs(values) > _NO_DATA_BEYOND)] = np.nan
    return np.asarray(values * image.scales[band] + image.offsets[band])
