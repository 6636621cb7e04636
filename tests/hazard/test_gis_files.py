"""Rasters and polygons."""

import zipfile
from collections import Counter

import numpy as np
import pyogrio.raw
import pyproj
import pytest
import rasterio
import shapely

from core.errors import InputError
from hazard.drawing.classes import summary_of
from hazard.layers.geometry import extent_of
from hazard.layers.options import HazardOptions
from hazard.sampling.sampler import sample
from tests.hazard.builders import (
    EAST,
    NEAR,
    NORTH,
    ZONE,
    ascii_grid,
    cells_of,
    depths,
    geojson,
    placed,
    read,
    read_hazard,
    read_shore_lines,
    square,
    write,
    write_geotiff,
)
from tests.paths import SAMPLES, needs_samples

PAIR = square(5, 5), square(15, 5)


def cause(path, **options):
    with pytest.raises(InputError) as caught:
        read_hazard(path, HazardOptions(**options), NEAR)
    return str(caught.value)


@pytest.mark.parametrize("blank", [-9999, -3.4028235e38, np.nan, 255])
def test_no_data_in_a_geotiff_is_blank(tmp_path, blank):
    path = write_geotiff(tmp_path / "map.tif", [[blank, 2.3]], nodata=255)
    assert depths(read_hazard(path), *PAIR, radius_m=0.5) == [None, 2.3]


def test_a_geotiffs_scale_and_band_names_count(tmp_path):
    path = write_geotiff(tmp_path / "map.tif", [[[150, 20]], [[230, 510]]], dtype="int16")
    assert "No column" in cause(path)
    with rasterio.open(path, "r+") as image:
        image.descriptions, image.scales = ("流速", "浸水深"), (0.01, 0.01)
    found = sample(read_hazard(path), placed(*PAIR))
    assert (found.depth_m.tolist(), found.velocity_m_s.tolist()) == ([2.3, 5.1], [1.5, 0.2])


def test_a_raster_larger_than_one_window(tmp_path):
    values = np.random.default_rng(0).integers(0, 900, (300, 40)) / 100
    cells = cells_of(values.tolist())[::97]
    text = ascii_grid(values.tolist())
    for path in (write_geotiff(tmp_path / "map.tif", values), write(tmp_path, text.replace(" ", "\n"))):
        assert depths(read_hazard(path, near=NEAR), *(square(x, y) for x, y, _ in cells)) == [
            v for *_, v in cells
        ]


def test_a_files_own_system_wins_over_a_given_one_that_misses(tmp_path):
    hazard_map = read_hazard(
        write_geotiff(tmp_path / "map.tif", [[1, 2]]), HazardOptions(crs="EPSG:6677"), NEAR
    )
    assert depths(hazard_map, *PAIR) == [1, 2]
    assert "EPSG:6677 was given" in str(hazard_map.warnings[0])


def test_unusable_tiffs_are_refused(tmp_path):
    path = tmp_path / "map.tif"
    assert "picture" in cause(write_geotiff(path, np.ones((3, 2, 2)), dtype="uint8", photometric="RGB"))
    assert "rotated" in cause(
        write_geotiff(path, [[1, 2]], transform=rasterio.Affine(10, 1, EAST, 1, -10, NORTH))
    )
    assert "damaged" in cause(write(tmp_path, write_geotiff(path, np.ones((99, 99))).read_bytes()[:9000]))
    huge = {"tiled": True, "sparse_ok": True, "transform": rasterio.Affine(1, 0, EAST, 0, -1, NORTH)}
    rasterio.open(path, "w", "GTiff", 60_000, 60_000, 1, ZONE, dtype="uint8", **huge).close()
    assert "limit" in cause(path)


def test_an_ascii_grid_with_centres_and_a_projection_file(tmp_path):
    text = f"NCOLS 2\r\nNROWS 1\r\nXLLCENTER {EAST + 5}\r\nYLLCENTER {NORTH + 5}\r\nCELLSIZE 10.\r\n1.5 2\r\n"
    write(tmp_path, pyproj.CRS(ZONE).to_wkt("WKT1_ESRI"), "map.prj")
    assert depths(read_hazard(write(tmp_path, text, "map.asc")), *PAIR) == [1.5, 2]


@pytest.mark.parametrize(
    ("row", "words"), [([1, "****"], "“****”"), ([1, ""], "cut short"), ([1, "2 3"], "holds 3")]
)
def test_a_damaged_ascii_grid_is_refused(tmp_path, row, words):
    assert words in cause(write(tmp_path, ascii_grid([row])))


def write_layer(path, shapes, values, **options):
    wkb, columns = shapely.to_wkb(shapes), [np.array(values, dtype=object)]
    pyogrio.raw.write(
        path, wkb, columns, ["A40_003"], geometry_type="Polygon", crs=options.pop("crs"), **options
    )


def test_a_zip_of_shapefiles_in_cp932_without_a_projection_file(tmp_path):
    with zipfile.ZipFile(tmp_path / "A40.zip", "w") as archive:
        for number, (site, text) in enumerate(zip(PAIR, ("～0.3m未満", "2m以上～3m未満"), strict=True)):
            write_layer(tmp_path / f"{number}.shp", placed(site), [text], crs="EPSG:4612", encoding="cp932")
            for suffix in ("shp", "shx", "dbf"):
                archive.write(tmp_path / f"{number}.{suffix}", f"浸水/{number}.{suffix}")
    assert depths(read_hazard(tmp_path / "A40.zip"), *PAIR) == [0.3, 3]
    assert depths(read_hazard(tmp_path / "A40.zip", HazardOptions(sheet="浸水/0.shp")), *PAIR) == [0.3, 0.3]


@pytest.mark.parametrize("swapped", [False, True])
def test_a_geopackage_in_a_plane_zone(tmp_path, swapped):
    shapes = shapely.transform(
        np.array(PAIR), lambda points: (points + np.array([EAST, NORTH]))[:, :: -1 if swapped else 1]
    )
    write_layer(tmp_path / "map.gpkg", shapes, ["1.5", "2m以上5m未満"], crs=ZONE)
    assert depths(read_hazard(tmp_path / "map.gpkg", near=NEAR), *PAIR) == [1.5, 5]


def test_invalid_polygons_are_repaired_and_empty_ones_reported(tmp_path):
    bow_tie = shapely.Polygon([(0, 0), (200, 50), (200, 0), (0, 50)])
    hazard_map = read(tmp_path, geojson([(bow_tie, {"A40_003": "0.3m未満"}), (None, {"A40_003": "5m以上"})]))
    assert depths(hazard_map, square(10, 25), square(190, 25)) == [0.3, 0.3]
    assert [warning.row for warning in hazard_map.warnings] == [2]
    assert summary_of(hazard_map)["hectares"]["under-05"] == pytest.approx(0.5, rel=1e-3)


def test_points_are_cell_centres(tmp_path):
    hazard_map = read(
        tmp_path, geojson((shapely.Point(x, y), {"depth": v}) for x, y, v in cells_of([[1.5, 2], [3, 4]]))
    )
    assert depths(hazard_map, *PAIR) == [3, 4]


def test_an_outline_without_depths_is_refused(tmp_path):
    assert "no depths" in cause(write(tmp_path, geojson([(square(0, 0), {})])))


@needs_samples
def test_sakata_on_the_yamagata_classes():
    from buildings.readers import read_buildings

    sites = read_buildings(SAMPLES / "buildings/gsi_062049_sakata.geojson").batch.geometry
    found = sample(read_hazard(SAMPLES / "hazard/A40-16_06_yamagata_simplified.geojson"), sites).depth_m
    assert (len(found), Counter(found[found > 0].tolist())) == (252, {5: 1, 1: 6, 0.3: 1})


@needs_samples
def test_the_other_public_samples():
    kyoto = read_hazard(SAMPLES / "hazard/A40-16_26_kyoto_simplified.geojson")
    assert summary_of(kyoto)["hectares"]["unreadable"] == 0
    sendai = extent_of(shapely.points([(140.95, 38.2), (141.0, 38.25)]))
    arahama = read_hazard(SAMPLES / "hazard/arahama_out54100.asc", near=sendai)
    grid = arahama.main_layer.grid
    assert (grid.frame.crs, grid.columns, grid.rows, grid.dx) == ("EPSG:32654", 264, 230, 5)
    assert summary_of(arahama)["greatest_m"] == 9.35
    assert "no depths" in cause(SAMPLES / "hazard/kushiro_town_extent_only.geojson")
    assert read_shore_lines(SAMPLES / "lines/C23-06_35-g_Coastline.shp").detected.records == 2109
