"""A synthetic coastal city: rotated footprints in a GeoPackage, on wet 10 m cells in a CSV."""

from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyogrio
import shapely
from pyarrow import csv

from core.arrays import Floats

CRS = "EPSG:6672"
SEED = 20260311
STANDARD_BUILDINGS = 100_000
CELL_M = 10
WARDS = ("港区", "浜区", "中央区", "東区", "西区", "南区", "北区", "緑区")
TOWNS = ("本町", "栄町", "浜町", "港町", "旭町", "若松町", "汐見町", "錦町", "朝日町", "末広町")
# As a list spells each use, and how such a building's name ends.
USES = {"住宅": "マンション", "事務所": "ビル", "学校": "小学校", "病院": "病院", "倉庫": "倉庫"}
_STANDARD_COLUMNS, _STANDARD_ROWS = 3000, 1000  # along the coast, and inland
_SOUTH_M = 20_000
_MARGIN_M = 60  # keeps every footprint wholly on wet cells


@dataclass(frozen=True)
class City:
    directory: Path
    scale: float = 1  # times the standard city, in both buildings and cells

    @property
    def buildings_file(self) -> Path:
        return self.directory / "buildings.gpkg"

    @property
    def cells_file(self) -> Path:
        return self.directory / "cells.csv"

    @property
    def buildings(self) -> int:
        return round(STANDARD_BUILDINGS * self.scale)

    @property
    def columns(self) -> int:
        return round(_STANDARD_COLUMNS * self.scale**0.5)

    @property
    def rows(self) -> int:
        return round(_STANDARD_ROWS * self.scale**0.5)

    @property
    def west_m(self) -> int:
        return -(self.columns // 2) * CELL_M


def generated(work_dir: Path, scale: float) -> City:
    city = City(work_dir / f"city-{scale:g}", scale)
    if not city.directory.exists():
        unfinished = City(work_dir / "unfinished", scale)
        unfinished.directory.mkdir(parents=True, exist_ok=True)
        # Apart, because Linux counts a parent's greatest memory in that of each process it starts.
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            pool.submit(_write, unfinished).result()
        unfinished.directory.rename(city.directory)
    return city


def _write(city: City) -> None:
    random = np.random.default_rng(SEED)
    _write_cells(city, random)
    _write_buildings(city, random)


def _coast_m(east_m: Floats) -> Floats:
    return _SOUTH_M + 600 * np.sin(east_m / 2500)


def _write_cells(city: City, random: np.random.Generator) -> None:
    east_m = city.west_m + (np.arange(city.columns) + 0.5) * CELL_M
    coast_m = (np.floor(_coast_m(east_m) / CELL_M) + 0.5) * CELL_M
    schema = pa.schema(dict.fromkeys(("x", "y", "depth"), pa.float64()))
    with csv.CSVWriter(city.cells_file, schema) as writer:
        for row in range(city.rows):
            slope_m = (8 + 3 * np.sin(east_m / 1700)) * (1 - row / city.rows) ** 2
            depth_m = 0.01 + slope_m + random.uniform(0, 0.6, city.columns)
            writer.write_table(pa.table([east_m, coast_m + row * CELL_M, depth_m.round(2)], schema=schema))


def _write_buildings(city: City, random: np.random.Generator) -> None:
    count = city.buildings
    along = random.uniform(_MARGIN_M, city.columns * CELL_M - _MARGIN_M, count)
    east_m = city.west_m + along
    north_m = _coast_m(east_m) + random.uniform(_MARGIN_M, city.rows * CELL_M - _MARGIN_M, count)
    wards = np.array(WARDS)[(along / (city.columns * CELL_M) * len(WARDS)).astype(int)]
    outlines = shapely.to_wkb(_footprints(east_m, north_m, random))
    pyogrio.write_arrow(
        pa.table({**_facts(wards.tolist(), random), "geometry": outlines}),
        city.buildings_file,
        layer="buildings",
        geometry_name="geometry",
        geometry_type="Polygon",
        crs=CRS,
    )


def _footprints(east_m: Floats, north_m: Floats, random: np.random.Generator) -> np.ndarray:
    count = len(east_m)
    short_m = random.uniform(8, 22, (count, 1))
    long_m = short_m * random.uniform(1, 2.5, (count, 1))
    corners = long_m * np.array([-0.5, 0.5, 0.5, -0.5]) + 1j * short_m * np.array([-0.5, -0.5, 0.5, 0.5])
    placed = corners * np.exp(1j * random.uniform(0, np.pi, (count, 1))) + (east_m + 1j * north_m)[:, None]
    return np.asarray(shapely.polygons(np.stack([placed.real, placed.imag], axis=-1)))


def _facts(wards: list[str], random: np.random.Generator) -> dict[str, object]:
    """As a city would list them: in Japanese, and with gaps."""
    count = len(wards)
    towns = random.choice(TOWNS, count).tolist()
    uses = random.choice(list(USES), count, p=[0.6, 0.2, 0.08, 0.04, 0.08]).tolist()
    lots = random.integers(1, [10, 40, 30], (count, 3)).tolist()
    storeys = random.integers(3, 15, count)
    return {
        "管理番号": [f"B{number:07d}" for number in range(1, count + 1)],
        "名称": [f"{town}第{n}{USES[use]}" for n, (town, use) in enumerate(zip(towns, uses, strict=True), 1)],
        "住所": [
            f"架空市{ward}{town}{a}丁目{b}番{c}号"
            for ward, town, (a, b, c) in zip(wards, towns, lots, strict=True)
        ],
        "区": wards,
        "用途": uses,
        "構造": random.choice(["RC造", "SRC造", "S造", "木造"], count, p=[0.65, 0.1, 0.2, 0.05]).tolist(),
        "階数": storeys,
        "高さ(m)": pa.array(
            (storeys * random.uniform(2.9, 3.8, count)).round(1), mask=random.random(count) < 0.05
        ),
        "建築年": pa.array(random.integers(1965, 2025, count), mask=random.random(count) < 0.05),
        "避難階": [f"{floor}階以上" for floor in np.minimum(storeys, random.integers(3, 6, count)).tolist()],
        "収容人数": random.integers(20, 1500, count),
    }
