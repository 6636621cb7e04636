"""The synthetic city's coast, river and tsunamis, in metres east and north of its south-west corner."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import shapely

from assessments.engine.constants import GRAVITY_M_S2
from core.arrays import Floats, Objects
from core.geofiles.crs import points_to_lonlat

CRS = "EPSG:6672"
CORNER_M = (8_000.0, 20_000.0)  # in open sea, so that no real place seems to be meant
WIDTH_M, DEPTH_M = 3_600, 2_400
CELL_M = 10
RIVER_HALF_WIDTH_M = 35


def coast_north_m(east_m: Floats) -> Floats:
    bay = 260 * np.exp(-(((east_m - 1_150) / 520) ** 2))
    return 170 + bay + 45 * np.sin(east_m / 410)


def river_east_m(north_m: Floats) -> Floats:
    return 2_250 + 130 * np.sin(north_m / 430) + 0.08 * north_m


def inland_m(east_m: Floats, north_m: Floats) -> Floats:
    return north_m - coast_north_m(east_m)


def from_river_m(east_m: Floats, north_m: Floats) -> Floats:
    """From the nearer bank."""
    return np.abs(east_m - river_east_m(north_m)) - RIVER_HALF_WIDTH_M


def ground_m(east_m: Floats, north_m: Floats) -> Floats:
    """A plain that rises gently, with a valley along the river and two hills."""
    slope = 1.0 + 0.0011 * inland_m(east_m, north_m)
    valley = -0.8 * np.exp(-((from_river_m(east_m, north_m) / 260) ** 2))
    hills = sum(
        top_m * np.exp(-((east_m - east) ** 2 + (north_m - north) ** 2) / radius_m**2)
        for east, north, radius_m, top_m in ((250, 1_750, 430, 14), (3_350, 1_250, 330, 9))
    )
    ripple = 0.22 * np.sin(east_m / 130 + north_m / 210) * np.cos(north_m / 150 - east_m / 330)
    return slope + valley + hills + ripple


@dataclass(frozen=True)
class Tsunami:
    name: str
    height_m: float  # at the coast
    reach_m: float  # over which it falls to 1/e of that

    def depth_m(self, east_m: Floats, north_m: Floats) -> Floats:
        surface = self.height_m * np.exp(-inland_m(east_m, north_m) / self.reach_m)
        return np.maximum(surface - ground_m(east_m, north_m), 0).round(2)

    def write_cells(self, path: Path) -> None:
        """Only the wet cells, with X north and Y east, as a prefecture's survey would give them."""
        east, north = (axis.ravel() for axis in cell_centres())
        depth, inland = self.depth_m(east, north), inland_m(east, north)
        velocity = (0.3 + 0.6 * np.exp(-inland / 600)) * np.sqrt(GRAVITY_M_S2 * depth)
        level = depth + velocity**2 / (2 * GRAVITY_M_S2)
        cells = np.column_stack(
            [north + CORNER_M[1], east + CORNER_M[0], depth, level, velocity, 24 + inland / 95]
        )
        heading = "X,Y,浸水深(m),基準水位(m),流速(m/s),到達時間(分)"
        wet = cells[(depth > 0) & (inland > 0)]
        np.savetxt(path, wet, "%.0f,%.0f,%.2f,%.2f,%.2f,%.0f", header=heading, comments="", encoding="utf-8")

    def write_grid(self, path: Path) -> None:
        """Depths alone, as ESRI ASCII, with the sea blank."""
        east, north = cell_centres()
        depth = np.where(inland_m(east, north) > 0, self.depth_m(east, north), -9999)
        heading = (
            f"ncols {depth.shape[1]}\nnrows {depth.shape[0]}\n"
            f"xllcorner {CORNER_M[0]}\nyllcorner {CORNER_M[1]}\n"
            f"cellsize {CELL_M}\nNODATA_value -9999"
        )
        np.savetxt(path, depth[::-1], "%g", header=heading, comments="")


GREATEST = Tsunami("最大クラスの津波（架空）", 6.0, 2_300)
FREQUENT = Tsunami("発生頻度の高い津波（架空）", 3.0, 1_300)
REVISED = Tsunami("見直し案の津波（架空）", 7.0, 2_500)


def cell_centres() -> tuple[Floats, Floats]:
    east, north = np.meshgrid(np.arange(0.0, WIDTH_M, CELL_M), np.arange(0.0, DEPTH_M, CELL_M))
    return east + CELL_M / 2, north + CELL_M / 2


def on_earth(shapes: Objects) -> Objects:
    """In longitude and latitude, to about a millimetre."""
    placed = shapely.transform(shapes, lambda points: points_to_lonlat(points + CORNER_M, CRS))
    return shapely.transform(placed, lambda points: np.round(points, 8))


def shore_lines() -> dict[str, Objects]:
    east = np.arange(0.0, WIDTH_M + 1, 30)
    north = np.arange(float(coast_north_m(river_east_m(np.zeros(1)))[0]), DEPTH_M, 30)
    banks = [
        shapely.linestrings(river_east_m(north) + side, north)
        for side in (-RIVER_HALF_WIDTH_M, RIVER_HALF_WIDTH_M)
    ]
    coast = [shapely.linestrings(east, coast_north_m(east))]
    return {"coast": on_earth(np.array(coast)), "river": on_earth(np.array(banks))}
