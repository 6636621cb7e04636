"""The distance to a river runs to its bank, although the line may be its middle."""

import numpy as np
import pytest
import shapely

from core.errors import InputError
from hazard.layers.options import HazardOptions
from hazard.services import sites
from hazard.services.imports import import_shore
from tests.hazard.builders import geojson, lonlat, placed, write
from tests.hazard.test_arguments import inputs

SITE = placed(shapely.Point(0, 0))


def line_at(tmp_path, east_m, name, **properties):
    return write(
        tmp_path, geojson([(shapely.LineString([(east_m, -9000), (east_m, 9000)]), properties)]), name
    )


def distance_m(*arguments, geometries=SITE):
    return pytest.approx(inputs(*arguments).shore_distance_m(geometries).tolist(), abs=0.5, nan_ok=True)


@pytest.mark.parametrize(
    ("flag", "name", "properties"),
    [
        ("--river", "a.geojson", {}),
        ("--shore", "a.geojson", {"W05_003": "1"}),
        ("--shore", "河川.geojson", {}),
        ("--shore", "鏡川.geojson", {}),
    ],
)
def test_half_a_rivers_width_is_taken_off(tmp_path, flag, name, properties):
    path = line_at(tmp_path, 620, name, **properties)
    assert distance_m(flag, path) == [620 - 1000 / 2]
    assert any("--river-width" in str(warning) for warning in inputs(flag, path).warnings)
    assert distance_m(flag, path, "--river-width", 300) == [620 - 300 / 2]
    assert distance_m(flag, path, "--river-width", 0) == [620]
    assert distance_m(flag, path, "--river-width", 2000) == [0]
    assert inputs(flag, path, "--river-width", 300).warnings == []


def test_a_coast_and_a_rivers_surface_need_no_width(tmp_path):
    surface = write(tmp_path, geojson([(shapely.box(620, -900, 900, 900), {})]), "river.geojson")
    for given in (("--shore", line_at(tmp_path, 620, "香川県.geojson")), ("--river", surface)):
        assert (distance_m(*given), inputs(*given).warnings) == ([620], [])


def test_each_file_of_rivers_may_have_its_own_width(tmp_path):
    given = (
        *("--shore", line_at(tmp_path, 520, "coast.geojson")),
        *("--river", line_at(tmp_path, 550, "brook.geojson")),
        *("--river", line_at(tmp_path, -800, "wide.geojson")),
    )
    assert distance_m(*given, "--river-width", 20) == [520]
    found = inputs(*given, "--river-width", 20, "--river-width", 700).measure_shore(SITE)
    assert [*found.distance_m, *found.to_line_m, *found.river_width_m] == pytest.approx(
        [450, 800, 700], abs=0.5
    )
    with pytest.raises(InputError, match="once for each file"):
        inputs(*given, *("--river-width", 20) * 3)


def test_a_rounded_position_is_never_further_from_the_shore_than_the_true_one(tmp_path):
    given = inputs("--shore", line_at(tmp_path, 0, "coast.geojson"))
    true = np.column_stack(lonlat(*np.random.default_rng(2).uniform(0, 3000, (2, 200))))
    exact, three, two = (given.shore_distance_m(shapely.points(true.round(n))) for n in (9, 3, 2))
    assert not (three > exact).any()
    assert np.isfinite(three).mean() > 0.95
    assert np.isnan(two).all()


@pytest.mark.django_db
def test_the_server_finds_a_wide_river_beyond_a_nearer_line(tmp_path, official):
    import_shore(official, line_at(tmp_path, 900, "a.geojson"))
    river = line_at(tmp_path, -2400, "b.geojson")
    layer = import_shore(official, river, "river")
    assert (layer.river_width_m, layer.width_is_assumed) == (1000, True)
    assert sites.shore_distances(SITE) == pytest.approx([900], abs=0.5)

    again = import_shore(official, river, "river", options=HazardOptions(river_width_m=4000))

    assert (again.pk, again.width_is_assumed, again.warnings) == (layer.pk, False, [])
    assert sites.shore_distances(SITE) == pytest.approx([2400 - 4000 / 2], abs=0.5)
