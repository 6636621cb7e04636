"""The rules for a site's values, and the faults that users of similar products have reported."""

import math

import numpy as np
import pytest
import shapely

from hazard.layers.geometry import extent_of
from hazard.layers.options import HazardOptions
from hazard.readers import read_map
from hazard.readers.source import Source
from hazard.sampling.sampler import sample, sample_all
from hazard.sampling.samples import Doubt, Reach
from hazard.shore import shore_distance_m
from tests.hazard.builders import (
    NEAR,
    ZONE,
    ascii_grid,
    cells_of,
    depths,
    geojson,
    lonlat,
    lonlat_csv,
    placed,
    plane_csv,
    read,
    read_hazard,
    read_shore_lines,
    square,
    write,
    write_geotiff,
)

_ = None


@pytest.fixture(params=["lonlat", "plane", "ascii", "geotiff", "polygons"])
def map_of(request, tmp_path):
    """The same picture of 10 m cells, in each format."""

    def map_of(picture, **options):
        if request.param == "geotiff":
            return read_hazard(write_geotiff(tmp_path / "map.tif", picture), HazardOptions(**options))
        cells = cells_of(picture)
        text = {
            "lonlat": lonlat_csv(cells),
            "plane": plane_csv(cells),
            "ascii": ascii_grid(picture),
            "polygons": geojson((square(x, y, 10), {"浸水深": depth}) for x, y, depth in cells),
        }[request.param]
        return read(tmp_path, text, **options)

    return map_of


def test_a_dry_centre_and_a_wet_corner_is_wet(map_of):
    assert depths(map_of([[0, 0, 1.2], [0, 0, 0], [0, 0, 0]]), square(15, 15, 10.1)) == [1.2]


def test_wholly_in_dry_cells_beside_a_deep_one_is_dry(map_of):
    assert depths(map_of([[0, 4], [0, 4]]), shapely.box(0, 0, 10, 20)) == [0]


def test_sharing_area_takes_more_than_a_millimetre(map_of):
    footprints = [shapely.box(2, 2, 10 + over_m, 8) for over_m in (0.0008, 0.0012)]
    assert depths(map_of([[1, 4], [1, 4]]), *footprints) == [1, 4]


def test_a_blank_hole_takes_the_ring_around_it(map_of):
    found = sample(map_of([[5, 5, 5], [5, _, 5], [5, 5, 5]], blank_is_dry="city"), placed(square(15, 15)))
    assert (found.depth_m, found.reach) == ([5], [Reach.NEAR_FOOTPRINT])


def test_outside_the_map_or_among_blanks_is_unknown(map_of):
    picture = [[2, 2, *[_] * 9, 2], [2, 2, *[_] * 9, 2]]
    sites = square(5, 5), square(65, 10), square(65, 124), None
    assert depths(map_of(picture), *sites) == [2, None, None, None]
    assert depths(map_of(picture, blank_is_dry="bounds"), *sites) == [2, 0, None, None]
    assert depths(map_of(picture, blank_is_dry="city"), *sites) == [2, 0, 0, None]


def test_the_radius_is_in_true_metres_to_a_cells_edge(map_of):
    # The zone's scale here is 0.99991, so 20 m on the ground is 19.998 m in the plane.
    points = shapely.Point(39.997, 5), shapely.Point(39.999, 5)
    assert depths(map_of([[3, 3], [3, 3]]), *points) == [3, None]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("given", "kept"), [(2.3, 2.3), (5.1, 5.1), (0.1, 0.1), (0.07, 0.07), (2.301, 2.31), (0.001, 0.01)]
)
def test_depths_are_exact_to_the_centimetre_rounding_up(map_of, given, kept):
    assert depths(map_of([[given, given]]), square(5, 5)) == [kept]


@pytest.mark.parametrize(("x", "cause"), [(120, "Tokyo datum"), (40_000, "swapped X and Y")])
def test_a_map_that_misses_every_building_never_makes_a_dry_city(map_of, x, cause):
    (found,), (warning,) = sample_all(
        [map_of([[1, 1]], blank_is_dry="city")], placed(square(x, 5), square(x, 50))
    )
    assert np.isnan(found.depth_m).all()
    assert warning.code == "misses_every_building"
    assert cause in str(warning)


def test_a_bounding_box_around_the_city_does_not_make_it_dry(tmp_path):
    far_corners = [(x + 10 * i, x, 1) for x in (-19_995, 20_005) for i in range(2)]
    (found,), (warning,) = sample_all(
        [read(tmp_path, lonlat_csv(far_corners), blank_is_dry="bounds")], placed(square(0, 0))
    )
    assert np.isnan(found.depth_m).all()
    assert warning.code == "misses_every_building"


def test_a_second_map_that_misses_every_building_makes_nothing_dry(tmp_path):
    maps = [
        read(tmp_path, lonlat_csv(cells_of([[1, 1]], shift=shift)), blank_is_dry="city")
        for shift in (0, 9000)
    ]
    samples, warnings = sample_all(maps, placed(square(5, 5)))
    np.testing.assert_array_equal([found.depth_m[0] for found in samples], [1, np.nan])
    assert samples[1].doubt == [Doubt.MAP_MISSES_CITY]
    assert [warning.code for warning in warnings] == [""]


def test_a_class_counts_as_its_upper_bound_and_an_open_one_has_none(tmp_path):
    classes = [
        (square(0, 0, 50), {"A40_003": "2m以上 〜 4m未満", "流速": 4.9}),
        (square(200, 0, 50), {"A40_003": "4m以上"}),
    ]
    found = sample(read(tmp_path, geojson(classes)), placed(square(0, 0), square(200, 0)))
    assert (found.depth_m.tolist(), found.depth_lower_m.tolist()) == ([4, math.inf], [2, 4])
    np.testing.assert_allclose(found.froude, [4.9 / math.sqrt(9.8 * 2), np.nan])


def test_a_map_of_water_levels_alone_gives_no_depth(tmp_path):
    hazard_map = read(tmp_path, lonlat_csv(cells_of([[3.2, 3.2]]), "経度,緯度,基準水位"), blank_is_dry="city")
    found = sample(hazard_map, placed(square(5, 5), square(500, 5)))
    assert (found.water_level_m.tolist(), np.isnan(found.depth_m).all()) == ([3.2, 0], True)


@pytest.mark.parametrize("velocities", ["same grid", "finer grid", "polygons"])
@pytest.mark.parametrize("depth_form", ["cells", "polygons"])
def test_froude_pairs_each_cell_with_its_own_velocity_from_a_separate_layer(tmp_path, depth_form, velocities):
    def text(cells, as_polygons, heading):
        return (
            geojson((square(x, y, 10), {heading: v}) for x, y, v in cells)
            if as_polygons
            else plane_csv(cells, f"X,Y,{heading}")
        )

    speeds = (
        cells_of([[6, 6, 2, 2]] * 2, 5) if velocities == "finer grid" else [(-5, 5, 9), *cells_of([[6, 2]])]
    )
    files = (
        write(tmp_path, text(cells_of([[5, 0.2, 1]]), depth_form == "polygons", "浸水深"), "depth"),
        write(tmp_path, text(speeds, velocities == "polygons", "流速"), "velocity"),
    )
    options = HazardOptions(crs=ZONE).for_files(["velocity"])
    hazard_map = read_map(
        [Source(path, path.name, own, NEAR) for path, own in zip(files, options, strict=True)]
    )

    found = sample(hazard_map, placed(square(10, 5), square(20, 5)))

    assert found.velocity_m_s.tolist() == [6, 2]
    np.testing.assert_allclose(
        found.froude, [2 / math.sqrt(9.8 * 0.2), np.nan]
    )  # the third cell has no velocity


def test_no_sites_and_empty_shapes(map_of):
    assert depths(map_of([[1, 1]])) == []
    assert depths(map_of([[1, 1]]), shapely.Polygon(), shapely.Point()) == [None, None]


def test_a_self_crossing_footprint_keeps_both_halves(map_of):
    bow_tie = shapely.Polygon([(1, 1), (19, 9), (19, 1), (1, 9)])
    assert depths(map_of([[1, 4]]), bow_tie) == depths(map_of([[4, 1]]), bow_tie) == [4]


def test_shore_distance_is_geodesic_from_the_nearest_wall(tmp_path):
    import pyproj

    path = write(
        tmp_path,
        geojson([(shapely.LineString([(-900, 0), (0, 0), (900, 0)]), {}), (square(0, 2000, 100), {})]),
    )
    sites = placed(square(0, 504), shapely.Point(0, 1900), square(0, 0), None)
    lines = read_shore_lines(path, near=extent_of(sites)).lines
    geodesic = [
        pyproj.Geod(ellps="GRS80").inv(*lonlat(0, a), *lonlat(0, b))[2] for a, b in ((0, 500), (1900, 1950))
    ]
    np.testing.assert_allclose(shore_distance_m(lines, sites), [*geodesic, 0, np.nan], atol=0.011)


def test_a_list_sampled_in_slices_keeps_its_order(map_of, monkeypatch):
    monkeypatch.setattr("hazard.sampling.sampler._SITES_A_SLICE", 2)
    hazard_map = map_of([[1.5, 2, 3], [4, 5, 6], [7, 8, 9]])
    sites = [shapely.box(x + 2, 12, x + 8, 18) for x in (20, 0, 10)]
    found = sample(hazard_map, placed(None, *sites, None, sites[0]))
    np.testing.assert_array_equal(found.depth_m, [np.nan, 6, 4, 5, np.nan, 6])
