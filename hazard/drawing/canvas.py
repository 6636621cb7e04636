"""Maps as small PNG pictures in Web Mercator, for web tiles and previews."""

from __future__ import annotations

import io

import numpy as np
import shapely
from numpy.typing import NDArray
from PIL import Image

from core.arrays import Bounds, Floats, Ints, Objects
from hazard.drawing.classes import DEPTH_CLASSES, classes_of
from hazard.layers import spans
from hazard.layers.geometry import SiteShapes
from hazard.layers.grid import BLOCK_CELLS, BLOCK_SIDE, GridLayer, block_position
from hazard.layers.hazard_map import HazardMap
from hazard.layers.polygons import PolygonLayer

TILE_PIXELS = 256
# The palette: 0 is clear, then the depth classes, then these.
SHORE, HALO, SITE_WITHOUT_VALUE, SITE = range(len(DEPTH_CLASSES) + 1, len(DEPTH_CLASSES) + 5)
_COLOURS = ("#FFFFFF", *(depth.colour for depth in DEPTH_CLASSES), "#0055AD", "#FFFFFF", "#666666", "#000060")
_SHAPES_AT_A_TIME = 20_000


def _mercator(latitude: Floats | float) -> Floats:
    return np.degrees(np.arcsinh(np.tan(np.radians(latitude))))


def _latitude(mercator: Floats | float) -> Floats:
    return np.degrees(np.arctan(np.sinh(np.radians(mercator))))


class Canvas:
    def __init__(self, west: float, top: float, step: float, width: int, height: int) -> None:
        """`top` is the northern edge and `step` a pixel's side, in degrees of the Mercator plane."""
        self.west, self.top, self.step = west, top, step
        self.pixels = np.zeros((height, width), dtype=np.uint8)
        south, north = float(_latitude(top - height * step)), float(_latitude(top))
        self.bounds: Bounds = (west, south, west + width * step, north)

    @classmethod
    def of_tile(cls, z: int, x: int, y: int) -> Canvas:
        side = 360 / 2**z
        return cls(x * side - 180, 180 - y * side, side / TILE_PIXELS, TILE_PIXELS, TILE_PIXELS)

    @classmethod
    def around(cls, bounds: Bounds, width: int, height: int) -> Canvas:
        west, east, low, high = bounds[0], bounds[2], float(_mercator(bounds[1])), float(_mercator(bounds[3]))
        step = 1.06 * max((east - west) / width, (high - low) / height, 1e-6)
        return cls((west + east - width * step) / 2, (low + high + height * step) / 2, step, width, height)

    def draw_map(self, hazard_map: HazardMap) -> None:
        """Where several values share a pixel, the deepest shows."""
        layer = hazard_map.main_layer
        classes = classes_of(layer, hazard_map.main_quantity)
        if isinstance(layer, PolygonLayer):
            self._draw_polygons(layer.polygons, classes)
        elif len(layer.keys):
            self._draw_grid(layer, classes)

    def draw_lines(self, lines: Objects) -> None:
        vertices, line = shapely.get_coordinates(lines, return_index=True)
        x, y = self._place(*vertices.T)
        start = np.flatnonzero(line[:-1] == line[1:])
        edges = spans.Edges.upward(start, start, x[start], y[start], x[start + 1], y[start + 1])
        self._fill(spans.crossed(self._visible(edges), -0.3, -0.3), np.full(len(x), SHORE, dtype=np.uint8))

    def draw_sites(self, boxes: Floats, colour: int, total: int) -> None:
        """A dot for each: solid for SITE and hollow otherwise, so that colour alone tells nothing."""
        x, y = (
            np.floor(v).astype(np.int64)
            for v in self._place(boxes[:, ::2].mean(axis=1), boxes[:, 1::2].mean(axis=1))
        )
        radius = 5 if total < 200 else 3 if total < 1500 else 1 if total < 15_000 else 0
        for across in range(-radius, radius + 1):
            for down in range(-radius, radius + 1):
                if (distance := np.hypot(across, down)) <= radius + 0.3:
                    is_hole = colour != SITE and distance < 0.7 * radius
                    self._put(
                        x + across, y + down, np.full(len(x), HALO if is_hole else colour, dtype=np.uint8)
                    )

    def png(self) -> bytes:
        picture, content = Image.fromarray(self.pixels), io.BytesIO()
        picture.putpalette(bytes.fromhex("".join(colour[1:] for colour in _COLOURS)))
        picture.save(content, "PNG", transparency=0, bits=8, compress_level=3)
        return content.getvalue()

    def _place(self, longitude: Floats, latitude: Floats) -> tuple[Floats, Floats]:
        return (longitude - self.west) / self.step, (self.top - _mercator(latitude)) / self.step

    def _put(self, x: Ints, y: Ints, colours: NDArray[np.uint8]) -> None:
        height, width = self.pixels.shape
        inside = (x >= 0) & (x < width) & (y >= 0) & (y < height)
        np.maximum.at(self.pixels.reshape(-1), y[inside] * width + x[inside], colours[inside])

    def _visible(self, edges: spans.Edges) -> spans.Edges:
        """Cut to the picture's rows, so that a huge shape at a close zoom costs no more than a small one."""
        height = len(self.pixels)
        seen = (edges.y1 >= 0) & (edges.y0 <= height)
        x0, y0, x1, y1 = (values[seen] for values in edges[2:])
        slope = np.divide(x1 - x0, y1 - y0, out=np.zeros(len(x0)), where=y1 > y0)
        low, high = np.maximum(y0, 0), np.minimum(y1, height)
        return spans.Edges(
            edges.site[seen], edges.part[seen], x0 + slope * (low - y0), low, x1 + slope * (high - y1), high
        )

    def _fill(self, runs: spans.Spans, colours: NDArray[np.uint8]) -> None:
        run, x = spans.expand(np.maximum(runs.first, 0), np.minimum(runs.last, self.pixels.shape[1] - 1))
        self._put(x, runs.row[run], colours[runs.site[run]])

    def _dot(self, longitude: Floats, latitude: Floats, colours: NDArray[np.uint8]) -> None:
        x, y = self._place(longitude, latitude)
        self._put(np.floor(x).astype(np.int64), np.floor(y).astype(np.int64), colours)

    def _draw_polygons(self, polygons: Objects, classes: NDArray[np.uint8]) -> None:
        for start in range(0, len(polygons), _SHAPES_AT_A_TIME):
            shapes, colours = SiteShapes(polygons[start : start + _SHAPES_AT_A_TIME]), classes[start:]
            outlines = shapes.outlines
            x, y = self._place(outlines.longitude, outlines.latitude)
            a, b = outlines.start, outlines.end
            edges = spans.Edges.upward(outlines.site, outlines.part, x[a], y[a], x[b], y[b])
            self._fill(spans.enclosed(self._visible(edges)), colours)
            small = np.flatnonzero(shapes.boxes[:, 2] - shapes.boxes[:, 0] < 2 * self.step)
            self._dot(
                shapes.boxes[small, ::2].mean(axis=1), shapes.boxes[small, 1::2].mean(axis=1), colours[small]
            )

    def _draw_grid(self, layer: GridLayer, classes: NDArray[np.uint8]) -> None:
        west, south, _, north = self.bounds
        height, width = self.pixels.shape
        pixel_m = (north - south) / height * 111_000
        if pixel_m > 1.5 * BLOCK_SIDE * max(layer.grid.cell_size_m):
            column, row = block_position(layer.keys)
            centres = layer.grid.lonlat((column + 0.5) * BLOCK_SIDE, (row + 0.5) * BLOCK_SIDE)
            self._dot(*centres, classes.reshape(-1, BLOCK_CELLS).max(axis=1))
            return
        y, x = np.divmod(np.arange(width * height), width)
        position = layer.grid.position(
            west + (x + 0.5) * self.step, _latitude(self.top - (y + 0.5) * self.step)
        )
        column, row = (np.floor(np.clip(np.nan_to_num(v), -1, 2**30)).astype(np.int64) for v in position)
        pixel, cells = layer.cells_at(column, row)
        self._put(x[pixel], y[pixel], classes[cells])
