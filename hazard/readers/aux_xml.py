"""What a raster's .aux.xml says about it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from core.arrays import Floats
from core.i18n import Message
from core.uploads import limits
from hazard.readers.side_files import AUX_XML, on_disk
from hazard.readers.source import Source

if TYPE_CHECKING:
    from lxml import etree

_MAX_AUX_BYTES = 16 * limits.MEGABYTE


@dataclass(frozen=True)
class BandNotes:
    """None and "" are what the file does not say."""

    no_data: float | None = None
    scale: float | None = None
    offset: float | None = None
    unit: str = ""
    description: str = ""

    def over(self, own: BandNotes) -> BandNotes:
        """These notes take the place of the raster's own, as in GDAL."""
        said = {name: value for name, value in vars(self).items() if value not in (None, "")}
        return BandNotes(**(vars(own) | said))

    @property
    def heading(self) -> str:
        return f"{self.description} ({self.unit})".strip() if self.unit else self.description

    @property
    def shrinks(self) -> bool:
        return self.scale is not None and self.scale < 1

    def applied_to(self, values: Floats) -> Floats:
        if self.no_data is not None:  # written in decimals, where the cells may be float32
            values[np.isclose(values, self.no_data, rtol=1e-7, atol=0)] = np.nan
        return values * (self.scale or 1) + (self.offset or 0)


@dataclass(frozen=True)
class RasterNotes:
    crs: str = ""
    transform: tuple[float, ...] = ()  # in rasterio's order
    bands: dict[int, BandNotes] = field(default_factory=dict)  # by place, from 0

    def band(self, place: int) -> BandNotes:
        return self.bands.get(place, BandNotes())


def raster_notes(source: Source) -> RasterNotes:
    """Read here and not by GDAL, which would also follow the paths and URLs in such a file."""
    if (path := source.side_file(AUX_XML)) is None:
        return RasterNotes()
    from lxml import etree

    limits.check_size(path.stat().st_size, _MAX_AUX_BYTES, source.name + AUX_XML)
    # Only numbers and ASCII names matter, and the rest may be in any encoding.
    text = path.read_bytes().decode("utf-8-sig", "replace").encode()
    parser = etree.XMLParser(resolve_entities=False, load_dtd=False, no_network=True, encoding="utf-8")
    try:
        return _notes(etree.fromstring(text, parser))
    except (etree.XMLSyntaxError, ValueError):
        message = Message(
            "The .aux.xml beside this file cannot be read, and it may say which value means no data. "
            "Export the map again."
        )
        raise source.refusal(message, "format") from None


def _notes(root: etree._Element) -> RasterNotes:
    if root.tag != "PAMDataset":
        raise ValueError(root.tag)
    transform: tuple[float, ...] = ()
    if numbers := _text(root, "GeoTransform"):
        x0, dx, skew_x, y0, skew_y, dy = map(float, numbers.split(","))
        transform = dx, skew_x, x0, skew_y, dy, y0
    bands = {int(band.get("band", "1")) - 1: _band_notes(band) for band in root.iterfind("PAMRasterBand")}
    return RasterNotes(_text(root, "SRS") or _text(root, ".//SpatialReference/WKT"), transform, bands)


def _band_notes(band: etree._Element) -> BandNotes:
    no_data, scale, offset = (
        float(text) if (text := _text(band, name)) else None for name in ("NoDataValue", "Scale", "Offset")
    )
    if scale == 0 or not np.isfinite([scale or 1, offset or 0]).all():
        raise ValueError(scale, offset)
    return BandNotes(no_data, scale, offset, _text(band, "UnitType")[:40], _text(band, "Description")[:200])


def _text(element: etree._Element, path: str) -> str:
    return (element.findtext(path) or "").strip()


def report_no_data(bands: Iterable[BandNotes], source: Source) -> None:
    marks = dict.fromkeys(f"{band.no_data:.7g}" for band in bands if band.no_data is not None)
    source.detected.no_data = ", ".join(marks)
    if not marks and not source.options.blank_values and on_disk(source.path, ".aux"):
        message = Message(
            "The .aux file beside this one is in an old format that is not read. If a value such as 0 means "
            "no data in this map, give it as a value that means blank."
        )
        source.warn(message, "blank_values")
