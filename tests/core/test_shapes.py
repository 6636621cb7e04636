"""Packed shapes against shapely, which does the same with objects."""

import random

import numpy as np
import pyarrow as pa
import pytest
import shapely

from core.geofiles import shapes as packing
from core.geofiles.shapes import Shapes

BOX = shapely.box(136, 35, 136.001, 35.001)
ODD = [
    None,
    shapely.Point(136, 35),
    shapely.Polygon(),
    BOX.exterior,
    BOX.difference(BOX.centroid.buffer(0.0001)),
    shapely.MultiPolygon([BOX]),
    shapely.MultiPolygon([BOX, shapely.box(137, 35, 137.001, 35.001)]),
    shapely.force_3d(BOX, 7),
    shapely.force_3d(shapely.MultiPolygon([BOX]), 7),
    shapely.GeometryCollection([BOX]),
    shapely.Polygon([(136, 35), (np.inf, 35), (136, 36)]),
]


@pytest.fixture(autouse=True)
def _several_slices(monkeypatch):
    monkeypatch.setattr(packing, "_SHAPES_AT_A_TIME", 37)


def random_rings(count):
    """On a coarse grid, so that many touch themselves, turn back or repeat a point."""
    chance = np.random.default_rng(1)
    corners = (chance.integers(0, 5, (chance.integers(3, 7), 2)) for _ in range(count))
    return [shapely.Polygon(points * 1e-4 + (136, 35)) for points in corners]


def packed(wkb):
    return Shapes.from_wkb(pa.chunked_array([wkb[:5], wkb[5:]], pa.binary()))


def spelled(geometries):
    return shapely.to_wkb(geometries).tolist()


@pytest.mark.parametrize("byte_order", [0, 1])
def test_any_shape_is_read_moved_and_measured_as_shapely_does(byte_order):
    given = np.array(ODD + random_rings(200) + ODD, dtype=object)
    shapes = packed(shapely.to_wkb(given, flavor="iso", byte_order=byte_order).tolist())
    flat = shapely.force_2d(given)
    assert shapes.is_packed.sum() == (206 if byte_order else 0)
    assert spelled(shapes.geometries()) == spelled(flat)
    np.testing.assert_array_equal(shapes.bounds(), shapely.bounds(flat))

    chosen = np.arange(len(given)) % 3 != 0
    moved = np.where(chosen, shapely.transform(flat, np.fliplr), flat)
    assert spelled(shapes.transformed(np.fliplr, chosen).geometries()) == spelled(moved)
    assert spelled(shapes.loosened(chosen).geometries()) == spelled(flat)
    backwards = np.flatnonzero(chosen)[::-1]
    assert spelled(shapes.take(backwards).geometries()) == spelled(flat[backwards])


@pytest.mark.filterwarnings("ignore:invalid value")
def test_damaged_wkb_is_read_as_shapely_does():
    chance, wkb = random.Random(1), []
    for whole in [BOX.wkb, shapely.MultiPolygon([BOX]).wkb] * 500:
        data = bytearray(whole)
        data[chance.randrange(len(data))] = chance.choice([0, 1, 2, 3, 4, 6, 255])
        wkb.append(bytes(data[: chance.choice([None, None, chance.randrange(len(data))])]))
    expected = shapely.force_2d(shapely.from_wkb(wkb, on_invalid="fix"))
    assert spelled(packed(wkb).geometries()) == spelled(expected)


def test_only_valid_outlines_count_as_star_shaped():
    turns = np.arange(5) * 4 * np.pi / 5
    pentagram = shapely.Polygon(np.column_stack([np.cos(turns), np.sin(turns)]))
    given = [BOX, shapely.reverse(BOX), pentagram, *random_rings(5000)]
    is_star = packed(spelled(given)).is_star_shaped()
    assert is_star[:3].tolist() == [True, True, False]
    assert is_star.sum() > 1000
    assert shapely.is_valid(given)[is_star].all()
