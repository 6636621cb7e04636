"""Slips made in good faith. Each changes a sound building's document, or returns False if it cannot arise."""

from itertools import accumulate

from tests.assessments.review.buildings import carried


def _scale(rows, key, factor):
    for row in rows:
        row[key] = row[key] * factor


def _pile_total(building, key):
    if not (piles := building.document["foundation"].get("piles")):
        return False
    _scale(piles, key, piles[0]["count"])
    return piles[0][key] <= 100_000  # more is refused as out of range


def group_shear_as_one_pile(building):
    return _pile_total(building, "shear_kn")


def group_pullout_as_one_pile(building):
    return _pile_total(building, "pullout_kn")


def row_pullout_as_one_pile(building):
    rows = building.document["faces"][0].get("pile_rows", [])[:1]
    building.document["faces"][0]["pile_rows"] = [
        row | {"count": 1, "pullout_kn": row["count"] * row["pullout_kn"]} for row in rows
    ]
    return bool(rows)


def every_pile_at_the_far_edge(building):
    if not (piles := building.document["foundation"].get("piles")):
        return False
    face = building.document["faces"][0]
    face["pile_rows"] = [face["pile_rows"][0] | {"count": piles[0]["count"]}]


def weights_summed_from_the_top(building):
    storeys = building.document["storeys"]
    for storey, kn in zip(storeys, carried([storey["weight_kn"] for storey in storeys]), strict=True):
        storey["weight_kn"] = kn


def weights_in_tonnes(building):
    _scale(building.document["storeys"], "weight_kn", 1 / 9.8)


def qud_as_qun(building):
    building.document["capacity_basis"] = "qun"
    for face in building.document["faces"]:
        face["storey_capacity_kn"] = [round(kn) for kn in building.severe_kn]


def the_whole_load_as_the_foundations_weight(building):
    document = building.document
    document["foundation"]["weight_kn"] += sum(storey["weight_kn"] for storey in document["storeys"])


def bearing_capacity_as_shear(building):
    footing, storeys = building.document["foundation"], building.document["storeys"]
    if not (piles := footing.get("piles")):
        return False
    weight_kn = footing["weight_kn"] + sum(storey["weight_kn"] for storey in storeys)
    piles[0]["shear_kn"] = 1.15 * weight_kn / piles[0]["count"]


def a_digit_more_in_a_capacity(building):
    building.document["faces"][2]["storey_capacity_kn"][0] *= 10


def half_the_floor_area(building):
    _scale(building.document["storeys"], "area_m2", 0.5)


def floor_area_in_tsubo(building):
    _scale(building.document["storeys"], "area_m2", 0.3025)


def no_foundation_depth(building):
    building.document["foundation"]["depth_m"] = 0


def columns_on_every_band(building):
    for face in building.document["faces"]:
        wall = face["bands"][-1]
        face["bands"] = [wall | {"bottom_m": 0, "width_m": 0.12 * wall["width_m"], "members": True}]
        face.pop("opening_area_m2", None)


def one_column_for_all(building):
    building.document["faces"][0]["bands"][0]["width_m"] = 0.6
    return building.shape == "piloti"


def curve_without_buoyancy(building):
    document = building.document
    dry_kn = document["foundation"]["weight_kn"] + sum(storey["weight_kn"] for storey in document["storeys"])
    document |= {"buoyancy": "curve", "net_weight_curve": [[0, dry_kn], [15, dry_kn]]}


def storeys_from_the_top_down(building):
    building.document["storeys"].reverse()
    for face in building.document["faces"]:
        face["storey_capacity_kn"].reverse()


def levels_above_the_sea(building, ground_m=2.3):
    building.document["ground_floor_m"] += ground_m
    for band in (band for face in building.document["faces"] for band in face["bands"]):
        band |= {"bottom_m": band["bottom_m"] + ground_m, "top_m": band["top_m"] + ground_m}


def ground_floor_above_the_sea(building):
    building.document["ground_floor_m"] += 1.8


def levels_as_storey_heights(building):
    storeys = building.document["storeys"]
    for storey, level_m in zip(storeys, list(accumulate(s["height_m"] for s in storeys)), strict=True):
        storey["height_m"] = min(level_m, 50)


def a_wall_less_its_windows(building):
    face = building.document["faces"][0]
    wall, first_m = (
        face["bands"][0],
        building.document["ground_floor_m"] + building.document["storeys"][0]["height_m"],
    )
    if building.shape == "piloti":
        return False
    face["bands"] = [
        wall | {"top_m": first_m, "width_m": 0.6 * wall["width_m"]},
        wall | {"bottom_m": first_m},
    ]


def whole_length_as_lever_arm(building):
    south, north = building.document["faces"][:2]
    south["lever_arm_m"] += north["lever_arm_m"]


SLIPS = (
    group_shear_as_one_pile,
    group_pullout_as_one_pile,
    row_pullout_as_one_pile,
    every_pile_at_the_far_edge,
    weights_summed_from_the_top,
    weights_in_tonnes,
    qud_as_qun,
    the_whole_load_as_the_foundations_weight,
    bearing_capacity_as_shear,
    a_digit_more_in_a_capacity,
    half_the_floor_area,
    floor_area_in_tsubo,
    no_foundation_depth,
    columns_on_every_band,
    one_column_for_all,
    curve_without_buoyancy,
    storeys_from_the_top_down,
    levels_above_the_sea,
    ground_floor_above_the_sea,
    levels_as_storey_heights,
    a_wall_less_its_windows,
    whole_length_as_lever_arm,
)
