"""Ranks are never read as metres, and no unit makes a whole map shallow in silence."""

import math

import pytest

from core.errors import InputError
from hazard.layers.options import HazardOptions
from hazard.sampling.sampler import sample
from tests.hazard.builders import (
    ZONE,
    ascii_grid,
    cells_of,
    depths,
    geojson,
    lonlat_csv,
    placed,
    read,
    read_hazard,
    square,
    write,
    write_geotiff,
)
from tests.hazard.test_arguments import inputs

RANKS = [[1, 2, 3, 4, 5, 6]] * 2
SITES = [square(5 + 10 * column, 5) for column in range(6)]


@pytest.fixture(params=["integers", "floats", "ascii", "table", "rank column", "polygons", "texts"])
def map_of(request, tmp_path):
    def map_of(picture, **options):
        cells = cells_of(picture)
        if dtype := {"integers": "uint8", "floats": "float32"}.get(request.param):
            return read_hazard(
                write_geotiff(tmp_path / "a.tif", picture, dtype=dtype), HazardOptions(**options)
            )
        text = {
            "ascii": ascii_grid(picture),
            "table": lonlat_csv(cells),
            "rank column": lonlat_csv(cells, "経度,緯度,浸水深ランク"),
            "polygons": geojson((square(x, y, 10), {"depth": rank}) for x, y, rank in cells),
            "texts": geojson((square(x, y, 10), {"浸水深区分": f"0{rank}"}) for x, y, rank in cells),
        }[request.param]
        return read(tmp_path, text, **options)

    return map_of


def question(reading, *arguments, **options):
    with pytest.raises(InputError) as refusal:
        reading(*arguments, **options)
    return refusal.value.problems[0].code


def test_ranks_get_a_question(map_of):
    assert question(map_of, RANKS) == "ranks"


def test_a_legend_turns_ranks_into_classes(map_of):
    hazard_map = map_of(RANKS, ranks="national-6")
    found = sample(hazard_map, placed(*SITES))
    assert found.depth_m.tolist() == [0.5, 3, 5, 10, 20, math.inf]
    assert found.depth_lower_m.tolist() == [0, 0.5, 3, 5, 10, 20]
    assert hazard_map.detected[0].ranks.startswith("1=0~0.5m; 2=0.5~3m")


def test_a_legend_may_count_from_the_deepest(map_of):
    assert depths(map_of([[1, 2, 3]] * 2, ranks="1=5-10;2=1-5;3=1m未満"), *SITES[:3]) == [10, 5, 1]


def test_whole_numbers_may_be_said_to_be_metres(map_of):
    hazard_map = map_of(RANKS, ranks="metres", crs=ZONE)
    assert (depths(hazard_map, *SITES), hazard_map.warnings) == ([1, 2, 3, 4, 5, 6], [])


def test_a_rank_that_the_legend_lacks_is_refused(map_of):
    with pytest.raises(InputError, match="holds 7, which is not a rank"):
        map_of([[1, 7]] * 2, ranks="national-6")


def test_rank_zero_is_dry_only_if_the_legend_says_so(map_of):
    picture = [[0] * 8 + [1]] * 2
    assert depths(map_of(picture, ranks="1=0-1"), square(5, 5)) == [None]
    assert depths(map_of(picture, ranks="0=浸水なし;1=0-1"), square(5, 5)) == [0]


def test_an_undeclared_mark_of_blanks_does_not_pass_ranks_off_as_centimetres(map_of):
    assert question(map_of, [[1, 2, 3, 255]] * 2, units="cm") == "ranks"


def test_part_of_a_map_of_ranks_gets_the_question_too(tmp_path):
    assert question(read_hazard, write_geotiff(tmp_path / "a.tif", [[2, 2]], dtype="uint8")) == "ranks"
    assert question(read, tmp_path, ascii_grid([[2, 3] * 5] * 2)) == "ranks"


def test_choosing_a_rank_column_or_a_unit_does_not_make_it_metres(tmp_path):
    text = lonlat_csv(cells_of([[2, 2]]), "経度,緯度,rank")
    assert question(read, tmp_path, text, columns={"depth": "rank"}, units="m") == "ranks"


def test_metres_as_the_unit_of_whole_numbers_leaves_a_warning(tmp_path):
    assert [warning.code for warning in read(tmp_path, ascii_grid(RANKS), units="m", crs=ZONE).warnings] == [
        "ranks"
    ]


def test_ordinary_depths_get_no_question(tmp_path):
    in_metres = read(tmp_path, lonlat_csv(cells_of(RANKS), "経度,緯度,浸水深(m)"))
    in_centimetres = read(tmp_path, ascii_grid([[1, 2, 3, 120, 340]]), units="cm")
    shallow = read(tmp_path, lonlat_csv(cells_of([[0.1, 0.3]])))
    assert in_metres.warnings == shallow.warnings == []
    assert depths(in_centimetres, SITES[4]) == [3.4]


def test_a_legend_spares_the_other_columns(tmp_path):
    cells = [(x, y, rank, 4.2, 2) for x, y, rank in cells_of([[2, 3]])]
    hazard_map = read(tmp_path, lonlat_csv(cells, "経度,緯度,浸水深ランク,基準水位,流速"), ranks="tsunami-7")
    found = sample(hazard_map, placed(SITES[1]))
    assert (found.depth_m, found.water_level_m, found.velocity_m_s) == ([2], [4.2], [2])


@pytest.mark.parametrize(("heading", "units"), [("浸水深", "cm"), ("浸水深(cm)", ""), ("浸水深(mm)", "")])
def test_a_unit_that_makes_the_whole_map_shallow_gets_a_question(tmp_path, heading, units):
    text = lonlat_csv(cells_of([[2.5, 12.3]]), f"経度,緯度,{heading}")
    assert question(read, tmp_path, text, units=units) == "shallow"
    assert depths(read(tmp_path, text, units="m"), SITES[1]) == [12.3]
    assert depths(read(tmp_path, text, units=units, confirmed=("shallow",)), SITES[1])[0] <= 0.13


def test_each_map_and_a_layer_of_levels_takes_its_own_legend(tmp_path):
    ranks, metres = (
        write(tmp_path, ascii_grid(RANKS), "r.asc"),
        write(tmp_path, ascii_grid([[1.5] * 6]), "m.asc"),
    )
    with pytest.raises(InputError, match="--hazard-ranks national-6"):
        inputs("--hazard", ranks)
    with pytest.raises(InputError, match=r"m\.asc.*not a rank"):
        inputs("--hazard", ranks, "--hazard", metres, "--hazard-ranks", "tsunami-7")

    both = inputs("--hazard", ranks, "--hazard", metres, "--hazard-ranks=tsunami-7", "--hazard-ranks=metres")
    levels = inputs("--hazard", metres, "--water-level", ranks, "--water-level-ranks=national-6")

    assert [found.depth_m[0] for found in both.sample(placed(SITES[3]), 20)[0]] == [5, 1.5]
    assert levels.sample(placed(SITES[3]), 20)[0][0].water_level_m == [10]


def test_a_map_of_the_flooded_area_alone_is_not_one_metre_deep(tmp_path):
    assert question(read, tmp_path, ascii_grid([[1] * 100 + [0]] * 100)) == "ranks"


def test_a_map_without_any_water_gets_a_warning(tmp_path):
    (warning,) = read(tmp_path, ascii_grid([[0, 0]]), crs=ZONE).warnings
    assert "no water anywhere" in str(warning)


def test_a_velocity_of_zero_in_deep_water_is_a_blank(tmp_path):
    for depth_m, froude in ((3.5, math.nan), (0.05, 0)):
        cells = [(x, y, depth_m, 0) for x, y, _ in cells_of([[1, 1], [1, 1]])]
        found = sample(read(tmp_path, lonlat_csv(cells, "経度,緯度,浸水深,流速")), placed(SITES[0]))
        assert found.froude[0] == pytest.approx(froude, nan_ok=True)
