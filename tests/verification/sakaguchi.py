"""Buildings and figures from Sakaguchi's thesis on existing RC buildings under tsunami loads.

School O: tables 3-4(a), 3-5 and 3-8. Its bands and foundation depth are fitted to those tables, and its lever
arm is assumed and affects no figure. The model buildings and their limit depths: chapter 4, X face.
"""

import csv
from pathlib import Path

# Table 3-4(a), with water let in: the net weight in kN at each 0.2 m from 0.
SCHOOL_NET_WEIGHTS_KN = [
    *(40361, 24146, 22525, 20903, 20682, 20461, 20239, 20018, 19797, 19575, 19354, 19133, 18423),
    *(17550, 16677, 15803, 14203, 12582, 10960, 9339, 7717, 6096, 5417, 5145, 4873, 4602),
]
# Depth → the south face's force at a = 3, and the sealed net weight, in kN.
SCHOOL_LOADS = {1.0: (1974, 17660), 2.0: (8024, 9553), 3.2: (20839, -176), 3.8: (29520, -5041)}
# Table 3-5: (buoyancy, a, μ) → the last step of 0.2 m at which the south face does not slide.
SCHOOL_SLIDING_M = {
    ("sealed", 3, 0.4): 1.6,
    ("sealed", 3, 0.6): 1.8,
    ("sealed", 2, 0.4): 2.0,
    ("sealed", 2, 0.6): 2.2,
    ("sealed", 1.5, 0.4): 2.2,
    ("sealed", 1.5, 0.6): 2.4,
    ("curve", 3, 0.4): 1.8,
    ("curve", 3, 0.6): 2.2,
    ("curve", 2, 0.4): 2.6,
    ("curve", 2, 0.6): 3.0,
    ("curve", 1.5, 0.4): 3.2,
    ("curve", 1.5, 0.6): 3.6,
}


def _storey(height_m, area_m2, weight_kn):
    openings = {"opening_sill_m": 0, "opening_head_m": 2.2}
    return {"height_m": height_m, "area_m2": area_m2, "weight_kn": weight_kn, **openings}


def school_o(depth_m, buoyancy="sealed", coefficient=3, friction=0.4):
    curve = [[step / 5, weight] for step, weight in enumerate(SCHOOL_NET_WEIGHTS_KN)]
    bands = [
        {"bottom_m": 0, "top_m": 3.043, "width_m": 63.954},
        {"bottom_m": 3.043, "top_m": 11.35, "width_m": 68.178},
    ]
    return {
        "method": "secondary",
        "depth_m": depth_m,
        "depth_coefficient": coefficient,
        "buoyancy": buoyancy,
        "net_weight_curve": curve if buoyancy == "curve" else [],
        "ground_floor_m": 0.6,
        "foundation": {"type": "spread", "depth_m": 1.8, "weight_kn": 10754.9, "friction": friction},
        "storeys": [_storey(3.3, 827.3, 10754.9), _storey(3.3, 725.06, 9425.8), _storey(3.5, 725.06, 9425.8)],
        "faces": [{"name": "south", "bands": bands, "opening_area_m2": 319.3, "lever_arm_m": 6.0}],
    }


def model_building(row, coefficient, friction):
    span_x, span_y, storeys = float(row["span_x_m"]), float(row["span_y_m"]), int(row["storeys"])
    weight_kn = 13 * span_x * span_y * float(row["weight_factor"])
    band = {"bottom_m": 0, "top_m": 0.6 + 3 * storeys, "width_m": (span_x + 0.5) * float(row["load_factor"])}
    footing = {"depth_m": float(row["foundation_depth_m"]), "weight_kn": weight_kn, "friction": friction}
    return {
        "method": "secondary",
        "depth_m": 1.0,
        "depth_coefficient": coefficient,
        "buoyancy": row["buoyancy"],
        "ground_floor_m": 0.6,
        "foundation": {"type": "spread", **footing},
        "storeys": [_storey(3.0, span_x * span_y, weight_kn)] * storeys,
        "faces": [{"name": "X", "bands": [band], "lever_arm_m": (span_y + 0.5) / 2}],
    }


def limit_depths():
    """(document, check, printed depth or None, tolerance). A column is headed "check a μ".

    The skeletons' tolerance is wide because their factors are printed to two digits.
    """
    with (Path(__file__).parent / "data" / "sakaguchi_limit_depths.csv").open() as file:
        for row in csv.DictReader(file):
            for heading in (heading for heading in row if " " in heading):
                check, coefficient, *friction = heading.split()
                document = model_building(row, float(coefficient), float(*friction or [0.4]))
                yield (
                    document,
                    check,
                    float(row[heading]) if row[heading] else None,
                    float(row["tolerance_m"]),
                )
