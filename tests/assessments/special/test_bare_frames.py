"""A bare frame that catches more water than its wall counts wherever the whole building's load does."""

import pytest

from tests.assessments.special.documents import bands, example, judge

pytestmark = pytest.mark.slow

NARROW, WIDE = bands((0, 15, 10)), bands((0, 15, 300))


def on_south(rows):
    return [band | {"face": "south"} for band in rows]


def wide_when_bare_and_as_a_wall(name):
    """Two documents whose south faces take the same greatest load."""
    frame = example("secondary_steel")["steel_frame"]
    return [
        example(
            name,
            {"faces.0.bands": wall, "steel_frame": frame | {"frame_bands": on_south(bare)}},
        )
        for wall, bare in ((NARROW, WIDE), (WIDE, NARROW))
    ]


def test_the_isolation_layer_takes_it():
    framed, walled = (judge(case) for case in wide_when_bare_and_as_a_wall("secondary_isolated"))
    for figure in ("force_kn", "moment_knm"):
        assert framed["isolation"][figure] == pytest.approx(walled["isolation"][figure])
    assert framed["isolation"]["passes"] is False


def test_the_least_remedies_hold_against_it():
    framed, walled = (
        judge({"method": "study", "case": case})["before"]["remedies"]
        for case in wide_when_bare_and_as_a_wall("secondary_steel")
    )
    assert walled["added_pile_shear_kn"] > 0
    assert framed == walled


@pytest.mark.parametrize(
    ("name", "modes"),
    [("secondary_steel", ("sliding", "overturning")), ("secondary_isolated", ("isolation",))],
)
def test_the_fragility_curves_count_it(name, modes):
    framed, walled = (
        judge({"method": "fragility", "case": case})["curves"] for case in wide_when_bare_and_as_a_wall(name)
    )
    for mode in modes:
        assert max(walled[mode]) > 0
        assert framed[mode] == pytest.approx(walled[mode])
