import json
import sqlite3
import zipfile
from contextlib import closing

import numpy as np
import pyogrio.raw
import pytest
import shapely

from buildings.readers import ListOptions, read_buildings
from core.errors import InputError
from core.uploads.archives import open_zip

# At the origin of plane zone VII, which is 36°N, 137°10′E.
FOOTPRINTS = [shapely.box(0, 0, 30, 12), shapely.box(1000, 0, 1030, 12)]
ATTRIBUTES = {
    "名称": np.array(["髙﨑ビル", "浜ハイツ"], dtype=object),
    "階数": np.array([5, 9999]),
    "浸水深": np.array([5.1, np.nan], dtype=np.float32),
}


def write_layer(path, crs="EPSG:6675", **options):
    wkb = shapely.to_wkb(FOOTPRINTS)
    pyogrio.raw.write(
        path, wkb, list(ATTRIBUTES.values()), list(ATTRIBUTES), geometry_type="Polygon", crs=crs, **options
    )
    return path


def zipped(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


def shapefile(tmp_path, suffixes):
    write_layer(tmp_path / "a.shp", encoding="cp932")
    return zipped(
        tmp_path / "a.zip", {f"建物/一覧{s.upper()}": (tmp_path / f"a{s}").read_bytes() for s in suffixes}
    )


def geojson(geometries, **members):
    features = [{"type": "Feature", "properties": None, "geometry": geometry} for geometry in geometries]
    return json.dumps({"type": "FeatureCollection", "features": features, **members})


def assert_footprints(reading):
    assert reading.batch.rows.tolist() == [1, 2]
    assert reading.batch["name"].tolist() == ["髙﨑ビル", "浜ハイツ"]
    assert reading.batch["depth_m"][0] == 5.1
    assert reading.batch.unread == {1: {"storeys": "9999"}}
    assert reading.batch.geometry[0].bounds[:2] == pytest.approx((137 + 1 / 6, 36), abs=1e-7)


def test_a_geopackage_whatever_its_name(tmp_path):
    assert_footprints(read_buildings(write_layer(tmp_path / "a.gpkg").rename(tmp_path / "a.csv")))


def test_a_zipped_shapefile_in_cp932(tmp_path):
    assert_footprints(read_buildings(shapefile(tmp_path, (".shp", ".shx", ".dbf", ".prj"))))


def test_a_shapefile_without_its_projection_asks_for_it(tmp_path):
    path = shapefile(tmp_path, (".shp", ".shx", ".dbf"))
    with pytest.raises(InputError, match="coordinate system"):
        read_buildings(path)
    assert_footprints(read_buildings(path, ListOptions(crs="EPSG:6675", axis_order="east-north")))


def test_a_shapefile_without_its_attributes_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"\.dbf"):
        read_buildings(shapefile(tmp_path, (".shp", ".shx")))


def test_geojson_shapes_are_repaired_or_reported(read):
    bow_tie = [[136, 35], [136.001, 35.001], [136.001, 35], [136, 35.001], [136, 35]]
    shapes = [
        {"type": "Point", "coordinates": [136, 35, 4]},
        {"type": "Polygon", "coordinates": [bow_tie]},
        None,
        {"type": "LineString", "coordinates": bow_tie},
        {"type": "Polygon", "coordinates": [[[136, 35]]]},
    ]
    reading = read(geojson(shapes))
    assert [shape and shape.geom_type for shape in reading.batch.geometry] == [
        "Point",
        "MultiPolygon",
        *[None] * 3,
    ]
    assert [problem.row for problem in reading.problems] == [4, 5]
    assert "without a position: 3" in str(reading.notes[-1])


def test_a_coordinate_system_is_never_read_from_another_file(read, write):
    point = [{"type": "Point", "coordinates": [10, 20000]}]
    target = write("+proj=utm +zone=53", "crs.txt")
    for crs in (
        {"type": "link", "properties": {"href": target.as_uri()}},
        {"properties": {"name": str(target)}},
    ):
        with pytest.raises(InputError, match="coordinate system"):
            read(geojson(point, crs=crs))


@pytest.mark.parametrize("member", ["", "a.shp", "a.gpkg", "a.geojson"])
def test_a_vrt_is_refused_under_any_name(tmp_path, write, member):
    source = write_layer(tmp_path / "other.gpkg")
    layer = f'<OGRVRTLayer name="other"><SrcDataSource>{source}</SrcDataSource></OGRVRTLayer>'
    vrt = f"<OGRVRTDataSource>{layer}</OGRVRTDataSource>"
    path = zipped(tmp_path / "a.zip", {member: vrt}) if member else write(vrt, "a.geojson")
    with pytest.raises(InputError, match="The file is not"):
        read_buildings(path)


def test_a_geopackage_view_is_not_run(tmp_path):
    path = write_layer(tmp_path / "a.gpkg")
    with closing(sqlite3.connect(path)) as database:
        database.executescript("CREATE VIEW v AS SELECT * FROM a; UPDATE gpkg_contents SET table_name = 'v'")
    with pytest.raises(InputError, match="no features"):
        read_buildings(path)


@pytest.mark.parametrize("name", ["../a.geojson", "/a.geojson", "b\\..\\..\\a.geojson", "C:/a.geojson"])
def test_a_zip_path_that_escapes_is_refused(tmp_path, name):
    with pytest.raises(InputError, match="leads outside"):
        read_buildings(zipped(tmp_path / "a.zip", {name: geojson([])}))


def test_a_zip_bomb_is_refused_before_it_is_unpacked(tmp_path):
    path = zipped(tmp_path / "a.zip", {"a.geojson": bytes(70 * 1024**2)})
    with pytest.raises(InputError, match="limit of 64 MB"), open_zip(path, "a.zip"):
        pass


def test_an_open_ring_is_closed_and_a_broken_shape_is_reported_by_row(tmp_path):
    ring = [[137, 35], [137.001, 35], [137.001, 35.001], [137, 35.001]]
    shapes = [
        {"type": "Polygon", "coordinates": [ring]},
        None,
        {"type": "Point", "coordinates": ["137", "35"]},
        {"type": "Polygon", "coordinates": [[[137, 35], "x"]]},
    ]
    (tmp_path / "a.geojson").write_text(geojson(shapes))
    reading = read_buildings(tmp_path / "a.geojson")
    assert reading.batch.geometry[0].equals(shapely.Polygon(ring))
    assert [(problem.row, problem.field) for problem in reading.problems] == [
        (3, "geometry"),
        (4, "geometry"),
    ]
