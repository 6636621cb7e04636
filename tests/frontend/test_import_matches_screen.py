"""`takadai screen` and the web import judge the same files alike."""

import json

import pytest
from django.urls import reverse

from assessments.commands import screen
from buildings.models import Building, ListImport
from hazard.services.imports import import_scenario
from tests.paths import EXAMPLES, SAMPLES

COMPARED = ("name", "tsunami", "seismic", "refuge", "depth_m", "depth_coefficient", "required_short_side_m")


@pytest.fixture
def judged_both_ways(official, client_of, run_jobs, capfd):
    def judge(buildings, hazard=None):
        if not buildings.exists():
            pytest.skip("the folder of real public files is absent")
        assert screen.main([str(buildings), *(["--hazard", str(hazard)] if hazard else [])]) == 0
        lines = [json.loads(line) for line in capfd.readouterr().out.splitlines()]

        client = client_of(official)
        with buildings.open("rb") as file:
            client.post(reverse("building-import"), {"file": file})
        run_jobs()
        upload = ListImport.objects.get()
        client.post(reverse("building-import-detail", args=[upload.pk]), {"version": upload.version})
        run_jobs()
        if hazard:
            import_scenario(official, hazard, activate=True)
            run_jobs()
        stored = {building.pk: building for building in Building.objects.select_related("standing")}
        rows = dict(upload.lines.filter(outcome="added").values_list("row", "building_id"))
        assert list(rows) == [line["row"] for line in lines]
        for line in lines:
            building = stored[rows[line["row"]]]
            result = vars(building.standing) | {"name": building.name}
            assert {key: result[key] for key in COMPARED} == pytest.approx(
                {key: line[key] for key in COMPARED}, abs=1e-4
            )
            assert result["missing"] == line["missing"]
            assert result["ratios"] == (line["ratios"] and pytest.approx(line["ratios"], abs=1e-4))
        return lines

    return judge


def test_the_examples(judged_both_ways):
    lines = judged_both_ways(EXAMPLES / "buildings.csv", EXAMPLES / "hazard.csv")
    assert any(line["ratios"] for line in lines)


def test_kochi(judged_both_ways):
    lines = judged_both_ways(SAMPLES / "buildings/kochi_evacbldg_excerpt.csv")
    assert len(lines) == 67
    assert any(line["required_short_side_m"] for line in lines)


def test_sakata_on_the_yamagata_map(judged_both_ways):
    lines = judged_both_ways(
        SAMPLES / "buildings/gsi_062049_sakata.geojson",
        SAMPLES / "hazard/A40-16_06_yamagata_simplified.geojson",
    )
    assert len(lines) == 252
    assert sorted(line["depth_m"] for line in lines if line["depth_m"]) == [0.3, 1, 1, 1, 1, 1, 1, 5]


def test_nagoya(judged_both_ways):
    assert len(judged_both_ways(SAMPLES / "buildings/gsi_231002_nagoya.geojson")) == 980
