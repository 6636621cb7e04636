"""GeoTIFF. GDAL is given one driver and seeks no side file, so it opens nothing that a file names."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from core.arrays import Floats
from core.i18n import Message
from core.uploads import limits
from hazard.layers.grid import GridLayer
from hazard.layers.quantities import Quantity
from hazard.readers.aux_xml import BandNotes, raster_notes
from hazard.readers.headings import find_columns, quantity_named
from hazard.readers.placing import understood
from hazard.readers.raster import Window, band_readers, raster_grid, raster_layer
from hazard.readers.side_files import WORLD_SUFFIXES
from hazard.readers.source import Source

SIGNATURES = (b"II*\x00", b"MM\x00*", b"II+\x00", b"MM\x00+")

_Area = tuple[tuple[int, int], tuple[int, int]]  # of rows, and of columns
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
            _open(source.path) as image,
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
    notes = raster_notes(source)
    dx, skew_x, x0, skew_y, dy, y0 = notes.transform or _transform(image, source)
    if skew_x or skew_y:
        raise source.refusal(Message("The raster is rotated. Export it again with north at the top."))
    declared = understood(notes.crs) or _crs(image) or source.beside(".prj")
    grid = raster_grid((x0, y0), (dx, dy), (image.width, image.height), declared, source)
    bands = [notes.band(place).over(_own_notes(image, place)) for place in range(image.count)]
    headings = [band.description or str(number) for number, band in enumerate(bands, 1)]
    if image.count == 1:
        places = {Quantity(source.options.quantity or quantity_named(headings[0]) or Quantity.DEPTH): 0}
    else:
        places = {
            Quantity(role): band for role, band in find_columns(headings, source, with_position=False).items()
        }
    holds_integers = "int" in image.dtypes[0]
    readers = band_readers({name: bands[place] for name, place in places.items()}, source, holds_integers)
    with _mask_beside(image, source) as mask:
        windows = (
            Window(
                column,
                row,
                {
                    name: bands[place].applied_to(_values(image, mask, place, area))
                    for name, place in places.items()
                },
            )
            for column, row, area in _areas(image)
        )
        return raster_layer(grid, readers, windows, source)


def _own_notes(image: Any, place: int) -> BandNotes:
    return BandNotes(
        image.nodatavals[place],
        image.scales[place],
        image.offsets[place],
        image.units[place] or "",
        image.descriptions[place] or "",
    )


def _open(path: Path) -> Any:
    import rasterio

    return rasterio.open(path.resolve(), driver="GTiff", GEOREF_SOURCES="INTERNAL")


@contextmanager
def _mask_beside(image: Any, source: Source) -> Iterator[Any]:
    """The .msk file, itself a TIFF, whose zeros are the cells with no data; or None."""
    if (path := source.side_file(".msk")) is None:
        yield None
        return
    with _open(path) as mask:
        if mask.shape != image.shape:
            raise source.damaged()
        yield mask


def _crs(image: Any) -> str:
    if not image.crs:
        return ""
    code = image.crs.to_epsg(confidence_threshold=100)
    return f"EPSG:{code}" if code else str(image.crs.to_wkt())


def _transform(image: Any, source: Source) -> tuple[float, ...]:
    if not image.transform.is_identity:
        return tuple(image.transform)[:6]
    try:
        dx, skew_y, skew_x, dy, x, y = map(
            float, next(filter(None, map(source.beside, WORLD_SUFFIXES)), "").split()
        )
    except ValueError:
        raise source.refusal(
            Message("The TIFF holds no position. Use a GeoTIFF, or zip it with its .tfw file.")
        ) from None
    return dx, skew_x, x - dx / 2, skew_y, dy, y - dy / 2


def _areas(image: Any) -> Iterator[tuple[int, int, _Area]]:
    for row in range(0, image.height, _WINDOW_ROWS):
        for column in range(0, image.width, _WINDOW_COLUMNS):
            rows = row, min(row + _WINDOW_ROWS, image.height)
            yield column, row, (rows, (column, min(column + _WINDOW_COLUMNS, image.width)))


def _values(image: Any, mask: Any, band: int, area: _Area) -> Floats:
    values: Floats = image.read(band + 1, window=area, masked=True).astype(np.float64).filled(np.nan)
    values[np.isfinite(values) & (np.abs(values) > _NO_DATA_BEYOND)] = np.nan
    if mask is not None:
        values[mask.read(min(band + 1, mask.count), window=area) == 0] = np.nan
    return values
