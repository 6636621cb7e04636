"""Records as releases stored them, records as today's code writes them, and a check against the types."""

import json
import lzma
import re
from dataclasses import replace
from functools import cache

import numpy as np
from pydantic import ConfigDict, TypeAdapter

from assessments.records.versions import read_record
from assessments.screening import OVERRIDABLE, Rules, screen
from assessments.submitted.at_site import RegisteredSite, judge_at_site
from buildings.batch import BuildingBatch
from buildings.fields import FIELDS
from hazard.sampling.samples import SiteSample
from tests.assessments.screening.cases import record
from tests.assessments.secondary.cases import REGISTERED, SLIPS, changed, example, refined
from tests.paths import ROOT

DUMPS = sorted((ROOT / "tests" / "config" / "releases").glob("*.sql.xz"))
FLOWING = {"pressure": "velocity", "reasons.velocity": "添付の計算書で流速から波力を求めている。"}
_STORED = {"assessments_assessment": "record", "assessments_submission": "preview"}


@cache
def _adapter(kind):
    return TypeAdapter(list[kind], config=ConfigDict(extra="forbid", strict=True))


def check(kind, values):
    """Raises if a key is unknown or missing, or a value is of another type."""
    assert values
    _adapter(kind).validate_json(json.dumps(values, allow_nan=False))


@cache
def dumped(path):
    """The JSON texts of each "record" and each "preview" in a dump's COPY blocks."""
    found = {}
    with lzma.open(path, "rt", encoding="utf-8") as lines:
        for line in lines:
            if (copy := re.match(r"COPY public\.(\w+) \((.*)\)", line)) and copy[1] in _STORED:
                column = _STORED[copy[1]]
                place = copy[2].split(", ").index(column)
                rows = iter(lines.readline, "\\.\n")
                found[column] = [row.rstrip("\n").split("\t")[place].replace("\\\\", "\\") for row in rows]
    return found


def released(path, column):
    return list(map(json.loads, dumped(path)[column]))


def seeded_records(seed, count=400):
    """Of buildings with every kind of gap, override and contradiction."""
    random = np.random.default_rng(seed)

    def some(values, share=0.8):
        return np.where(random.random(count) < share, values, np.nan)

    storeys = random.integers(1, 14, count)
    columns = {
        "storeys": some(storeys),
        "height_m": some(storeys * random.uniform(2.4, 4.5, count)),
        "short_side_m": some(random.uniform(4, 50, count)),
        "completion_year": some(random.integers(1960, 2020, count)),
        "capacity": some(random.integers(0, 900, count)),
        **{name: some(random.integers(1, 3, count), 0.2) for name in ("basement_storeys", "diagnosis_level")},
        **{name: some(random.integers(0, 2, count), 0.1) for name in ("shielded", "refuge_route")},
        **{name: some(random.uniform(0.2, 1.5, count), 0.3) for name in ("seismic_is", "seismic_q")},
        **{name: some(random.uniform(0, 6, count), 0.1) for name in ("water_level_m", "velocity_m_s")},
        "refuge_floor": random.choice(np.array(["", "屋上", "3階以上", "2階"], dtype=object), count),
    }
    for name in ("use", "structure", "kind"):
        choices = list(FIELDS[name].choices)
        columns[name] = random.choice(np.array([*choices, *choices[:1] * 12, ""], dtype=object), count)
    batch = BuildingBatch(np.arange(count), np.full(count, None), columns)
    batch.unread = {0: {"storeys": "不明"}}
    depth_m = some(random.choice([0, 0.5, 1.2, 3, np.inf], count), 0.9)
    sample = replace(SiteSample.unknown("map", count), depth_m=depth_m, depth_lower_m=np.minimum(depth_m, 2))
    overrides = {name: some(random.uniform(1.5, 3, count), 0.05) for name in OVERRIDABLE}
    rules = Rules("nagoya", refuge_margin_m=1.0) if seed % 2 else Rules()
    return screen(batch, [sample], some(random.uniform(0, 900, count)), rules, overrides).records()


def judged(document, first=None, **facts):
    register = REGISTERED | facts
    site = RegisteredSite(read_record(record(register)), register, velocity_allowed=True)
    return judge_at_site(site, document, first)


def example_judgements():
    """Between them, they have every part that a judgement can have."""
    first, steel = judged(changed()), example("secondary_steel")
    steel["steel_frame"]["members"][-1]["unbraced_length_m"] = 8.0
    return [
        first,
        judged(changed(SLIPS | FLOWING), velocity_m_s=2.0),
        judged(changed(), first, depth_m=4.0),
        judged(changed(), depth_m=None),
        judged(steel),
        judged(example("secondary_isolated")),
        judged(example("refined_primary")),
        judged(
            refined(**FLOWING, basement_storeys=1, foundation_weight_kn_m=900, foundation_depth_m=2),
            velocity_m_s=2.0,
        ),
    ]
