import io
import random
from collections import Counter

import numpy as np
import pytest
import shapely

from assessments.screening import Rules, screen
from buildings.readers import read_buildings
from buildings.readers.plateau import read_plateau
from buildings.readers.plateau_xml import children_of_root
from core.errors import InputError
from core.i18n import in_language
from core.uploads import limits
from frontend.demo import citygml
from tests.buildings.outlines.packages import FLATS, block, code_list, model, tsunami, write_folder, zipped
from tests.paths import SAMPLES, needs_samples

OWN_RANKS = ("0.3ｍ未満", "0.3ｍ以上1m未満", "10m以上", "調査中")
DEPTHS = ("depth_m", "depth_lower_m", "water_level_m")


@pytest.fixture(autouse=True)
def _english():
    with in_language("en"):
        yield


def read(path):
    return list(read_plateau(path, path.name))


def read_text(tmp_path, text):
    (path := tmp_path / "a.gml").write_text(text, encoding="utf-8")
    return read(path)


def statuses(batch):
    return screen(batch, [], np.full(len(batch), np.nan), Rules()).tsunami.tolist()


@pytest.mark.parametrize("form", ["folder", "udx/bldg", "udx/bldg/1_bldg_6697.gml", "zip"])
def test_a_package_reads_the_same_however_it_is_given(tmp_path, form):
    text = model(FLATS | {"name": "港住宅", "more": tsunami(rankOrg=2)}, {"outline": block(100)})
    folder = write_folder(tmp_path / "city", text, rankOrg=OWN_RANKS)
    (folder / "udx/tran").mkdir()
    (folder / "udx/tran/1_tran_6697.gml").write_text("roads are not read")
    batch = read_buildings({"folder": folder, "zip": zipped(folder)}.get(form, folder / form)).batch
    expected = {"name": "港住宅", "external_id": "b1", "use": "housing", "structure": "rc", "storeys": 6}
    expected |= {"height_m": 17.7, "completion_year": 1990, "depth_m": 1, "depth_lower_m": 0.3}
    assert {name: batch[name][0] for name in expected} == expected
    assert batch.geometry[0].equals_exact(block(), 1e-8)
    assert np.isnan([batch[name][1] for name in ("storeys", "height_m", "completion_year", "depth_m")]).all()
    assert (batch["use"][1], batch["structure"][1], batch.unread) == ("", "", {})


@pytest.mark.parametrize(
    ("attributes", "values", "unread"),
    [
        ([{"depth": 0.874}, {"depth": 2.3, "rankOrg": 99}], {"depth_m": 2.3}, []),
        ([{"depth": 5.727, "tag": "BuildingTsunamiRiskAttribute"}], {"depth_m": 5.73}, []),
        ([{"rank": 3}], {"depth_m": 5, "depth_lower_m": 3}, []),
        ([{"rank": 3, "depth": 0.4}], {"depth_m": 5, "depth_lower_m": 3}, []),
        ([{"rank": 6}], {"depth_lower_m": 20}, []),
        ([{"rankOrg": 3}, {"depth": 2}], {"depth_lower_m": 10}, []),
        ([{"rankOrg": 4}], {}, ["depth_m"]),
        ([{"rankOrg": 9}, {"depth": 0.2}], {"depth_lower_m": 0.2}, ["depth_m"]),
        ([{"rankOrg": 1, "lists": "../../../codelists"}], {}, ["depth_m"]),
        ([{"depth": 0}], {}, ["depth_m"]),
        ([{"depth": "NaN"}], {}, ["depth_m"]),
        ([{"depth": -9999}], {}, ["depth_m"]),
        ([{}], {}, ["depth_m"]),
        ([{"description": 2, "depth": 3.1}], {"water_level_m": 3.1}, []),
        ([{"description": 2, "rankOrg": 4}], {}, ["water_level_m"]),
        (
            [{"description": 1, "depth": 1}, {"description": 2, "depth": 4}],
            {"depth_m": 4, "depth_lower_m": 1, "water_level_m": 4},
            [],
        ),
    ],
)
def test_the_worst_scenario_counts_and_what_is_unclear_is_unread(tmp_path, attributes, values, unread):
    text = model(FLATS | {"more": "".join(tsunami(**one) for one in attributes)})
    folder = write_folder(tmp_path / "city", text, rankOrg=OWN_RANKS, description=("浸水想定", "基準水位"))
    (tmp_path / "codelists").mkdir()  # beside the package, so not to be used
    (tmp_path / "codelists/rankOrg.xml").write_text(code_list(*OWN_RANKS), encoding="utf-8")
    (found,) = read(folder)
    assert ({n: v for n, v in found.values.items() if n in DEPTHS}, list(found.unread)) == (values, unread)
    batch = read_buildings(folder).batch
    assert list(batch.unread.get(0, ())) == unread
    if unread:
        assert statuses(batch) == ["incomplete"]


def test_a_code_list_that_is_a_link_out_of_the_package_is_not_used(tmp_path):
    folder = write_folder(tmp_path / "city", model({"more": tsunami(rankOrg=1)}), other=("x",))
    (outside := tmp_path / "outside.xml").write_text(code_list(*OWN_RANKS), encoding="utf-8")
    (folder / "codelists/rankOrg.xml").symlink_to(outside)
    assert read(folder)[0].unread == {"depth_m": "rankOrg=1"}


def test_the_footprint_comes_before_the_roof_and_a_broken_link_gives_no_outline(tmp_path):
    broken = citygml.surface(block(), "lod0FootPrint").replace(
        "</gml:MultiSurface>", '<gml:surfaceMember xlink:href="#gone"/></gml:MultiSurface>'
    )
    text = model(
        {"more": citygml.surface(block(short=9), "lod0FootPrint")}, {"outline": None, "more": broken}
    )
    first, second = read_text(tmp_path, text)
    assert first.geometry.equals_exact(block(short=9), 1e-8)
    assert second.geometry is None


def test_a_building_of_parts_is_as_low_as_its_lowest(tmp_path):
    parts = "".join(
        f"<bldg:consistsOfBuildingPart><bldg:BuildingPart>{citygml.surface(block(north=north))}"
        f"<bldg:storeysAboveGround>{storeys}</bldg:storeysAboveGround>"
        "</bldg:BuildingPart></bldg:consistsOfBuildingPart>"
        for north, storeys in ((0, 8), (30, 2))
    )
    (found,) = read_text(tmp_path, model(FLATS | {"outline": None, "more": parts}))
    assert (found.values["storeys"], found.values["structure"]) == (2, "rc")
    assert shapely.get_num_geometries(found.geometry) == 2


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            model({"name": "N"})
            .replace("<!--", '<!DOCTYPE a [<!ENTITY e "x">]><!--')
            .replace(">N<", ">&e;<"),
            "DTD",
        ),
        (model({}).replace("<!--", '<!DOCTYPE a SYSTEM "absent.dtd"><!--'), "DTD"),
        (model({"more": "<a>" * 120 + "</a>" * 120}), "nested"),
        (model({"more": "<a>" * 5000 + "</a>" * 5000}), "nested"),
        (model({}, {})[:-200], "cut short"),
        (model(), "No buildings"),
        (model({}).replace("0/6697", "0/4301"), "4301"),
        ("<html>CityModel</html>", "not a CityGML"),
        ("", "cut short"),
    ],
    ids=lambda value: value[:12],
)
def test_a_bad_file_is_refused_with_its_cause(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        read_text(tmp_path, text)


def test_one_member_may_not_fill_the_memory_but_textures_may_be_any_size(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_XML_MEMBER_BYTES", limits.MEGABYTE)
    filling = f"<a>{'x' * 1000}</a>" * 2000
    textures = f"<appearanceMember><b>{filling}</b></appearanceMember><gml:boundedBy>"
    assert len(read_text(tmp_path, model({}).replace("<gml:boundedBy>", textures))) == 1
    with pytest.raises(InputError, match="limit"):
        read_text(tmp_path, model({"more": filling}))


def test_finished_members_are_let_go():
    stream = io.BytesIO(citygml.city_model([citygml.building("b", block())] * 3000).encode())
    held = [len(member.getparent()) for member in children_of_root(stream, "CityModel", "a.gml")]
    assert len(held) == 3001
    assert max(held) < 500


@pytest.mark.slow
def test_damaged_files_end_in_buildings_or_a_clean_refusal(tmp_path):
    draw, outcomes = random.Random(5), Counter()
    text = model(FLATS | {"more": tsunami(rank=2, depth=1.5)}, {"outline": block(60)})
    digits = [at for at, character in enumerate(text) if character.isdigit()]
    for _ in range(120):
        damaged = list(text)
        for at in draw.sample(digits, 3):
            damaged[at] = draw.choice(("", " ", "-", "e99", "９", "nan", ".", "<"))
        (path := tmp_path / "a.gml").write_text("".join(damaged), encoding="utf-8")
        try:
            outcomes[len(read_buildings(path).batch)] += 1
        except InputError:
            outcomes["refused"] += 1
    assert set(outcomes) == {2, "refused"}


@needs_samples
def test_real_packages():
    tamana, ogasawara, yokosuka = (
        read_buildings(SAMPLES / "plateau" / city).batch for city in ("tamana", "ogasawara", "yokosuka")
    )
    assert Counter(tamana["structure"]) == {
        "rc": 2,
        "src": 8,
        "steel": 31,
        "timber": 139,
        "light_steel": 1,
        "": 61,
    }
    assert np.isnan(tamana["depth_m"]).all()  # its depths are of rivers and storm surges
    assert [depth for depth in ogasawara["depth_m"] if depth == depth] == [3.06, 5.73, 0.88]
    assert (
        len(ogasawara),
        len(yokosuka),
        sum("depth_m" in texts or "water_level_m" in texts for texts in yokosuka.unread.values()),
    ) == (8, 13, 7)
    assert not {"pass", "not_inundated"} & set(statuses(yokosuka))
    assert not any(shapely.is_missing(batch.geometry).any() for batch in (tamana, ogasawara, yokosuka))
