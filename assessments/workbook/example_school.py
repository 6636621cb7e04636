"""The worked example that every workbook holds: a synthetic school."""

from typing import Any

from assessments.workbook.flattening import FACE_NAMES, Rows, rows_of
from assessments.workbook.layout import BUILDING, TABLES
from core.i18n import gettext as _

REGISTER = {"use": "school", "structure": "rc", "storeys": 3, "height_m": 11.3, "short_side_m": 12.0}
CITY_VALUES = {"depth_m": 2.5, "depth_coefficient": 2.0, "zone_factor": 1.0}


def example_name() -> str:
    return _("Example School (synthetic)")


def _face(name: str, width_m: float, length_m: float, capacities_kn: list[int], piles: int) -> dict[str, Any]:
    levels_m = ((0, 4.1), (4.1, 7.7), (7.7, 11.3))
    return {
        "name": name,
        "lever_arm_m": length_m / 2,
        "openings_pass_through": True,
        "bands": [
            {"bottom_m": bottom_m, "top_m": top_m, "width_m": width_m, "opening_area_m2": width_m}
            for bottom_m, top_m in levels_m
        ],
        "storey_capacity_kn": capacities_kn,
        "pile_rows": [{"count": piles, "pullout_kn": 400, "arm_m": length_m - 1}],
    }


def example_document() -> dict[str, Any]:
    north, east, south, west = map(_, FACE_NAMES)
    across, along = (30, 12, [8600, 6900, 4200], 6), (12, 30, [7200, 5800, 3500], 3)
    storey = {"height_m": 3.6, "area_m2": 360, "opening_sill_m": 0.9, "opening_head_m": 2.7}
    piles = [{"count": 18, "shear_kn": 380, "pullout_kn": 400}]
    return {
        "method": "secondary",
        "buoyancy": "trapped_air",
        "ground_floor_m": 0.5,
        "foundation": {"type": "pile", "depth_m": 1.5, "weight_kn": 5800, "piles": piles},
        "storeys": [storey | {"weight_kn": weight_kn} for weight_kn in (4700, 4600, 4000)],
        "faces": [_face(north, *across), _face(east, *along), _face(south, *across), _face(west, *along)],
        "reasons": {"buoyancy": _("The classroom windows break and let the water in.")},
        "statements": {
            "scour_safe": True,
            "scour_basis": _("The piles reach the bearing layer."),
            "debris_safe": True,
            "debris_basis": _("The frame stands without any one outer column."),
        },
    }


def example_rows() -> Rows:
    """The school, and a specimen row or two for each table that the school does not need."""
    rows, face = rows_of(example_document()), _(FACE_NAMES[0])
    specimens: dict[str, list[tuple[Any, ...]]] = {
        "bearings": [("X1Y1", "rubber", 1, 700, 200, 700, 0, 0, 1900, 40, 350, 10)],
        "dampers": [("D1", 8, 230, 28, 140, 750)],
        "members": [
            ("C1", "box", 450, 450, 22, None, 55, 295, 900, None, None, None, "column"),
            ("G1", "h", 600, 200, 11, 17, 13, 235, 0, 2, None, None, "beam"),
        ],
        "column_bases": [("B1", "exposed", "C1", 650, 650, 24, 2100, 295, 275, 300)],
        "hinges": [(face, "B1", None, 18), (face, "G1", None, 72)],
        "frame_bands": [(face, 0, 11.3, 8.1)],
        "curve": [(0, 19100), (3, 6200)],
    }
    for table in TABLES:
        if table is not BUILDING and not rows[table]:
            rows[table] = [dict(zip(table.by_key, row, strict=False)) for row in specimens[table.key]]
    return rows
