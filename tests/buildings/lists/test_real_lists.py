"""Real public lists, where they are at hand. The counts are the publishers'."""

from collections import Counter

import pytest

from buildings.models import Building
from buildings.readers import read_buildings
from buildings.services.list_imports import import_list

READ_AND_SKIPPED = {
    "takamatsu_tsunami_bldg.csv": (113, 0),
    "takamatsu_tsunami_bldg.xlsx": (112, 0),
    "takamatsu_tsunami_bldg_old_linkdata.csv": (114, 2),
    "yaizu_222127_shiteitsunamihinanbiru.csv": (125, 0),
    "yaizu_222127_evacuation_space.csv": (26, 5),
    "ichikawa_122033_evacuation_space.csv": (119, 2),
    "funabashi_hinanbasyo.csv": (128, 17),
    "gsi_231002_nagoya.geojson": (980, 749),
    "gsi_062049_sakata.geojson": (252, 174),
    "osaka_tsunami_bldg_2016.geojson": (510, 0),
    "kochi_evacbldg_excerpt.csv": (67, 0),
    "niigata_tsunamihinan_excerpt.csv": (10, 0),
    "gsi_mergeFromCity_2_excerpt.csv": (2, 2),
}


@pytest.mark.parametrize(("name", "counts"), READ_AND_SKIPPED.items())
def test_each_list_is_read_and_imports_once(db, official, samples, name, counts):
    path = samples / "buildings" / name
    reading = read_buildings(path)
    assert (len(reading.batch), len(reading.skipped)) == counts
    assert all(reading.batch["name"])
    assert all(reading.batch.geometry)
    assert import_list(official, path).counts["added"] == counts[0]
    assert import_list(official, path).counts["unchanged"] == counts[0]


def test_yaizu_tells_buildings_from_towers_and_open_ground(samples):
    batch = read_buildings(samples / "buildings/yaizu_222127_shiteitsunamihinanbiru.csv").batch
    assert Counter(batch["kind"]) == {"building": 94, "tower": 26, "open_ground": 5}


def test_every_cell_of_kochi_is_read(samples):
    reading = read_buildings(samples / "buildings/kochi_evacbldg_excerpt.csv")
    assert {"structure", "storeys", "completion_year", "seismic", "depth_m", "refuge_floor"} <= set(
        reading.batch.columns
    )
    assert reading.problems == []


def test_takamatsus_three_editions_do_not_duplicate(db, official, samples):
    editions = ("_old_linkdata.csv", ".xlsx", ".csv")
    uploads = [import_list(official, samples / f"buildings/takamatsu_tsunami_bldg{end}") for end in editions]
    # The second edition drops three of 114 and adds one; the third brings one of the three back.
    assert Building.objects.count() == 115
    assert [upload.counts.get("dropped", 0) for upload in uploads] == [0, 3, 2]
