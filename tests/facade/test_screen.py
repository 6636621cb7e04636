import dataclasses
import datetime
import inspect
import json
import math
import re
import shlex
import warnings

import numpy as np
import pytest
import shapely

import takadai
from assessments.commands import screen_files
from assessments.commands.screen import main
from assessments.commands.screen_flags import screen_parser
from takadai._keywords import options_of
from tests.paths import EXAMPLES

pytestmark = pytest.mark.filterwarnings("ignore::takadai.InputWarning")
MAP = {"hazard": "hazard.csv", "hazard_crs": "EPSG:6672"}
MAP_FLAGS = "--hazard hazard.csv --hazard-crs EPSG:6672"


@pytest.fixture(autouse=True)
def _beside_the_examples(monkeypatch):
    monkeypatch.chdir(EXAMPLES)


@pytest.fixture
def listed(tmp_path):
    def written(*rows, header="名称,用途,構造,階数,高さ,奥行,浸水深"):
        path = tmp_path / "list.csv"
        path.write_text("\n".join([header, *rows]), encoding="utf-8")
        return path

    return written


def test_each_flag_is_a_keyword_with_the_same_default():
    flags = set(re.findall(r"(?m)(?:^  |, )--([a-z-]+)", screen_parser().format_help())) - {"help"}
    _, *keywords = inspect.signature(takadai.screen).parameters.values()
    assert {each.name for each in keywords} == {flag.replace("-", "_") for flag in flags}
    defaults = {each.name: each.default for each in keywords}
    assert options_of("a.csv", defaults) == screen_parser().parse_args(["a.csv"])


@pytest.mark.parametrize(
    ("keywords", "flags"),
    [
        ({"hazard": [EXAMPLES, "b c.tif"]}, f"--hazard '{EXAMPLES}' --hazard 'b c.tif'"),
        (
            {"hazard_blank": np.array([-1.5, 0]), "header_row": 0},
            "--hazard-blank=-1.5 --hazard-blank 0 --header-row 0",
        ),
        ({"column": {"name": "A=B", "depth_m": ""}}, "--column name=A=B --column depth_m="),
        ({"hazard_column": {"x": 2}, "layer": "--shielded"}, "--hazard-column x=2 --layer=--shielded"),
        (
            {"city_bounds": (133, 33, 134, 34.5), "river_width": 0},
            "--city-bounds 133,33,134,34.5 --river-width 0",
        ),
        ({"shielded": np.True_, "blank_is_dry": False}, "--shielded"),
    ],
)
def test_keywords_mean_what_their_flags_mean(keywords, flags):
    assert options_of("-a.csv", keywords) == screen_parser().parse_args([*shlex.split(flags), "--", "-a.csv"])


@pytest.mark.parametrize(
    ("keywords", "flags"),
    [
        ({}, ""),
        ({"shore": ["coast.geojson"], "shielded": True}, "--shore coast.geojson --shielded"),
        (
            {"rule": "nagoya", "zone_factor": 0.8, "search_radius": 90},
            "--rule nagoya --zone-factor 0.8 --search-radius 90",
        ),
    ],
)
def test_results_and_warnings_are_the_commands(keywords, flags, capsys):
    assert main(f"buildings.csv {MAP_FLAGS} {flags}".split()) == 0
    out, err = capsys.readouterr()
    with pytest.warns(takadai.InputWarning) as issued:
        results = takadai.screen("buildings.csv", **MAP, **keywords)
    assert capsys.readouterr() == ("", "")

    table = results.to_arrow()
    for text, building, row in zip(out.splitlines(), results, table.to_pylist(), strict=True):
        line = json.loads(text)
        assert json.loads(json.dumps(dataclasses.asdict(building))).items() >= line.items()
        printed = (line.pop("ratios") or {}).items()
        ratios = {f"ratio_{check}": math.inf if ratio is None else ratio for check, ratio in printed}
        assert row.items() >= (line | ratios).items()
        met = {line["tsunami"], line["seismic"], line["refuge"]} <= {"pass", "not_inundated"}
        assert building.passes is row["passes"] is met
    *told, _totals = err.splitlines()
    assert told == [str(each.message) for each in issued] == list(map(str, results.warnings))
    assert told == json.loads(table.schema.metadata[b"warnings"])


def test_a_saved_table_is_the_commands_and_never_replaces_an_input(listed, tmp_path, monkeypatch):
    path = listed("団地,住宅,RC,6,17.7,13,2.5")
    monkeypatch.chdir(tmp_path)
    main(["list.csv", "--out", "command.csv"])
    results = takadai.screen("list.csv", out="keyword.csv")
    results.save("method.csv")
    assert len({(tmp_path / f"{name}.csv").read_bytes() for name in ("command", "keyword", "method")}) == 1
    monkeypatch.chdir(EXAMPLES)
    for overwrite in (results.save, lambda out: takadai.screen(path, out=out)):
        with pytest.raises(takadai.InputError, match="one of the input files"):
            overwrite(path)


def test_a_table_tells_no_load_from_not_computed_and_keeps_its_types(listed):
    low, unknown = "低い水,住宅,RC,6,17.7,13,0.3", "奥行不明,住宅,RC,6,17.7,,2.5"
    table = takadai.screen(listed(low, unknown)).to_arrow()
    assert table["ratio_collapse"].to_pylist() == [math.inf, None]  # 0.9 m is below half the first storey
    assert takadai.screen(listed(unknown)).to_arrow().schema == table.schema


def test_the_facts_are_the_list_as_read(listed):
    header = "名称,緯度,経度,構造,階数,着工日"
    path = listed("団地,33.19,133.6,鉄筋コンクリート造,６階,平成2年4月1日", "倉庫,,,,,", header=header)
    first, second = takadai.screen(path).facts().to_pylist()
    assert (first["structure"], first["storeys"]) == ("rc", 6)
    assert first["construction_date"] == datetime.date(1990, 4, 1)
    assert shapely.from_wkb(first["geometry"]) == shapely.Point(133.6, 33.19)
    assert (second["row"], second["structure"], second["storeys"], second["geometry"]) == (
        3,
        None,
        None,
        None,
    )


def test_a_pass_names_its_estimates_and_counts_only_the_floors_that_are_high_enough(listed):
    outline = shapely.box(133.6, 33.19, 133.6005, 33.1903).wkt
    rows = (f'団地,住宅,RC,6,18,{side},3,1990,3階以上,400,"{outline}"' for side in ("", 33))
    header = "名称,用途,構造,階数,高さ,奥行,浸水深,建築年,避難階,収容人数,WKT"
    results = takadai.screen(listed(*rows, header=header), shielded=True)
    assert [(each.passes, each.estimated) for each in results] == [(True, ("short_side_m",)), (True, ())]
    assert results[0].capacity == 300  # 3 m reaches floor 2, so floors 4 to 6 of 3 to 6 count


def test_neither_results_nor_statuses_have_a_truth_value():
    results = takadai.screen("buildings.csv", **MAP)
    for each in (results, results[:1], results[0], results[0].tsunami, *takadai.Status):
        with pytest.raises(TypeError, match="neither true nor false"):
            bool(each)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("shielded", "no"),
        ("blank_is_dry", 1),
        ("zone_factor", 7),
        ("zone_factor", math.nan),
        ("zone_factor", True),
        ("zone_factor", [0.8, 1]),
        ("rule", "osaka"),
        ("hazard", {"a.tif", "b.tif"}),
        ("hazard", [None]),
        ("hazard_units", "mm"),
        ("hazard_column", {"height": 3}),
        ("unit", "depth_m=cm"),
        ("buildings", None),
    ],
)
def test_a_bad_keyword_is_named(name, value, capsys):
    with pytest.raises(takadai.InputError) as refusal:
        takadai.screen(**{"buildings": "buildings.csv", name: value})
    assert [found.field for found in refusal.value.problems] == [name]
    assert capsys.readouterr() == ("", "")


def test_a_bad_map_is_named_and_the_lists_warnings_still_come(listed):
    with pytest.warns(takadai.InputWarning, match="row 2"), pytest.raises(takadai.InputError) as refusal:
        takadai.screen(listed("団地,住宅,RC,たくさん,17.7,13,2.5"), hazard="absent.tif")
    assert [found.file for found in refusal.value.problems] == ["absent.tif"]


def test_the_results_keep_the_warnings_that_are_too_many_to_issue(listed):
    with pytest.warns(takadai.InputWarning) as issued:
        results = takadai.screen(listed(*(f"棟{n},住宅,RC,たくさん,17.7,13,2.5" for n in range(150))))
    assert {each.row for each in results.warnings} >= set(range(2, 152))
    assert len(issued) == 101 and f"{len(results.warnings) - 100} more" in str(issued[-1].message)


def test_a_filter_that_a_readers_thread_leaves_behind_hides_no_warning(monkeypatch):
    read = screen_files.read_buildings

    def read_and_leave_a_filter(*arguments):
        warnings.simplefilter("ignore")
        return read(*arguments)

    monkeypatch.setattr(screen_files, "read_buildings", read_and_leave_a_filter)
    with pytest.warns(takadai.InputWarning, match="axis order"):
        takadai.screen("buildings.csv", **MAP)
