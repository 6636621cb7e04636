"""Maps that could be misread as shallower or drier than they are, and refusals that must name the cause."""

import zipfile
from functools import partial

import numpy as np
import pyogrio.raw
import pytest
import shapely

from core.errors import InputError
from hazard.shore import shore_distance_m
from tests.hazard import builders
from tests.hazard.builders import (
    NEAR,
    ascii_grid,
    cells_of,
    depths,
    geojson,
    lonlat_csv,
    placed,
    plane_csv,
    read_hazard,
    read_shore_lines,
    square,
)

read = partial(builders.read, ranks="metres")
FINE = cells_of([[1] * 15] * 15)


def coarse(size, west=150, count=3):
    return [(x + west, y, v) for x, y, v in cells_of([[2 + n for n in range(count)]] * count, size)]


@pytest.mark.parametrize("as_text", [plane_csv, lonlat_csv])
@pytest.mark.parametrize(("size", "count"), [(30, 2), (50, 3), (50, 25), (150, 3)])
def test_every_corner_of_a_coarse_cell_among_fine_ones_has_its_depth(tmp_path, as_text, size, count):
    hazard_map = read(tmp_path, as_text(FINE + coarse(size, count=count)), blank_is_dry="city")

    corners = square(148, 2, 2), square(152, 2, 2), square(148 + size, size - 2, 2), square(152 + size, 2, 2)
    assert depths(hazard_map, *corners, square(150 + size * count + 30, 5)) == [1, 2, 2, 3, 0]
    assert any(f"{count**2} were read as {size} m wide" in str(each) for each in hazard_map.warnings)


def test_three_nested_sizes_are_told_apart(tmp_path):
    hazard_map = read(tmp_path, plane_csv(FINE + coarse(30, 180) + coarse(90, 270)))
    assert depths(hazard_map, square(268, 2, 2), square(272, 2, 2), square(538, 268, 2)) == [4, 2, 4]


# Out of step with the other 50 m cells, so that nothing shows whether it is 10 m or 50 m wide.
LONE_CELL_MAP = plane_csv([*FINE, *coarse(50), (1005, 45, 4), (2005, 145, 0), (85, 165, 1)])


@pytest.mark.parametrize("blank_is_dry", ["bounds", "city"])
def test_ground_that_a_lone_cell_of_a_mixed_file_may_cover_is_not_dry(tmp_path, blank_is_dry):
    hazard_map = read(tmp_path, LONE_CELL_MAP, blank_is_dry=blank_is_dry)

    on_it, in_its_corner, beside_it = square(1005, 45), square(1028, 68, 2), shapely.Point(1048, 45)
    assert depths(hazard_map, on_it, in_its_corner, beside_it) == [4, None, None]
    assert any("may be up to 50 m wide: 1." in str(warning) for warning in hazard_map.warnings)


@pytest.mark.parametrize("seed", range(5))
def test_no_spot_in_scattered_coarse_cells_is_dry(tmp_path, seed):
    random = np.random.default_rng(seed)
    size = random.choice([50, 90, 150])
    offsets = random.integers(0, 10, (2, 30)) * 10  # each on a coarse grid of its own
    x, y = 5 + 400 * np.array(np.divmod(np.arange(30), 6)) + offsets + [[1000], [0]]
    cells = [*FINE, *coarse(size), *((east, north, 3) for east, north in zip(x, y, strict=True))]
    hazard_map = read(tmp_path, plane_csv(cells), blank_is_dry="city")

    spots = shapely.points(np.column_stack([x, y]) + random.uniform(-0.5, 0.5, (30, 2)) * size)
    assert set(depths(hazard_map, *spots, radius_m=5)) <= {3, None}


def test_ground_beyond_a_lone_cell_or_beside_a_dry_or_crowded_one_is_dry(tmp_path):
    hazard_map = read(tmp_path, LONE_CELL_MAP, blank_is_dry="city")
    sites = square(1005, 45), square(1070, 45), square(2028, 168, 2), square(85, 200, 2)
    assert depths(hazard_map, *sites) == [4, 0, 0, 0]


@pytest.mark.parametrize("word", ["不明", "未調査", "？", "Unknown"])
def test_a_depth_that_is_said_to_be_unknown_is_not_declared_dry(tmp_path, word):
    hazard_map = read(tmp_path, plane_csv([*FINE, (505, 5, word), (905, 5, "－")]), blank_is_dry="city")
    assert depths(hazard_map, square(5, 5), square(505, 5), square(905, 5)) == [1, np.inf, 0]


@pytest.mark.parametrize(("text", "depth"), [("0.5m未満", 0.5), ("2..5", np.inf)])
def test_zero_as_the_mark_of_a_blank_spares_a_class_that_starts_at_zero(tmp_path, text, depth):
    cells = [*FINE, (505, 5, text), (905, 5, 0)]
    hazard_map = read(tmp_path, plane_csv(cells), blank_values=(0,))
    assert depths(hazard_map, square(505, 5), square(905, 5)) == [depth, None]


def test_sizes_that_share_no_grid_get_a_question(tmp_path):
    with pytest.raises(InputError, match="the largest, if the file mixes sizes"):
        read(tmp_path, plane_csv(FINE + coarse(40, 160)))


@pytest.mark.parametrize("wet_share", [0.02, 0.1, 0.3])
def test_scattered_wet_cells_are_not_taken_for_coarse_ones(tmp_path, wet_share):
    wet = np.random.default_rng(3).random((200, 200)) < wet_share
    hazard_map = read(tmp_path, plane_csv(cells_of(np.where(wet, 1, None).tolist())))
    assert (hazard_map.main_layer.bands["depth"] > 0).sum() == wet.sum()


def test_an_infinite_depth_is_unreadable_and_not_a_matter_of_units(tmp_path):
    hazard_map = read(tmp_path, plane_csv(cells_of([[1, "inf", 2]])))
    assert depths(hazard_map, square(5, 5), square(15, 5)) == [1, np.inf]
    with pytest.raises(InputError, match="“inf”, which is not a number"):
        read(tmp_path, ascii_grid([[1, "inf"]]))


def test_a_second_column_of_depths_is_not_passed_over_in_silence(tmp_path):
    hazard_map = read(tmp_path, plane_csv([(5, 5, 1, 3)], "X,Y,浸水深,浸水深_ケース2"))
    assert any("and not 浸水深_ケース2" in str(warning) for warning in hazard_map.warnings)


def test_the_upper_of_two_bounds_is_the_depth(tmp_path):
    hazard_map = read(tmp_path, plane_csv([(5, 5, 1, 3)], "X,Y,浸水深下限,浸水深上限"))
    assert depths(hazard_map, square(5, 5)) == [3]


@pytest.mark.parametrize(
    ("text", "near", "cause"),
    [
        ("X,Y,浸水深\n20.475,9.425,1\n", NEAR, "without thousands separators"),
        ("X,Y,浸水深\n20 475,91 425,1\n", NEAR, "row 2.*“20 475, 91 425”"),
        ("X,Y,浸水深\n20475,9425,1\n", None, "a plane zone that the file does not name"),
        ("メッシュコード,浸水深\n5236671211,2\n", NEAR, "A mesh code is not read"),
        ("経度,緯度,浸水深レベル\n137,35,2\n", NEAR, "rank numbers"),
        ("経度,緯度,浸水深下限\n137,35,2\n", NEAR, "No column was found for Inundation depth"),
    ],
)
def test_a_refusal_names_the_cause(tmp_path, text, near, cause):
    with pytest.raises(InputError, match=cause):
        builders.read(tmp_path, text, near)


def zip_shapefile(archive, folder, member, shapes, encoding="CP932", **columns):
    """As 国土数値情報 publishes them: no .prj and no .cpg, beside GML and metadata."""
    values = [np.array(column, dtype=object) for column in columns.values()]
    kind, path = shapes[0].geom_type, folder / "layer.shp"
    wkb = shapely.to_wkb(placed(*shapes))
    pyogrio.raw.write(
        path, wkb, values, list(columns), geometry_type=kind, crs="EPSG:4612", encoding=encoding
    )
    for suffix in (".shp", ".shx", ".dbf"):
        archive.write(path.with_suffix(suffix), member + suffix)
    archive.writestr(f"{member}.xml", '<?xml version="1.0"?><ksj:Dataset/>')


@pytest.mark.parametrize("copies", [{"": "CP932"}, {"Shift-JIS/": "CP932", "UTF-8/": "UTF-8"}])
def test_a_zip_laid_out_as_a40_is_read_as_it_is(tmp_path, copies):
    shapes, classes = [square(5, 5, 10), square(105, 5, 10)], ["0.3m以上 ～ 1.0m未満", "10m以上20m未満"]
    attributes = {"A40_001": ["試験県"] * 2, "A40_002": ["23"] * 2, "A40_003": classes}
    with zipfile.ZipFile(tmp_path / "A40-16_23_GML.zip", "w") as archive:
        archive.writestr("A40-16_23_GML/KS-META-A40-16_23.xml", "<MD_Metadata/>")
        archive.writestr("A40-16_23_GML/A40-16_23.geojson", geojson([]))
        for folder, encoding in copies.items():
            zip_shapefile(
                archive, tmp_path, f"A40-16_23_GML/{folder}A40-16_23", shapes, encoding, **attributes
            )

    assert depths(read_hazard(tmp_path / "A40-16_23_GML.zip"), *shapes) == [1, 20]


def test_a_zip_laid_out_as_w05_gives_its_streams_and_not_its_nodes(tmp_path):
    stream = shapely.LineString([(300, -500), (300, 500)])
    with zipfile.ZipFile(tmp_path / "W05-08_23_GML.zip", "w") as archive:
        zip_shapefile(archive, tmp_path, "W05-08_23-g_RiverNode", [shapely.Point(10, 0)], W05_000=["n1"])
        zip_shapefile(archive, tmp_path, "W05-08_23-g_Stream", [stream], W05_004=["試験川"])

    lines = read_shore_lines(tmp_path / "W05-08_23_GML.zip").lines
    assert shore_distance_m(lines, placed(shapely.Point(0, 0))) == pytest.approx([300], abs=0.05)
