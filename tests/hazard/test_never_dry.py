"""Positions, zeros, empty shapes and gaps that could make a site drier or shallower than it is."""

import math

import numpy as np
import pytest
import shapely

from core.errors import InputError
from core.geofiles.extents import parse_extent
from hazard.layers.geometry import extent_of
from hazard.sampling.sampler import sample, sample_all
from hazard.sampling.samples import Doubt, Reach
from tests.hazard.builders import (
    ascii_grid,
    cells_of,
    depths,
    geojson,
    lonlat,
    lonlat_csv,
    placed,
    plane_csv,
    random_sites,
    read,
    square,
)
from tests.hazard.test_site_rules import map_of  # noqa: F401

# ruff: noqa: F811
_ = None
WET = square(5, 5)
FINE = cells_of([[1.5] * 15] * 15)


def outcome(hazard_map, geometry, city=None):
    """Beside a building that the map meets."""
    (found,), _warnings = sample_all([hazard_map], np.array([geometry, *placed(WET)]), city=city)
    return None if np.isnan(found.depth_m[0]) else found.depth_m[0], found.doubt[0]


def at(x, y):
    return placed(shapely.Point(x, y))[0]


@pytest.mark.parametrize(
    ("north_m", "expected"),
    [(8000, (0, Doubt.NONE)), (15_000, (None, Doubt.OUTSIDE_CITY)), (110_000, (None, Doubt.OUTSIDE_CITY))],
)
def test_blanks_are_dry_only_near_the_maps_values(map_of, north_m, expected):
    assert outcome(map_of([[1.5, 1.5]], blank_is_dry="city"), at(5, north_m)) == expected


def test_a_wide_bounding_box_is_not_the_city(tmp_path):
    hazard_map = read(tmp_path, plane_csv([*FINE, (90_005, 90_005, 1)]), blank_is_dry="bounds")
    assert outcome(hazard_map, at(45_000, 45_000)) == (None, Doubt.OUTSIDE_CITY)


def test_a_stated_extent_is_the_city_whatever_the_map_covers(tmp_path):
    elsewhere = [(x + 60_000, y, depth) for x, y, depth in cells_of([[0] * 9 + [0.3] * 9] * 9)]
    hazard_map = read(tmp_path, plane_csv([*FINE, *elsewhere]), blank_is_dry="city")
    city = extent_of(placed(shapely.box(0, 0, 5000, 30_000)))

    assert outcome(hazard_map, at(5, 29_000), city) == (0, Doubt.NONE)
    assert outcome(hazard_map, at(60_045, 45), city) == (None, Doubt.OUTSIDE_CITY)
    assert outcome(hazard_map, at(60_045, 900), city) == (None, Doubt.OUTSIDE_CITY)
    assert outcome(hazard_map, at(60_135, 45), city) == (math.inf, Doubt.OUTSIDE_CITY)


@pytest.mark.parametrize(
    "text",
    [
        "133.25,33.5,133.75,33.75",
        "33.75 33.5 133.75 133.25",
        "東経133度45分、東経133度15分、北緯33度30分、北緯33度45分00秒",
    ],
)
def test_an_extent_is_read_in_any_order(text):
    assert parse_extent(text) == (133.25, 33.5, 133.75, 33.75)


@pytest.mark.parametrize("text", ["", "133,134,33", "133,133,33,34", "133,134,135,34", "a,b,c,d"])
def test_a_bad_extent_is_refused(text):
    with pytest.raises(InputError, match="west and east ends"):
        parse_extent(text)


@pytest.mark.parametrize("steps_a_degree", [100, 60])
@pytest.mark.parametrize("value", [0, 0.3, None])
def test_a_coarse_position_gives_neither_a_dry_site_nor_a_depth(tmp_path, steps_a_degree, value):
    picture = [[value] * 60] * 59 + [[2.5] * 60]
    hazard_map = read(tmp_path, ascii_grid(picture, 50), blank_is_dry="city")
    rounded = shapely.Point(np.round(np.multiply(lonlat(1500, 1500), steps_a_degree)) / steps_a_degree)
    assert outcome(hazard_map, rounded) == (math.inf, Doubt.COARSE_POSITION)


def test_three_decimals_never_give_less_than_the_true_position(tmp_path):
    random = np.random.default_rng(4)
    picture = np.where(random.random((80, 80)) < 0.004, random.uniform(0.1, 9, (80, 80)).round(2), None)
    hazard_map = read(tmp_path, ascii_grid(picture.tolist()), blank_is_dry="city")
    true = np.column_stack(lonlat(*random.uniform(0, 800, (2, 400))))

    exact, rounded = (sample(hazard_map, shapely.points(points)) for points in (true, true.round(3)))

    assert (rounded.depth_m >= exact.depth_m).all()
    assert {Reach.NEAR_ROUNDED_POINT, Reach.DECLARED_DRY} <= set(rounded.reach.tolist())


HALF_ZEROS = [[1.5, 0, 0, 0, 0, 0, 0, _, _, _, _, _, _, _, 0]] * 7


@pytest.mark.slow
@pytest.mark.parametrize(
    "site",
    [
        square(70, 35),
        square(80, 35),
        shapely.Point(80, 35),
        shapely.Point(60, 35),
        square(45, 70),
        square(45, 85),
    ],
)
def test_zero_beside_a_blank_or_the_maps_edge_is_not_dry(map_of, site):
    assert outcome(map_of(HALF_ZEROS), placed(site)[0]) == (None, Doubt.ZERO_BESIDE_BLANK)
    assert outcome(map_of(HALF_ZEROS, blank_is_dry="city"), placed(site)[0]) == (0, Doubt.NONE)


def test_zeros_all_round_are_dry(map_of):
    assert depths(map_of(HALF_ZEROS), shapely.Point(45, 35), shapely.box(50, 50, 70, 70)) == [0, 0]


def test_zero_at_the_edge_of_a_map_whose_blanks_are_dry_within_it(map_of):
    assert depths(map_of(HALF_ZEROS, blank_is_dry="bounds"), square(70, 35), square(45, 70)) == [0, None]


def test_a_corner_on_zero_does_not_hide_the_water_around_a_hole(map_of):
    hazard_map = map_of([[5, 5, 5], [0, _, 5], [5, 5, 5]], blank_is_dry="city")
    assert depths(hazard_map, shapely.box(9, 12, 18, 18)) == [5]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
def test_blanking_cells_never_makes_a_site_dry(map_of, seed):
    random = np.random.default_rng(seed)
    picture = np.where(random.random((24, 24)) < 0.03, 2.5, 0).astype(object)
    sites = placed(*random_sites(random, 80, 240))
    whole = sample(map_of(picture.tolist()), sites).depth_m
    picture[(picture > 0).astype(bool) & (random.random((24, 24)) < 0.8)] = None

    holed = sample(map_of(picture.tolist()), sites).depth_m

    assert (holed == 0).any()
    assert (whole[holed == 0] == 0).all()


def test_a_level_of_zero_does_not_make_a_site_without_a_depth_dry(tmp_path):
    text = lonlat_csv([(5, 5, 1.5, 2), (15, 5, 1.5, 2), (305, 5, "", 0)], "経度,緯度,浸水深,基準水位")
    found = sample(read(tmp_path, text), placed(square(305, 5)))
    assert np.isnan([found.depth_m, found.water_level_m]).all()


def shapes_with(value):
    return geojson(
        [(square(0, 0, 100), {"浸水深": 0.3}), (square(100, 0, 100), {"浸水深": value})],
    )


@pytest.mark.slow
@pytest.mark.parametrize("blank_is_dry", ["nowhere", "city"])
@pytest.mark.parametrize("value", [None, "", "－", "不明"])
def test_a_shape_with_no_depth_may_be_deep(tmp_path, blank_is_dry, value):
    hazard_map = read(tmp_path, shapes_with(value), blank_is_dry=blank_is_dry)
    for site in placed(square(100, 0), square(50, 0), square(56, 0), shapely.Point(160, 0)):
        assert outcome(hazard_map, site) == (math.inf, Doubt.NO_DEPTH_IN_SHAPE)
    assert depths(hazard_map, square(45, 0)) == [0.3]


@pytest.mark.parametrize(("value", "confirmed"), [(-9999, ()), (None, ("empty_shapes",))])
def test_a_shape_that_is_said_to_be_blank_is_one(tmp_path, value, confirmed):
    hazard_map = read(tmp_path, shapes_with(value), blank_is_dry="city", confirmed=confirmed)
    assert (outcome(hazard_map, at(100, 0)), hazard_map.warnings) == ((0, Doubt.NONE), [])


@pytest.mark.parametrize(
    "text",
    [
        lonlat_csv(FINE) + "136.84,,3.2\n",
        lonlat_csv(FINE) + "0,0,3.2\n",
        geojson([(WET, {"depth": 1.5}), (None, {"depth": 3.2})]),
        plane_csv([(5, 5, 1.5), (1005, 5, 2.5), (3005, 7005, 2.5)]),
    ],
    ids=["no position", "outside Japan", "no shape", "no cell size"],
)
def test_a_map_that_may_have_lost_wet_ground_makes_nothing_dry_until_it_is_confirmed(tmp_path, text):
    hazard_map = read(tmp_path, text, blank_is_dry="city")
    assert outcome(hazard_map, at(500, 500)) == (None, Doubt.GAPS_IN_MAP)
    assert "complete" in [warning.code for warning in hazard_map.warnings]
    confirmed = read(tmp_path, text, blank_is_dry="city", confirmed=("complete",))
    assert outcome(confirmed, at(500, 500)) == (0, Doubt.NONE)


@pytest.mark.parametrize("row", ["合計,,337.5", "経度,緯度,浸水深", "※単位はm,,", ",,0"])
def test_a_total_a_note_or_a_dry_row_is_no_gap(tmp_path, row):
    hazard_map = read(tmp_path, f"{lonlat_csv(FINE)}{row}\n", blank_is_dry="city")
    assert outcome(hazard_map, at(500, 500)) == (0, Doubt.NONE)


@pytest.mark.parametrize("third", [(375, 25), (325, 75)], ids=["row", "L"])
def test_ground_between_coarse_cells_that_form_no_square_is_not_dry(tmp_path, third):
    chain = [(275, 25, 3), (325, 25, 3), (*third, 3)]
    hazard_map = read(tmp_path, plane_csv([*FINE, *chain]), blank_is_dry="city")
    assert outcome(hazard_map, placed(square(300, 2, 2))[0]) == (None, Doubt.GAPS_IN_MAP)
    assert outcome(hazard_map, at(300, 500)) == (0, Doubt.NONE)


def test_an_unreadable_velocity_does_not_give_way_to_a_slower_neighbour(tmp_path):
    cells = [(5, 5, 1.5, 0.4), (15, 5, 1.5, "9..5"), (15, 5, 1.5, 0.4), (25, 5, 1.5, 0.4)]
    found = sample(read(tmp_path, plane_csv(cells, "X,Y,浸水深,流速")), placed(square(10, 5), square(25, 5)))
    np.testing.assert_array_equal(found.velocity_m_s, [np.nan, 0.4])
    assert np.isnan(found.froude).tolist() == [True, False]
