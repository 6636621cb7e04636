"""Sound buildings of many kinds, drawn from a seed. The ranges are those of ordinary Japanese practice."""

import random
from dataclasses import dataclass
from itertools import accumulate

STATEMENTS = {
    "scour_safe": True,
    "scour_basis": "周囲は舗装され、基礎の底は想定する洗掘深より深い。",
    "debris_safe": True,
    "debris_basis": "外周の柱を1本失っても、残る架構で鉛直荷重を支えられる。",
}
FLOOR_KN_M2 = {"rc": (10, 16), "src": (11, 16), "steel": (5.5, 9)}
SHAPES = ("box", "box", "box", "L", "setback", "penthouse", "piloti")


@dataclass
class Building:
    document: dict
    register: dict
    outline: dict | None
    shape: str
    structure: str
    severe_kn: list  # Qud


def carried(weights_kn):
    return list(accumulate(weights_kn[::-1]))[::-1]


def _severe_shears_kn(weights_kn, period_s):
    """Rt Ai ΣW, on soil of class 2."""
    rt = 1 if period_s < 0.6 else 1 - 0.2 * (period_s / 0.6 - 1) ** 2 if period_s < 1.2 else 0.96 / period_s
    sums = carried(weights_kn)
    ai = [1 + ((sums[0] / kn) ** 0.5 - kn / sums[0]) * 2 * period_s / (1 + 3 * period_s) for kn in sums]
    return [rt * each * kn for each, kn in zip(ai, sums, strict=True)]


def _storeys(draw, structure, shape, count, area_m2):
    areas_m2 = [area_m2] * count
    if shape == "setback":
        start = draw.randrange(1, count)
        areas_m2[start:] = [area_m2 * draw.uniform(0.5, 0.9)] * (count - start)
    typical_kn_m2, typical_m = draw.uniform(*FLOOR_KN_M2[structure]), draw.uniform(2.8, 4.2)
    units = [typical_kn_m2 * draw.uniform(0.95, 1.05) * (1 - 0.01 * index) for index in range(count)]
    units[-1] *= draw.uniform(0.7, 1.15)
    heights_m = [typical_m + draw.choice([0, 0, 0.5, 1.2]), *[typical_m] * (count - 1)]
    if shape == "penthouse":
        areas_m2[-1], units[-1] = area_m2 * draw.uniform(0.08, 0.2), typical_kn_m2 * draw.uniform(1, 1.5)
    return [
        {
            "height_m": round(height_m, 2),
            "area_m2": round(m2, 1),
            "weight_kn": round(kn_m2 * m2),
            "opening_sill_m": draw.choice([0, 0.9]),
            "opening_head_m": round(height_m - draw.uniform(0.5, 1.0), 2),
        }
        for height_m, m2, kn_m2 in zip(heights_m, areas_m2, units, strict=True)
    ]


def _foundation(draw, storeys):
    area_m2, depth_m = storeys[0]["area_m2"], round(draw.uniform(1.0, 2.0) + 0.12 * len(storeys), 1)
    footing = {
        "type": "spread",
        "depth_m": depth_m,
        "weight_kn": round(area_m2 * depth_m * draw.uniform(5, 11)),
    }
    if draw.random() < 0.6:
        count = max(6, round(area_m2 / draw.uniform(12, 40)))
        axial_kn = (footing["weight_kn"] + sum(storey["weight_kn"] for storey in storeys)) / count
        shear, pullout = draw.uniform(0.15, 0.7), draw.uniform(0.1, 0.6)
        pile = {"count": count, "shear_kn": round(shear * axial_kn), "pullout_kn": round(pullout * axial_kn)}
        footing |= {"type": "pile", "piles": [pile]}
    return footing


def _face(draw, name, width_m, arm_m, length_m, levels_m, shape, footing):
    top_m = round(levels_m[-1] + draw.choice([0, 0.6, 1.2]), 2)
    bands = [{"bottom_m": 0, "top_m": top_m, "width_m": width_m}]
    if shape == "piloti":
        columns_m = round((width_m // draw.uniform(5, 8) + 2) * draw.uniform(0.45, 0.9), 2)
        bands[0]["bottom_m"] = levels_m[1]
        bands.insert(0, {"bottom_m": 0, "top_m": levels_m[1], "width_m": columns_m, "members": True})
    face = {"name": name, "bands": bands, "lever_arm_m": round(arm_m, 2)}
    if draw.random() < 0.5:
        face |= {"opening_area_m2": round(draw.uniform(0.05, 0.3) * width_m * (top_m - levels_m[1] + 1))}
        face |= {"openings_pass_through": True}
    if piles := footing.get("piles"):
        row = {"count": piles[0]["count"] // 3, "pullout_kn": piles[0]["pullout_kn"]}
        face["pile_rows"] = [row | {"arm_m": round(share * length_m, 1)} for share in (0.95, 0.5)]
    return face


def _records(draw, structure, count, height_m, long_m, short_m, fill):
    """What a city may know. An outline takes in eaves and balconies, and a height a penthouse."""
    if draw.random() < 0.3:
        return {}, None
    wing_m = short_m * (fill if fill > 0.9 else 1 - (1 - fill) ** 0.5)
    register = {"structure": structure, "storeys": count, "use": draw.choice(["school", "office", "housing"])}
    if draw.random() < 0.6:
        register |= {"height_m": round(height_m + draw.uniform(-0.5, 3), 1), "short_side_m": round(wing_m, 1)}
    eaves_m = draw.uniform(0, 2)
    area_m2 = (long_m + eaves_m) * (short_m + eaves_m) * fill
    outline = {"area_m2": area_m2, "long_side_m": long_m + eaves_m, "fill": fill, "parts": 1}
    return register, outline | {"short_side_m": wing_m + eaves_m} if draw.random() < 0.6 else None


def sound_building(seed):
    draw = random.Random(seed)
    structure, shape = draw.choice(["rc", "rc", "src", "steel"]), draw.choice(SHAPES)
    count = draw.choice([2, 3, 3, 4, 4, 5, 6, 8, 11, 14]) + (shape == "penthouse")
    short_m = round(draw.uniform(8, 28), 1)
    long_m = round(short_m * draw.uniform(1, 4), 1)
    fill = draw.uniform(0.58, 0.85) if shape == "L" else draw.uniform(0.92, 1)
    storeys = _storeys(draw, structure, shape, count, long_m * short_m * fill)
    footing, ground_m = _foundation(draw, storeys), draw.choice([0, 0.15, 0.4, 0.6, 1.0])
    levels_m = [round(m, 2) for m in accumulate([ground_m, *(storey["height_m"] for storey in storeys)])]
    period_s = levels_m[-1] * (0.03 if structure == "steel" else 0.02)
    severe_kn = _severe_shears_kn([storey["weight_kn"] for storey in storeys], period_s)
    basis, faces = draw.choice(["qu", "qu", "qun"]), []
    for names, width_m, length_m in ((("南", "北"), long_m, short_m), (("東", "西"), short_m, long_m)):
        centre, share = draw.uniform(0.43, 0.57), draw.uniform(0.25, 0.55) * draw.choice([1, 1, 1, 1.25])
        share *= draw.uniform(1, 1.8) if basis == "qu" else 1
        for name, arm in zip(names, (centre, 1 - centre), strict=True):
            face = _face(draw, name, width_m, arm * length_m, length_m, levels_m, shape, footing)
            faces.append(face | {"storey_capacity_kn": [round(share * kn) for kn in severe_kn]})
    document = {
        "method": "secondary",
        "depth_m": round(draw.uniform(0.5, 5), 1),
        "depth_coefficient": draw.choice([1.5, 2, 3]),
        "buoyancy": draw.choice(["sealed", "trapped_air", "vented"]),
        "ground_floor_m": ground_m,
        "capacity_basis": basis,
        "foundation": footing,
        "storeys": storeys,
        "faces": faces,
        "reasons": {"buoyancy": "両面の窓ガラスが破れ、室内に水が流入する。"},
        "statements": STATEMENTS | {"qu_at_least_qun": True},
    }
    register, outline = _records(draw, structure, count, levels_m[-1], long_m, short_m, fill)
    return Building(document, register, outline, shape, structure, severe_kn)
