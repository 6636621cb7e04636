"""Synthetic maps and buildings, laid out in metres east and north of a point in plane zone VII."""

import json
from pathlib import Path

import numpy as np
import pyproj
import shapely
import shapely.affinity

from hazard.layers.geometry import extent_of
from hazard.layers.options import HazardOptions
from hazard.readers import read_map
from hazard.readers.source import Source
from hazard.sampling.sampler import sample
from hazard.shore import read_shore

ZONE = "EPSG:6675"
EAST, NORTH = -30_000.0, -110_000.0
_TO_LONLAT = pyproj.Transformer.from_crs(ZONE, "EPSG:6668", always_xy=True)


def lonlat(x, y):
    return _TO_LONLAT.transform(np.add(x, EAST), np.add(y, NORTH))


def placed(*shapes):
    return shapely.transform(np.array(shapes, dtype=object), lonlat, interleaved=False)


def square(x, y, side=8.0):
    return shapely.box(x - side / 2, y - side / 2, x + side / 2, y + side / 2)


NEAR = extent_of(placed(shapely.box(0, 0, 100, 100)))


def cells_of(picture, size=10.0, shift=0.0):
    """Rows of values from north to south, as (x, y, value). None is a cell that the file leaves out."""
    return [
        ((column + 0.5) * size + shift, (row + 0.5) * size + shift, value)
        for row, values in enumerate(picture[::-1])
        for column, value in enumerate(values)
        if value is not None
    ]


def plane_csv(cells, header="X,Y,浸水深", swapped=False):
    rows = [
        (y + NORTH, x + EAST, *rest) if swapped else (x + EAST, y + NORTH, *rest) for x, y, *rest in cells
    ]
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n"


def lonlat_csv(cells, header="経度,緯度,浸水深", decimals=7):
    rows = [[*(f"{degrees:.{decimals}f}" for degrees in lonlat(x, y)), *rest] for x, y, *rest in cells]
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n"


def geojson(features):
    """From (shape in metres, properties)."""
    listed = [
        {
            "type": "Feature",
            "geometry": shape and placed(shape)[0].__geo_interface__,
            "properties": properties,
        }
        for shape, properties in features
    ]
    return json.dumps({"type": "FeatureCollection", "features": listed}, ensure_ascii=False)


def write(folder, content, name="map.csv"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def read(folder, content, near=NEAR, **options):
    return read_hazard(write(folder, content), HazardOptions(**options), near)


def depths(hazard_map, *shapes, radius_m=20.0):
    """None is unknown."""
    found = sample(hazard_map, placed(*shapes), radius_m).depth_m
    return [None if np.isnan(depth) else depth for depth in found.tolist()]


def write_geotiff(path, values, crs=ZONE, size=10.0, **profile):
    import rasterio

    values = np.array(values, dtype=profile.pop("dtype", "float32"), ndmin=3)
    count, height, width = values.shape
    profile.setdefault("transform", rasterio.Affine(size, 0, EAST, 0, -size, NORTH + height * size))
    with rasterio.open(path, "w", "GTiff", width, height, count, crs, dtype=values.dtype, **profile) as image:
        image.write(values)
    return path


def ascii_grid(picture, size=10):
    header = (
        f"ncols {len(picture[0])}\nnrows {len(picture)}\nxllcorner {EAST}\nyllcorner {NORTH}\n"
        f"cellsize {size}\nNODATA_value -1\n"
    )
    return header + "\n".join(" ".join(str(-1 if v is None else v) for v in row) for row in picture) + "\n"


def random_sites(random, count, span_m):
    """Points, rotated boxes, concave stars, courtyards and pairs of wings."""
    sites = []
    for kind in random.integers(0, 6, count):
        x, y = random.uniform(-30, span_m + 30, 2)
        box = shapely.box(x, y, x + random.uniform(1, 45), y + random.uniform(1, 30))
        turns = np.linspace(0, 2 * np.pi, 9, endpoint=False)
        reach = random.uniform(3, 35, 9)
        shape = [
            shapely.Point(x, y),
            box,
            shapely.Polygon(np.column_stack([x + reach * np.cos(turns), y + reach * np.sin(turns)])),
            square(x, y, 60).difference(square(x, y, random.uniform(20, 55))),
            shapely.MultiPolygon([square(x, y, 6), square(x + 40, y + 9, 12)]),
            shapely.box(*np.floor([x / 10, y / 10]) * 10, *np.floor([x / 10 + 2, y / 10 + 1]) * 10),
        ][kind]
        sites.append(shape if kind == 5 else shapely.affinity.rotate(shape, random.uniform(0, 360)))
    return sites


def read_hazard(path, options=None, near=None, name=""):
    return read_map([Source(Path(path), Path(path).name, options or HazardOptions(), near)], name)


def read_shore_lines(path, crs="", near=None):
    return read_shore(Source(Path(path), Path(path).name, HazardOptions(crs=crs), near))
