"""`takadai screen` and the server's import give the same results for the same files."""

import json

import pytest

from assessments.commands.screen import main
from assessments.models import Standing
from buildings.services.list_imports import import_list
from hazard.services.imports import import_scenario
from tests.assessments.screening.test_command import EXAMPLES, SAMPLES, needs_samples

KEYS = ("depth_m", "depth_coefficient", "tsunami", "seismic", "refuge", "missing")


def real(buildings, hazard=None):
    files = SAMPLES / "buildings" / buildings, hazard and SAMPLES / "hazard" / hazard
    return pytest.param(*files, marks=needs_samples, id=buildings)


@pytest.mark.parametrize(
    ("buildings", "hazard"),
    [
        pytest.param(EXAMPLES / "buildings.csv", EXAMPLES / "hazard.csv", id="examples"),
        real("kochi_evacbldg_excerpt.csv"),
        real("gsi_062049_sakata.geojson", "A40-16_06_yamagata_simplified.geojson"),
        real("gsi_231002_nagoya.geojson"),
    ],
)
def test_both_ways_agree(buildings, hazard, official, run_jobs, capsys):
    assert main([str(buildings), *(["--hazard", str(hazard)] if hazard else [])]) == 0
    lines = [json.loads(line) for line in capsys.readouterr().out.splitlines()]

    import_list(official, buildings)
    if hazard:
        import_scenario(official, hazard, activate=True)
    run_jobs()

    for line, stored in zip(lines, Standing.objects.select_related("building").order_by("pk"), strict=True):
        assert [line["name"], *map(line.get, KEYS)] == [
            stored.building.name,
            *(getattr(stored, k) for k in KEYS),
        ]
        assert line["required_short_side_m"] == pytest.approx(stored.required_short_side_m, abs=1e-4)
        assert line["ratios"] == pytest.approx(stored.ratios, abs=1e-4)
