"""GeoJSON, GeoPackage and Shapefile, bare or zipped. The content decides the format, never the name."""

import re
import sqlite3
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path, PurePosixPath

import numpy as np

from core.errors import InputError, Problem
from core.geofiles.geojson import read_geojson
from core.geofiles.layer import Layer
from core.geofiles.shapes import Shapes
from core.i18n import Message
from core.tables.encoding import codec_named, detect_encoding
from core.uploads import limits
from core.uploads.archives import extract, is_zip, members_of, open_zip

_SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
# A zip from 国土数値情報 holds the same data in several formats; the first of these that it has is read.
_ZIPPED_FORMATS = ((".shp",), (".gpkg",), (".geojson", ".json"))
_DBF_SAMPLE_BYTES = 4 * limits.MEGABYTE


def vector_format(path: Path) -> str | None:
    """One of "geojson", "geopackage" and "shapefile"; None for anything else, a zip included."""
    with path.open("rb") as stream:
        head = stream.read(1024)
    if head.startswith(b"SQLite format 3\x00"):
        return "geopackage"
    if head.startswith(b"\x00\x00\x27\x0a"):
        return "shapefile"
    return "geojson" if re.match(rb'[\xef\xbb\xbf\xff\xfe\s\x00]*\{[\s\x00]*["}]', head) else None


def layer_names(path: Path, name: str) -> list[str]:
    """A GeoPackage's tables, a zip's vector files (perhaps none), or else the file's own name."""
    if is_zip(path):
        with open_zip(path, name) as archive:
            paths = sorted(members_of(archive))
        found = ([p for p in paths if p.lower().endswith(suffixes)] for suffixes in _ZIPPED_FORMATS)
        return next(filter(None, found), [])
    return _geopackage_tables(path, name) if vector_format(path) == "geopackage" else [name]


def read_layers(
    path: Path, name: str, *, only: str = "", encoding: str = "", max_features: int = limits.MAX_FEATURES
) -> Iterator[Layer]:
    """Each layer in turn, or `only` that one of `layer_names`. `name` is the file's name for messages."""
    names = [layer for layer in layer_names(path, name) if only in ("", layer)]
    if not names:
        raise _not_a_vector_file(name)
    for layer_name in names:
        with tempfile.TemporaryDirectory(prefix="takadai-") as directory:
            if is_zip(path):
                unpacked = _unpack(path, name, layer_name, Path(directory))
                tables = layer_names(unpacked, layer_name) if not is_zip(unpacked) else [layer_name]
                layers = [_read(unpacked, layer_name, table, encoding, max_features) for table in tables]
            else:
                layers = [_read(_link(path, Path(directory)), name, layer_name, encoding, max_features)]
        yield from layers


def _not_a_vector_file(name: str) -> InputError:
    message = Message("The file is not GeoJSON, a GeoPackage or a zipped Shapefile, or holds no features.")
    return InputError(Problem(message, file=name, code="format"))


def _unpack(path: Path, name: str, member_path: str, directory: Path) -> Path:
    wanted = PurePosixPath(member_path.lower())
    suffixes = _SHAPEFILE_PARTS if wanted.suffix == ".shp" else (wanted.suffix,)
    with open_zip(path, name) as archive:
        members = {found.lower(): member for found, member in members_of(archive).items()}
        for suffix in suffixes:
            if member := members.get(str(wanted.with_suffix(suffix))):
                extract(archive, member, directory / f"layer{suffix}")
    return directory / f"layer{wanted.suffix}"


def _link(path: Path, directory: Path) -> Path:
    """The file under a name of ours, away from any side file that GDAL would also read."""
    suffix = {"shapefile": ".shp", "geopackage": ".gpkg"}.get(vector_format(path) or "", ".geojson")
    (directory / f"layer{suffix}").symlink_to(path.resolve())
    for part in _SHAPEFILE_PARTS[1:] if suffix == ".shp" else ():
        siblings = (path.with_suffix(part), path.with_suffix(part.upper()))
        if sibling := next(filter(Path.is_file, siblings), None):
            (directory / f"layer{part}").symlink_to(sibling.resolve())
    return directory / f"layer{suffix}"


def _read(path: Path, name: str, table: str, encoding: str, max_features: int) -> Layer:
    match vector_format(path), path.suffix:
        case "geojson", _:
            layer = read_geojson(path, name, encoding)
        case "geopackage", ".gpkg":
            layer = _read_with_gdal(path, name, table, None, max_features)
        case "shapefile", ".shp":
            if not (path.with_suffix(".shx").exists() and path.with_suffix(".dbf").exists()):
                message = Message("A Shapefile needs its .shp, .shx and .dbf files. Put them all in one zip.")
                raise InputError(Problem(message, file=name))
            codec = codec_named(encoding) if encoding else _shapefile_encoding(path)
            layer = _read_with_gdal(path, name, None, codec, max_features)
        case _:
            raise _not_a_vector_file(name)
    limits.check_count(len(layer.shapes), max_features, Message("features"), name)
    return layer


def _shapefile_encoding(path: Path) -> str:
    """From the text itself, since .cpg files are often absent or wrong."""
    with path.with_suffix(".dbf").open("rb") as stream:
        data = stream.read(_DBF_SAMPLE_BYTES)
    header_bytes = int.from_bytes(data[8:10], "little")
    headings = [data[start : start + 11].partition(b"\0")[0] for start in range(32, header_bytes - 32, 32)]
    text = b" ".join([data[header_bytes:].replace(b"\0", b" "), *headings])
    if not text.isascii():
        return detect_encoding(text)
    declared = path.with_suffix(".cpg")
    return "utf-8-sig" if declared.exists() and b"8" in declared.read_bytes()[:8] else "cp932"


def _geopackage_tables(path: Path, name: str) -> list[str]:
    """Plain tables only: a view or a virtual table runs the file's own SQL, which can read other files."""
    try:
        with closing(sqlite3.connect(f"{path.resolve().as_uri()}?immutable=1", uri=True)) as database:
            schema = database.execute("SELECT name, type, rootpage, sql FROM sqlite_master").fetchall()
            for table, kind, root_page, sql in schema:
                is_virtual = kind == "table" and not root_page
                is_index = re.fullmatch(
                    r'CREATE VIRTUAL TABLE ("[^"]+"|\w+) USING rtree ?\([\w, ]+\)', sql or ""
                )
                if (is_virtual and not is_index) or (
                    kind == "view" and str(table).lower().startswith("gpkg")
                ):
                    raise _not_a_vector_file(name)
            listed = database.execute(
                "SELECT table_name FROM gpkg_contents WHERE data_type IN ('features', 'attributes')"
                " ORDER BY data_type DESC, rowid"
            ).fetchall()
    except (sqlite3.Error, UnicodeDecodeError):
        raise _not_a_vector_file(name) from None
    plain = {table for table, kind, root_page, _sql in schema if kind == "table" and root_page}
    return [table for (table,) in listed if table in plain and table != "layer_styles"]


def _read_with_gdal(path: Path, name: str, table: str | None, codec: str | None, max_features: int) -> Layer:
    import pyogrio  # slow to import, and GeoJSON does without
    from pyogrio.errors import DataLayerError, DataSourceError

    gdal_encoding = codec and {"utf-8-sig": "UTF-8", "cp932": "CP932"}.get(codec, "EUC-JP")
    try:
        with warnings.catch_warnings(action="ignore"):
            count = pyogrio.read_info(path, layer=table, encoding=gdal_encoding)["features"]
            limits.check_count(count, max_features, Message("features"), name)
            meta, columns = pyogrio.read_arrow(path, layer=table, encoding=gdal_encoding)
            columns.validate(full=True)
    except (DataSourceError, DataLayerError, ValueError, OSError):
        message = Message("The file is damaged or cut short. Save or download it again.")
        raise InputError(Problem(message, file=name)) from None
    if meta["geometry_type"]:
        column = meta["geometry_name"] or "wkb_geometry"
        shapes, columns = Shapes.from_wkb(columns[column]), columns.drop_columns(column)
    else:
        shapes = Shapes.of(np.full(columns.num_rows, None, dtype=object))
    crs = meta["crs"] if meta["crs"] and "Undefined" not in meta["crs"] else None
    return Layer(table or name, crs, shapes, columns, codec or "utf-8-sig")
