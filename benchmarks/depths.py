"""Whether our depths are those of the baseline."""

import numpy as np
import pyogrio
import shapely
from pyarrow import csv

from benchmarks.city import CELL_M, City
from benchmarks.measuring import check
from core.arrays import Floats
from hazard.layers.geometry import OVERLAP_M

_MOST_GRAZING = 0.001  # of the buildings


def compare_depths(city: City, ours_m: Floats, baseline_m: Floats) -> str:
    """The join counts a cell that a footprint merely grazes, and we do not. No other difference may occur."""
    check(len(ours_m) == len(baseline_m) == city.buildings, "Buildings are missing.")
    differing = np.flatnonzero(~(np.abs(ours_m - baseline_m) < 1e-6))
    check(len(differing) <= _MOST_GRAZING * city.buildings, f"{len(differing)} depths differ.")
    check(np.allclose(ours_m[differing], _without_grazed_cells(city, differing)), "A depth differs.")
    return (
        f"{city.buildings - len(differing):,} equal; {len(differing)} equal once cells entered by under "
        f"{OVERLAP_M * 1000:g} mm are left out"
    )


def _without_grazed_cells(city: City, positions: np.ndarray) -> list[float]:
    outlines = pyogrio.read_arrow(city.buildings_file, columns=[])[1].column(0).to_numpy()
    x, y, depth_m = (column.to_numpy() for column in csv.read_csv(city.cells_file).columns)
    half, depths_m = CELL_M / 2 - OVERLAP_M, []
    for outline in shapely.from_wkb(outlines[positions]):
        west, south, east, north = outline.buffer(CELL_M).bounds
        near = np.flatnonzero((x > west) & (x < east) & (y > south) & (y < north))
        squares = shapely.box(x[near] - half, y[near] - half, x[near] + half, y[near] + half)
        depths_m.append(depth_m[near][shapely.intersects(squares, outline)].max())
    return depths_m
