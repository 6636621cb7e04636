"""The sampler against testing every cell of every site with Shapely."""

import numpy as np
import pyproj
import pytest
import shapely

from hazard.sampling.sampler import sample
from hazard.sampling.samples import Reach
from tests.hazard.builders import (
    ZONE,
    geojson,
    lonlat,
    lonlat_csv,
    placed,
    plane_csv,
    random_sites,
    read,
    square,
)

pytestmark = pytest.mark.slow

HEADER = "浸水深,流速,到達時間(分)"
SCALE = pyproj.Proj(ZONE).get_factors(*lonlat(100, 100)).meridional_scale  # plane metres in a true one


def oracle(site, boxes, radius):
    if (
        site.area
        and (shared := shapely.intersects(shapely.buffer(boxes, -0.001, join_style="mitre"), site)).any()
    ):
        return shared, Reach.FOOTPRINT
    near = shapely.distance(boxes, site) <= radius
    return near, (Reach.NEAR_FOOTPRINT if site.area else Reach.NEAR_POINT) if near.any() else Reach.NONE


def random_cells(random, size):
    count = int(240 / size)
    wet = random.random((count, count)) < random.choice([0.03, 0.3, 0.9])
    wet[:2, :2] = True
    return [
        ((i + 0.5) * size, (j + 0.5) * size, *(random.integers(1, 900, 2) / 100), int(random.integers(5, 90)))
        for i, j in np.argwhere(wet)
    ]


@pytest.mark.parametrize("form", ["plane", "lonlat", "polygons"])
@pytest.mark.parametrize("seed", range(6))
def test_every_value_matches_brute_force(tmp_path, seed, form):
    random = np.random.default_rng(seed)
    size, radius_m = [10.0, 12.5, 5.0][seed % 3], [20.0, 7.0][seed % 2]
    cells, sites = random_cells(random, size), random_sites(random, 60, 240)
    boxes = np.array([square(x, y, size) for x, y, *_ in cells])
    text = {
        "plane": lambda: plane_csv(cells, f"X,Y,{HEADER}", swapped=seed > 2),
        "lonlat": lambda: lonlat_csv(cells, f"経度,緯度,{HEADER}", decimals=6),
        "polygons": lambda: geojson(
            (box, dict(zip(HEADER.split(","), cell[2:], strict=True)))
            for box, cell in zip(boxes, cells, strict=True)
        ),
    }[form]()

    found = sample(read(tmp_path, text), placed(*sites), radius_m)

    depth, velocity, arrival = np.array(cells).T[2:]
    for place, site in enumerate(sites):
        reached, reach = oracle(site, boxes, radius_m * SCALE)
        assert found.reach[place] == reach
        if reach == Reach.NONE:
            assert np.isnan([found.depth_m[place], found.froude[place]]).all()
            continue
        assert found.depth_m[place] == found.depth_lower_m[place] == depth[reached].max()
        assert found.velocity_m_s[place] == velocity[reached].max()
        assert found.arrival_min[place] == arrival[reached].min()
        assert found.froude[place] == pytest.approx((velocity / np.sqrt(9.8 * depth))[reached].max())
        governing = placed(*boxes[reached & (depth == found.depth_m[place])])
        assert (
            shapely.distance(
                governing, shapely.Point(found.cell_longitude[place], found.cell_latitude[place])
            ).min()
            < 1e-8
        )


@pytest.mark.parametrize("seed", range(3))
def test_a_standard_mesh_of_degrees_matches_brute_force(tmp_path, seed):
    random = np.random.default_rng(seed)
    across, up = 0.45 / 3600, 0.3 / 3600  # a hundredth of the third-order mesh
    west, south = np.floor(np.array(lonlat(0, 0)) / (across, up)) * (across, up)
    column, row = np.nonzero(random.random((22, 26)) < 0.4)
    longitude, latitude = west + (column + 0.5) * across, south + (row + 0.5) * up
    depth = random.integers(1, 900, len(row)) / 100
    text = "lon,lat,depth\n" + "".join(
        f"{a:.9f},{b:.9f},{d}\n" for a, b, d in zip(longitude, latitude, depth, strict=True)
    )
    sites = placed(*random_sites(random, 60, 240))

    found = sample(read(tmp_path, text), sites, 20.0)

    ground = pyproj.Proj(proj="aeqd", lon_0=west, lat_0=south, ellps="GRS80")
    boxes = shapely.box(longitude - across / 2, latitude - up / 2, longitude + across / 2, latitude + up / 2)
    boxes, sites = (shapely.transform(shapes, ground, interleaved=False) for shapes in (boxes, sites))
    expected = [max(depth[oracle(site, boxes, 20.0)[0]], default=np.nan) for site in sites]
    np.testing.assert_array_equal(found.depth_m, expected)
