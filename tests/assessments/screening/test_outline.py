import numpy as np
import pyproj
import pytest
import shapely
from shapely import affinity

from assessments.engine.outline import measure_outlines
from tests.assessments.screening.cases import FAR, HOUSING, assumed, record, without


def on_earth(shape, latitude=33.5, turn=0):
    """A shape in metres, placed by an equidistant projection that the code under test does not use."""
    projection = pyproj.Proj(proj="aeqd", lon_0=133.5, lat_0=latitude, ellps="GRS80")
    turned = affinity.rotate(shape, turn, origin=(0, 0))
    return shapely.transform(turned, lambda xy: np.column_stack(projection(*xy.T, inverse=True)))


def short_sides(*geometries):
    return measure_outlines(np.array(geometries, dtype=object)).short_side_m


@pytest.mark.parametrize("latitude", [24.3, 45.4])
@pytest.mark.parametrize("turn", [0, 33, 90])
@pytest.mark.parametrize(
    ("shape", "expected_m"),
    [
        (shapely.box(0, 0, 40, 13), 13),
        (shapely.segmentize(shapely.box(0, 0, 40, 13), 5), 13),
        (shapely.Polygon([(0, 0), (40, 0), (36, 10), (4, 10)]), 360 / 40),
        (shapely.box(0, 0, 40, 10) - shapely.box(0, 0, 10, 4), 360 / 40),
        (shapely.box(0, 0, 40, 40) - shapely.box(10, 10, 40, 40), 2 * 700 / 160),  # an L
        (shapely.box(0, 0, 40, 40) - shapely.box(8, 8, 32, 32), 2 * 1024 / 256),  # a courtyard
        (shapely.Polygon([(0, 0), (12, 5), (0, 10), (8, 5)]), 2 * 20 / (26 + 2 * 89**0.5)),  # an arrowhead
        (shapely.box(0, 0, 40, 13) | shapely.box(0, 14, 40, 22), 8),  # two blocks
    ],
)
def test_short_side_in_true_metres(shape, expected_m, latitude, turn):
    assert short_sides(on_earth(shape, latitude, turn))[0] == pytest.approx(expected_m, abs=0.002)


def test_what_has_no_area_has_no_short_side():
    flat = shapely.Polygon([(133, 33), (133.001, 33), (133.002, 33), (133.001, 33)])
    sides = short_sides(
        None, shapely.Point(133, 33), shapely.Polygon(), on_earth(shapely.box(0, 0, 9, 7)), flat
    )
    np.testing.assert_allclose(sides, [np.nan, np.nan, np.nan, 7, np.nan], atol=0.002)


def test_an_outline_screens_but_must_be_confirmed_and_a_recorded_side_wins():
    building = HOUSING | FAR | {"depth_m": 2.5, "geometry": on_earth(shapely.box(0, 0, 40, 9))}
    estimated = record(without(building, "short_side_m"))
    assert (estimated["tsunami"], estimated["estimated"]) == ("pass", ["short_side_m"])
    assert "short_side_from_outline" in assumed(estimated)
    recorded = record(building | {"short_side_m": 5.0})
    assert (recorded["tsunami"], recorded["estimated"]) == ("needs_secondary", [])
