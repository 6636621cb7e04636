import argparse

import pytest

from core.errors import InputError
from hazard.commands.arguments import add_arguments, from_arguments
from tests.hazard.builders import NEAR, ascii_grid, cells_of, placed, plane_csv, square, write


def inputs(*arguments, near=NEAR):
    parser = argparse.ArgumentParser()
    add_arguments(parser)
    return from_arguments(vars(parser.parse_args(map(str, arguments))), near)


def test_flags_answer_every_question_and_add_layers(tmp_path):
    cells = write(tmp_path, plane_csv(cells_of([[230, -3], [9999, 10]]), "a,b,c", swapped=True))
    level = write(tmp_path, ascii_grid([[280, 0], [0, 20]]), "level.asc")
    arrival = write(tmp_path, ascii_grid([[930, 0], [0, 0]]), "arrival.asc")
    flags = (
        "--hazard-crs EPSG:6675 --hazard-units cm --hazard-negatives dry --hazard-blank 9999 "
        "--arrival-units s "
        "--hazard-column x=a --hazard-column y=b --hazard-column depth=3 --blank-is-dry-in-city"
    )
    given = inputs(
        "--hazard", cells, "--water-level", level, "--arrival", arrival, *flags.split(), near=lambda: NEAR
    )

    (found,), _ = given.sample(placed(square(5, 15), square(15, 15), square(5, 5), square(900, 5)), 20)

    assert found.depth_m.tolist() == [2.3, 0, 2.3, 0]
    assert (found.water_level_m[0], found.arrival_min[0]) == (2.8, 15.5)


def test_a_layer_must_belong_to_one_map():
    with pytest.raises(InputError, match="--velocity once for each map"):
        inputs("--hazard", "a.csv", "--hazard", "b.csv", "--velocity", "v.csv")


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"absent\.csv: The file cannot be opened"):
        inputs("--hazard", tmp_path / "absent.csv")


def test_centimetres_for_one_map_never_shrink_another(tmp_path):
    maps = (
        *("--hazard", write(tmp_path, ascii_grid([[230]]), "cm.asc")),
        *("--hazard", write(tmp_path, ascii_grid([[5.1]]), "m.asc")),
    )
    with pytest.raises(InputError, match=r"m\.asc.*most likely in metres"):
        inputs(*maps, "--hazard-units", "cm")
    with pytest.raises(InputError, match=r"m\.asc.*seems to be in metres"):
        inputs(*maps, "--hazard-units", "cm", "--hazard-confirm", "shallow")

    found, _ = inputs(*maps, "--hazard-units", "cm", "--hazard-units", "m").sample(placed(square(5, 5)), 20)
    assert [each.depth_m[0] for each in found] == [2.3, 5.1]
    alone = inputs(*maps[2:], "--hazard-units", "cm", "--hazard-confirm", "shallow")
    assert alone.sample(placed(square(5, 5)), 20)[0][0].depth_m == [0.06]
