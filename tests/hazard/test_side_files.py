"""What the files beside a raster say is honoured, on disk and in a zip."""

import zipfile

import pyproj
import pytest
import rasterio

from core.errors import InputError
from tests.hazard.builders import (
    EAST,
    NEAR,
    NORTH,
    ZONE,
    ascii_grid,
    depths,
    read_hazard,
    square,
    write,
    write_geotiff,
)

pytestmark = pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning")

PICTURE = [[0] * 8 + [2.5]] * 3
ON_ZEROS, IN_WATER = square(15, 15), square(85, 15)


def aux(band="", whole=""):
    return f'<PAMDataset>{whole}<PAMRasterBand band="1">{band}</PAMRasterBand></PAMDataset>'


ZERO_IS_BLANK = aux("<NoDataValue>0.00000000000000E+00</NoDataValue>")


@pytest.fixture(params=["disk", "zip"])
def read_with(request, tmp_path):
    def read_with(main, sides, near=NEAR):
        paths = [write(tmp_path, content, name) for name, content in sides.items()]
        if request.param == "disk":
            return read_hazard(main, near=near)
        with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
            for path in (main, *paths):
                archive.write(path, f"想定/{path.name}")
        return read_hazard(tmp_path / "all.zip", near=near)

    return read_with


@pytest.fixture(params=["tif", "asc"])
def raster(request, tmp_path):
    def raster(picture):
        if request.param == "asc":
            return write(tmp_path, ascii_grid(picture), "map.asc")
        return write_geotiff(tmp_path / "map.tif", picture)

    return raster


@pytest.mark.parametrize("name", ["{name}.aux.xml", "{stem}.aux.xml", "{name}.AUX.XML"])
def test_the_mark_of_no_data_is_no_depth(raster, read_with, name):
    path = raster(PICTURE)
    assert depths(read_with(path, {}), ON_ZEROS, IN_WATER) == [0, 2.5]
    hazard_map = read_with(path, {name.format(name=path.name, stem=path.stem): ZERO_IS_BLANK})
    assert depths(hazard_map, ON_ZEROS, IN_WATER) == [None, 2.5]
    assert (hazard_map.detected[0].no_data, hazard_map.detected[0].side_files) == ("0", [".aux.xml"])


@pytest.mark.parametrize(
    ("band", "value", "depth_m"),
    [
        ("<Scale>0.1</Scale><Offset>0.5</Offset>", 23, 2.8),
        ("<Scale>10</Scale>", 0.25, 2.5),
        ("<UnitType>cm</UnitType>", 230, 2.3),
        ("<NoDataValue>0.1</NoDataValue><Scale>2</Scale>", 1.5, 3),
    ],
)
def test_scale_offset_and_unit_count(raster, read_with, band, value, depth_m):
    path = raster([[value] * 3] * 3)
    assert depths(read_with(path, {f"{path.name}.aux.xml": aux(band)}), ON_ZEROS) == [depth_m]


def test_a_scale_that_makes_the_whole_map_shallow_gets_a_question(raster, read_with):
    path = raster(PICTURE)
    with pytest.raises(InputError, match=r"only 0\.025 m"):
        read_with(path, {f"{path.name}.aux.xml": aux("<Scale>0.01</Scale>")})


def test_both_the_rasters_own_mark_and_the_side_files_count(tmp_path, read_with):
    path = write_geotiff(tmp_path / "map.tif", [[0.1, 0.1, 0.2, 0.2, *[0.1] * 4, 2.5]] * 3, nodata=0.2)
    hazard_map = read_with(path, {"map.tif.aux.xml": aux("<NoDataValue>0.1</NoDataValue>")})
    assert depths(hazard_map, square(20, 15)) == [None]


@pytest.mark.parametrize("form", ["aux", "world"])
def test_the_position_may_be_in_side_files_alone(tmp_path, read_with, form):
    path = write_geotiff(tmp_path / "map.tif", PICTURE, crs=None, transform=rasterio.Affine.identity())
    wkt = pyproj.CRS(ZONE).to_wkt("WKT1_GDAL")
    transform = f"<GeoTransform>{EAST}, 10, 0, {NORTH + 30}, 0, -10</GeoTransform>"
    sides = {
        "aux": {"map.tif.aux.xml": aux(whole=f"<SRS>{wkt}</SRS>{transform}")},
        "world": {"map.PRJ": wkt, "map.wld": f"10\n0\n0\n-10\n{EAST + 5}\n{NORTH + 25}\n"},
    }[form]
    assert depths(read_with(path, sides, near=None), ON_ZEROS, IN_WATER) == [0, 2.5]


def test_a_mask_file_marks_blanks(tmp_path, read_with):
    mask = write_geotiff(tmp_path / "mask", [[0] * 8 + [255]] * 3, dtype="uint8").read_bytes()
    hazard_map = read_with(write_geotiff(tmp_path / "map.tif", PICTURE), {"map.tif.msk": mask})
    assert depths(hazard_map, ON_ZEROS, IN_WATER) == [None, 2.5]


@pytest.mark.parametrize(
    "text", [ZERO_IS_BLANK[:-9], "<html/>", aux("<NoDataValue>zero</NoDataValue>"), aux("<Scale>0</Scale>")]
)
def test_a_damaged_side_file_is_refused(raster, read_with, text):
    path = raster(PICTURE)
    with pytest.raises(InputError, match=r"\.aux\.xml beside this file cannot be read"):
        read_with(path, {f"{path.name}.aux.xml": text})


def test_statistics_alone_change_nothing_in_any_encoding(tmp_path, read_with):
    text = aux('<Metadata><MDI key="STATISTICS_MAXIMUM">2.5</MDI><MDI key="題">津波</MDI></Metadata>')
    hazard_map = read_with(
        write_geotiff(tmp_path / "map.tif", PICTURE), {"map.tif.aux.xml": text.encode("cp932")}
    )
    assert (depths(hazard_map, ON_ZEROS, IN_WATER), hazard_map.warnings) == ([0, 2.5], [])


def test_a_side_file_that_lost_its_raster_to_a_renaming_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        archive.write(write_geotiff(tmp_path / "map.tif", PICTURE), "map (1).tif")
        archive.writestr("map.tif.aux.xml", ZERO_IS_BLANK)
    with pytest.raises(InputError, match="belongs to no map"):
        read_hazard(tmp_path / "all.zip")
