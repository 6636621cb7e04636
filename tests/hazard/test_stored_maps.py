"""The server gives exactly what the files give."""

from dataclasses import fields

import numpy as np
import pytest
import shapely
from django.db import DatabaseError, connection, transaction

from core.errors import ConflictError, ForbiddenError
from core.models import Event
from core.staleness import city_revision
from hazard.layers.options import HazardOptions
from hazard.models import Scenario, ShoreLayer, Tile
from hazard.sampling.sampler import sample
from hazard.sampling.samples import Reach
from hazard.services import drawing, scenarios, sites, storage
from hazard.services.imports import import_scenario, import_shore
from hazard.shore import shore_distance_m
from tests.factories import make_building
from tests.hazard.builders import (
    cells_of,
    geojson,
    lonlat,
    lonlat_csv,
    placed,
    random_sites,
    read_hazard,
    read_shore_lines,
    square,
    write,
    write_geotiff,
)

pytestmark = pytest.mark.django_db


@pytest.fixture
def load(tmp_path, official):
    def load(text, activate=True, **options):
        return import_scenario(official, write(tmp_path, text), HazardOptions(**options), activate=activate)

    return load


def depths(*shapes):
    return [found.depth_m.tolist() for found in sites.sample_active(placed(*shapes), 20)]


@pytest.mark.parametrize("form", ["cells", "raster", "polygons"])
def test_any_batch_of_sites_gets_what_screen_gives(tmp_path, official, form):
    random = np.random.default_rng(1)
    values = np.where(random.random((300, 300)) < 0.2, random.integers(0, 6, (300, 300)), np.nan)
    cells = [(x, y, v, v / 2) for x, y, v in cells_of(values[:, :270].tolist(), 2) if v == v][
        :: 1 if form == "cells" else 30
    ]
    path = {
        "cells": lambda: write(tmp_path, lonlat_csv(cells, "経度,緯度,浸水深,流速")),
        "raster": lambda: write_geotiff(tmp_path / "map.tif", values, size=2),
        "polygons": lambda: write(
            tmp_path, geojson((square(x, y), {"A40_003": f"{v}m以上{v + 1}m未満"}) for x, y, v, _ in cells)
        ),
    }[form]()
    options = HazardOptions(blank_is_dry="bounds", ranks="metres", confirmed=("complete",))
    geometries = np.append(placed(*random_sites(random, 150, 640)), None)
    expected = sample(read_hazard(path, options), geometries)
    import_scenario(official, path, options, activate=True)

    for batch in (slice(None), *(slice(place, place + 1) for place in (0, 1, 2, 3, 4, 150))):
        (found,) = sites.sample_active(geometries[batch], 20)
        for field in fields(found)[2:]:
            np.testing.assert_array_equal(getattr(found, field.name), getattr(expected, field.name)[batch])


def test_one_building_loads_one_tile(load):
    scenario = load(lonlat_csv([(5 + 10 * i + 5000 * far, 5, 1) for far in range(4) for i in range(2)]))
    loaded = storage.load_map(scenario, shapely.bounds(placed(square(5, 5))), 20)
    assert (scenario.tiles.count(), len(loaded.main_layer.keys)) == (4, 1)


def test_a_second_map_on_a_shifted_grid_reuses_nothing_of_the_first(load, official):
    first = load(lonlat_csv(cells_of([[1, 2], [1, 2]])))
    second = load(lonlat_csv(cells_of([[3, 4], [3, 4]], shift=3)))
    assert depths(square(11.5, 8, 2)) == [[2], [3]]
    scenarios.deactivate(official, first.pk)
    assert depths(square(11.5, 8, 2)) == [[3]]
    assert sites.sample_scenarios([first.pk], placed(square(11.5, 8, 2)), 20)[0].depth_m == [2]
    assert second.pk != first.pk


def test_the_same_file_twice_adds_no_scenario_and_no_history(load):
    text = lonlat_csv(cells_of([[1, 2]]))
    first, events = load(text), Event.objects.count()
    assert (load(text).pk, Event.objects.count()) == (first.pk, events)
    assert load(text, blank_is_dry="bounds").pk != first.pk


def test_blanks_are_dry_only_once_the_map_meets_the_register(load):
    load(lonlat_csv(cells_of([[1, 2]])), blank_is_dry="city")
    inland = placed(square(5000, 5000))
    make_building(geometry=inland[0])
    assert sites.sample_active(inland, 20)[0].reach == [Reach.NONE]
    assert [warning.code for warning in sites.missed_city_warnings()] == ["misses_every_building"]

    make_building(geometry=placed(square(5, 5))[0])
    assert sites.sample_active(inland, 20)[0].reach == [Reach.DECLARED_DRY]
    assert sites.missed_city_warnings() == []


def test_a_lone_cell_that_may_be_coarse_counts_from_the_next_tile(load):
    fine, coarse = cells_of([[1] * 15] * 15), [(x + 150, y, v) for x, y, v in cells_of([[2] * 3] * 3, 50)]
    load(
        lonlat_csv([*fine, *coarse, (5005, 5, 0), (2555, 45, 4.5)]), blank_is_dry="city"
    )  # a tile ends at 2,560 m
    make_building(geometry=placed(square(5, 5))[0])
    found = [sites.sample_active(placed(shapely.Point(x, 45)), 5)[0].reach.item() for x in (2583, 2700)]
    assert found == [Reach.NONE, Reach.DECLARED_DRY]


def test_activation_is_audited_and_makes_every_result_stale(load, official, viewer):
    scenario = load(lonlat_csv(cells_of([[1, 2]])), activate=False)
    before = city_revision()
    assert depths(square(5, 5)) == []
    with pytest.raises(ForbiddenError):
        scenarios.activate(viewer, scenario.pk)

    scenarios.activate(official, scenario.pk, "new estimate")
    scenarios.activate(official, scenario.pk)

    event = Event.objects.get(kind="scenario.activated")
    assert (event.actor, event.reason, city_revision()) == (official, "new estimate", before + 1)
    with pytest.raises(ConflictError):
        scenarios.archive(official, Scenario, scenario.pk)


@pytest.mark.parametrize("sql", ["DELETE FROM hazard_scenario", "UPDATE hazard_tile SET cells = ''"])
def test_the_database_keeps_every_map_as_it_was(load, sql):
    load(lonlat_csv(cells_of([[1, 2]])))
    with pytest.raises(DatabaseError), transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(sql)


def test_a_failure_while_storing_leaves_nothing(load, monkeypatch):
    save = storage.save_layer
    monkeypatch.setattr(storage, "save_layer", lambda *args: (save(*args), 1 / 0))
    with pytest.raises(ZeroDivisionError):
        load(lonlat_csv(cells_of([[1, 2]])))
    assert (Scenario.objects.count(), Tile.objects.count()) == (0, 0)


def test_shore_distances_are_those_of_the_file(tmp_path, official):
    wave = shapely.LineString([(x, 40 * np.sin(x / 90)) for x in range(0, 3000, 10)])
    path = write(tmp_path, geojson([(wave, {})]))
    geometries = np.append(placed(*(square(900, y) for y in (0, 400, 1010, 5000, 20_000, 50_000))), None)
    assert np.isnan(sites.shore_distances(geometries)).all()

    layer = import_shore(official, path)

    expected = shore_distance_m(read_shore_lines(path).lines, geometries)
    assert np.isnan(expected).tolist() == [False] * 5 + [True] * 2
    np.testing.assert_array_equal(sites.shore_distances(geometries), expected)
    np.testing.assert_array_equal([sites.shore_distances(geometries[[i]])[0] for i in range(7)], expected)
    scenarios.set_active(official, ShoreLayer, layer.pk, False)
    assert np.isnan(sites.shore_distances(geometries)).all()


@pytest.mark.parametrize("as_polygons", [False, True])
def test_drawing(load, as_polygons):
    from rasterio.io import MemoryFile

    cells = cells_of([[0.2, 4], [None, 12]])
    scenario = load(
        geojson((square(x, y, 10), {"depth": v}) for x, y, v in cells) if as_polygons else lonlat_csv(cells)
    )

    near = drawing.cells_near(scenario.pk, placed(square(10, 10, 30))[0].bounds)["features"]
    assert {(cell["properties"]["depth_m"], cell["properties"]["colour"]) for cell in near} == {
        (0.2, "#F7F5A9"),
        (4, "#FFB7B7"),
        (12, "#F285C9"),
    }
    assert [drawing.depth_at(*lonlat(x, y))[0]["depth_m"] for x, y in ((15, 15), (5, 5))] == [4, None]

    def colour(z, east, north):
        longitude, latitude = lonlat(east, north)
        x, y = (
            (longitude + 180) / 360 * 2**z,
            (1 - np.arcsinh(np.tan(np.radians(latitude))) / np.pi) / 2 * 2**z,
        )
        with (
            MemoryFile(drawing.web_tile(z, int(x), int(y))) as file,
            pytest.warns(Warning),
            file.open() as image,
        ):
            return image.colormap(1)[image.read(1)[int(y % 1 * 256), int(x % 1 * 256)]]

    assert colour(18, 15, 15) == (0xFF, 0xB7, 0xB7, 255)
    assert colour(18, 5, 5)[3] == colour(18, 9000, 5)[3] == 0
    assert colour(3, 15, 5) == (0xF2, 0x85, 0xC9, 255)
