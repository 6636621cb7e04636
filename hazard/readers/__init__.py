"""Hazard files of every format, as a HazardMap. The content decides the format, never the name."""

from __future__ import annotations

import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path, PurePosixPath

from core.geofiles.vectors import layer_names, vector_format
from core.i18n import Message
from core.tables.workbooks import is_old_workbook
from core.uploads.archives import extract, is_zip, members_of, open_zip
from core.uploads.limits import MAX_UPLOAD_BYTES, check_size
from hazard.layers.confirmations import WORDINGS, Confirmation
from hazard.layers.hazard_map import HazardMap, Layer
from hazard.layers.options import MAIN_QUANTITIES, BlankIsDry
from hazard.layers.quantities import BLANK, OPEN, Quantity
from hazard.readers import ascii_grid, geotiff, side_files, table, vector
from hazard.readers.limits import DOUBTFUL_DEPTH_M
from hazard.readers.source import Source

_ZIPPED_SUFFIXES = ((".tif", ".tiff", ".asc"), (".csv", ".tsv", ".xyz"), (".txt", ".dat"))


def read_map(sources: Sequence[Source], name: str = "") -> HazardMap:
    """One scenario from its main file, followed by any separate layers."""
    main = sources[0]
    hazard_map = HazardMap(
        name or main.name, [read_layer(source) for source in sources], main.options.blank_is_dry
    )
    if not (hazard_map.layer_of(Quantity.DEPTH) or hazard_map.layer_of(Quantity.WATER_LEVEL)):
        raise main.refusal(Message("The map holds neither depths nor reference water levels."), "columns")
    _carry_doubts(hazard_map, sources)
    if not (hazard_map.main_layer.bands[hazard_map.main_quantity] > 0).any():
        message = Message(
            "This map has no water anywhere, so every building on it would count as dry. Check that it holds "
            "the greatest depths, and that they are not written as negative numbers."
        )
        main.warn(message, "columns")
    hazard_map.warnings = [warning for source in sources for warning in source.warnings]
    hazard_map.detected = [source.detected for source in sources]
    return hazard_map


def _carry_doubts(hazard_map: HazardMap, sources: Sequence[Source]) -> None:
    """Only the file of the depths decides what is dry, and a gap matters only where blanks are dry."""
    main = next(
        one for one, layer in zip(sources, hazard_map.layers, strict=True) if layer is hazard_map.main_layer
    )
    for name in main.unconfirmed:
        if name != Confirmation.COMPLETE or hazard_map.blank_is_dry != BlankIsDry.NOWHERE:
            hazard_map.unconfirmed.append(name)
            main.warn(Message(WORDINGS[Confirmation(name)].doubt), name)


def read_layer(source: Source) -> Layer:
    source.detected.file = source.name
    check_file(source)
    layer = _read_zip(source) if is_zip(source.path) else _read_plain(source)
    empty = [band for band, values in layer.bands.items() if values.max(initial=BLANK) == BLANK]
    layer.bands = {band: values for band, values in layer.bands.items() if band not in empty}
    source.detected.quantities = [quantity.value for quantity in Quantity if quantity in layer.bands]
    if not source.detected.quantities:
        raise source.refusal(Message("The file holds no depth at all: every value is blank."), "columns")
    if source.options.units == "cm" and looks_like_metres(layer):
        message = Message(
            "Read as centimetres, no depth in this file is over 0.5 m. Check that it is not in metres."
        )
        source.warn(message, "units")
    return layer


def looks_like_metres(layer: Layer) -> bool:
    """Whether a layer that was read as centimetres holds no number that would be too large for metres."""
    heights = (layer.bands[name] for name in MAIN_QUANTITIES if name in layer.bands)
    return (
        0 < max((band.max(where=band != OPEN, initial=0) for band in heights), default=0) <= DOUBTFUL_DEPTH_M
    )


def check_file(source: Source) -> None:
    try:
        with source.path.open("rb") as stream:
            size_bytes = stream.seek(0, 2)
    except OSError as error:
        raise source.refusal(Message("The file cannot be opened: %(cause)s", cause=error.strerror)) from None
    if not size_bytes:
        raise source.refusal(Message("The file is empty."))
    check_size(size_bytes, MAX_UPLOAD_BYTES, source.name)


def raster_suffix(path: Path) -> str:
    """Either ".tif" or ".asc" by the file's content, and "" if it is no raster."""
    with path.open("rb") as stream:
        head = stream.read(4096)
    return ".tif" if head.startswith(geotiff.SIGNATURES) else ".asc" if ascii_grid.has_header(head) else ""


def _read_plain(source: Source) -> Layer:
    if suffix := raster_suffix(source.path):
        return geotiff.read(source) if suffix == ".tif" else ascii_grid.read(source)
    if vector_format(source.path):
        return vector.read(source)
    return table.read_workbook(source) if is_old_workbook(source.path) else table.read_text(source)


def _read_zip(source: Source) -> Layer:
    if layer_names(source.path, source.name):
        return vector.read(source)
    with open_zip(source.path, source.name) as archive:
        members = members_of(archive)
    if any(path.startswith("xl/") for path in members):
        return table.read_workbook(source)
    chosen = _chosen_member(source, sorted(members))
    _check_for_orphans(source, list(members))
    with tempfile.TemporaryDirectory(prefix="takadai-") as directory:
        target = Path(directory) / "map.data"
        with open_zip(source.path, source.name) as archive:
            extract(archive, members[chosen], target)
            for suffix, side in side_files.in_zip(chosen, members).items():
                extract(archive, members[side], target.with_suffix(suffix))
        return _read_plain(replace(source, path=target))


def _check_for_orphans(source: Source, paths: list[str]) -> None:
    """A raster that was renamed, as a browser does to a second download, has lost its .aux.xml."""
    names = {path.lower() for path in paths}
    names |= {path.rpartition(".")[0] for path in names if not path.endswith(side_files.RASTER_SUFFIXES)}
    notes = (path for path in paths if path.lower().endswith(side_files.AUX_XML))
    if orphans := [path for path in notes if path.lower().removesuffix(side_files.AUX_XML) not in names]:
        message = Message(
            "“%(name)s” belongs to no map here. Give it its map's name, as in map.tif.aux.xml, or leave "
            "it out.",
            name=orphans[0],
        )
        raise source.refusal(message, "format")


def _chosen_member(source: Source, paths: list[str]) -> str:
    plain = [path for path in paths if str(PurePosixPath(path)) == path]
    found = ([path for path in plain if path.lower().endswith(suffixes)] for suffixes in _ZIPPED_SUFFIXES)
    maps: list[str] = next(filter(None, found), [])
    if not maps:
        raise source.refusal(Message("The zip holds no hazard map in a format that can be read."), "format")
    return source.chosen_sheet(maps)
