"""Documents for tests, and the register's entry for the example building."""

import json

from assessments.methods.catalogue import judge_case, parse_case
from tests.paths import ROOT

# a = 2, as in the example. The primary judgement cannot clear this building, and the secondary can.
REGISTERED = {
    "name": "試験校舎",
    "use": "school",
    "structure": "rc",
    "storeys": 4,
    "height_m": 14.9,
    "short_side_m": 12.0,
    "depth_m": 3.0,
    "shielded": True,
    "shore_distance_m": 200.0,
}
# Two warnings, and still a pass: the piles' total for one pile, and a foundation with no depth.
SLIPS = {"foundation.piles.0.shear_kn": 9000, "foundation.depth_m": 0.1}


def example(method="secondary", changes=None, **top_level):
    """examples/judge/METHOD.json, with changes by dotted path. None removes a key."""
    document = json.loads((ROOT / "examples" / "judge" / f"{method}.json").read_text())
    for path, value in {**(changes or {}), **top_level}.items():
        *steps, last = (int(part) if part.isdigit() else part for part in path.split("."))
        holder = document
        for step in steps:
            holder = holder[step]
        if value is None:
            del holder[last]
        else:
            holder[last] = value
    return document


def changed(changes=None, **top_level):
    return example("secondary", changes, **top_level)


def refined(**changes):
    outline = {"use": "other", "storeys": 4, "height_m": 14.9, "short_side_m": 12, "weight_kn_m": 900}
    return example("refined_primary", outline | changes)


def judge(document, detail=False):
    return judge_case(parse_case(document), detail)
