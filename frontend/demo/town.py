"""The synthetic city's streets and buildings, as its disaster office might have listed them."""

import csv
import random
from collections import Counter
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import affinity

from frontend.demo import terrain

SEED = 1981
BUILDING_COUNT = 600
LOT_M = (58, 44)  # along and across its street
STREET_M = 14  # after every third lot along, and every second across
STREET_DEGREES = {"west": 9.0, "east": -7.0}  # of the river
WARDS = (("汐ノ浦", "浜木綿", "千鳥洲"), ("望洋台", "松風", "川鵜"))  # by the sea, then inland; west to east
_CENTRE_M = (1_700, 950)


class Kind(NamedTuple):
    share: float
    names: tuple[str, ...]
    use: str
    structures: tuple[str, ...]
    storeys: tuple[int, int]
    storey_m: float
    short_side_m: tuple[float, float]
    public: bool = False


_RC, _SRC, _STEEL = "鉄筋コンクリート造", "鉄骨鉄筋コンクリート造", "鉄骨造"
KINDS = (
    Kind(30, ("ハイツ", "レジデンス", "マンション"), "住宅", (_RC,) * 5 + (_SRC,), (5, 12), 3.0, (10, 18)),
    Kind(13, ("市営住宅",), "住宅", (_RC,), (4, 8), 2.85, (8, 13), public=True),
    Kind(17, ("ビル", "センタービル"), "事務所", (_RC, _RC, _RC, _SRC, _SRC, _STEEL), (4, 9), 3.7, (13, 28)),
    Kind(6, ("小学校", "中学校"), "学校", (_RC,), (3, 5), 3.8, (10, 16), public=True),
    Kind(4, ("病院", "福祉センター"), "病院", (_RC, _SRC), (4, 8), 3.8, (18, 30)),
    Kind(4, ("ホテル",), "ホテル", (_RC, _SRC), (6, 13), 3.2, (13, 20)),
    Kind(3, ("ショッピングセンター",), "店舗", (_RC, _STEEL), (3, 5), 4.4, (24, 34)),
    Kind(2, ("立体駐車場",), "駐車場", (_STEEL, _RC), (4, 6), 3.0, (24, 33)),
    Kind(1.5, ("物流センター",), "倉庫", (_STEEL, _RC), (3, 4), 5.5, (24, 34)),
    Kind(0.7, ("集会所",), "その他", ("木造",), (2, 2), 3.1, (8, 11), public=True),
)


@dataclass(frozen=True)
class Lot:
    east_m: float
    north_m: float
    degrees: float
    depth_m: float
    shore_m: float

    @property
    def ward(self) -> str:
        return WARDS[self.north_m > 1_100][(self.east_m > 1_150) + (self.degrees == STREET_DEGREES["east"])]

    @property
    def address(self) -> str:
        district, number = divmod(int(self.north_m % 1_100 // 40), 7)
        return f"{self.ward}{district + 1}丁目{int(self.east_m // 50) + 1}-{number + 1}"

    def outline(self, long_side_m: float, short_side_m: float, wing_m: float = 0) -> shapely.Polygon:
        """In longitude and latitude. A wing makes it an L."""
        shape: Any = shapely.box(0, 0, long_side_m, short_side_m)
        if wing_m:
            shape = (shape | shapely.box(0, 0, short_side_m, short_side_m + wing_m)).simplify(0)
        shape = affinity.translate(shape, -long_side_m / 2, -(short_side_m + wing_m) / 2)
        shape = affinity.translate(affinity.rotate(shape, self.degrees, (0, 0)), self.east_m, self.north_m)
        return terrain.on_earth(np.array([shape]))[0]


def _lots_of(side: str) -> list[Lot]:
    column, row = (axis.ravel() for axis in np.meshgrid(np.arange(-10, 70), np.arange(-15, 65)))
    along = column * LOT_M[0] + column // 3 * STREET_M
    across = row * LOT_M[1] + row // 2 * STREET_M
    turned = (along + 1j * across) * np.exp(1j * np.radians(STREET_DEGREES[side]))
    east, north = turned.real, turned.imag
    shore = np.minimum(terrain.inland_m(east, north), terrain.from_river_m(east, north))
    inside = (np.abs(east - terrain.WIDTH_M / 2) < terrain.WIDTH_M / 2 - 80) & (north < terrain.DEPTH_M - 80)
    usable = inside & (shore > 55) & ((east < terrain.river_east_m(north)) == (side == "west"))
    columns = (
        east,
        north,
        np.full(len(east), STREET_DEGREES[side]),
        terrain.GREATEST.depth_m(east, north),
        shore,
    )
    return [Lot(*values) for values in np.column_stack(columns)[usable].tolist()]


@cache
def lots() -> tuple[list[Lot], list[Lot]]:
    """Those that are built on, mostly near the centre, and the vacant ones."""
    draw = random.Random(SEED)

    def remoteness(lot: Lot) -> float:
        away = np.hypot((lot.east_m - _CENTRE_M[0]) / 1_250, (lot.north_m - _CENTRE_M[1]) / 800)
        return draw.expovariate(1) * float(np.exp(away**2))

    ranked = sorted((lot for side in STREET_DEGREES for lot in _lots_of(side)), key=remoteness)
    return sorted(ranked[:BUILDING_COUNT], key=lambda lot: lot.ward), ranked[BUILDING_COUNT:]


def _seismic(draw: random.Random) -> dict[str, Any]:
    year = round(draw.triangular(1968, 2022, 2002))
    if year >= 1983:
        return {"建築年": year} | (
            {"着工日": f"{year - 1}/{draw.randint(1, 12)}/1"} if draw.random() < 0.7 else {}
        )
    histories: list[dict[str, Any]] = [
        {"耐震性": "耐震補強済"},
        {"Is値": round(draw.uniform(0.62, 0.9), 2), "q値": round(draw.uniform(1.05, 1.6), 2)},
        {"Is値": round(draw.uniform(0.3, 0.55), 2), "q値": round(draw.uniform(0.6, 1.1), 2)},
        {},
    ]
    return {"建築年": year} | draw.choices(histories, (4, 2, 2, 2))[0]


def _refuge(draw: random.Random, storeys: int, plan_m2: float, public: bool) -> dict[str, Any]:
    lowest = min(draw.choice((3, 3, 4)), storeys)
    texts = (f"{lowest}階以上の廊下", f"{storeys}階・屋上", "屋上", "2階", "")
    floors = draw.choices(texts, (12, 4, 3, 0.5, 0.7))[0]
    area_m2 = round(
        plan_m2 * (0.09 * (storeys - lowest + 1) if "以上" in floors else 0.4 if public else 0.25)
    )
    return {"避難階": floors, "避難面積(m²)": area_m2, "収容人数": area_m2}


def _building(draw: random.Random, lot: Lot) -> dict[str, Any]:
    kind = draw.choices(KINDS, [each.share for each in KINDS])[0]
    storeys, short_m = draw.randint(*kind.storeys), round(draw.uniform(*kind.short_side_m), 1)
    long_m = min(round(short_m * draw.uniform(1.4, 3.6), 1), LOT_M[0] - 6)
    wing_m = 16 if short_m < 15 and long_m > 36 and draw.random() < 0.25 else 0
    outlined = draw.random() < 0.92
    return {
        "名称": lot.ward + draw.choice(kind.names),
        "施設種別": "建物",
        "用途": kind.use,
        "構造": draw.choice(kind.structures) if draw.random() < 0.96 else "",
        "階数": storeys,
        "高さ(m)": round(storeys * kind.storey_m + 0.6, 1) if draw.random() < 0.92 else "",
        "奥行(m)": short_m if draw.random() < (0.6 if outlined else 0.2) else "",
        **_seismic(draw),
        **_refuge(draw, storeys, long_m * short_m, kind.public),
        "市の管理": "あり" if kind.public else "なし",
        "outline": lot.outline(long_m, short_m, wing_m),
        "outlined": outlined,
    }


def _site(draw: random.Random, lot: Lot) -> dict[str, Any]:
    """Mostly a building; now and then a tower by the sea, or a park on high ground."""
    common = {"市の管理": "あり", "outline": lot.outline(18, 14), "outlined": False}
    if lot.depth_m > 3.5 and draw.random() < 0.05:
        tower = {"施設種別": "避難タワー", "構造": _STEEL, "建築年": 2016, "最上避難階の床高さ(m)": 11}
        return common | tower | {"名称": f"{lot.ward}津波避難タワー", "収容人数": 240}
    if lot.depth_m == 0 and draw.random() < 0.08:
        return common | {"名称": f"{lot.ward}公園", "施設種別": "高台・広場", "収容人数": 1_200}
    return _building(draw, lot)


def sites() -> list[tuple[Lot, dict[str, Any]]]:
    """What stands on each built lot, with its true outline and whether the city's list gives that."""
    draw = random.Random(SEED)
    return [(lot, _site(draw, lot)) for lot in lots()[0]]


def write_building_list(path: Path) -> None:
    rows = []
    namesakes: Counter[str] = Counter()
    for number, (lot, site) in enumerate(sites(), 1):
        outline, outlined = site.pop("outline"), site.pop("outlined")
        namesakes[name := site["名称"]] += 1
        if namesakes[name] > 1:
            site["名称"] = f"{lot.ward}第{namesakes[name]}{name.removeprefix(lot.ward)}"
        rows.append(
            {"管理番号": f"B{number:04}", "住所": lot.address, "地区": lot.ward}
            | site
            | {"緯度": round(outline.centroid.y, 7), "経度": round(outline.centroid.x, 7)}
            | {"WKT": outline.wkt if outlined else ""}
        )
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(heading for row in rows for heading in row)))
        writer.writeheader()
        writer.writerows(rows)
