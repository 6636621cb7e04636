import csv
import json
import subprocess
import sys
from collections import Counter

import pytest

from assessments.commands.screen import main
from tests.paths import EXAMPLES, ROOT, SAMPLES, needs_samples

CITY = [EXAMPLES / "buildings.csv", "--hazard", EXAMPLES / "hazard.csv", "--hazard-crs", "EPSG:6672"]
SHORE = ["--shore", EXAMPLES / "coast.geojson"]
NAGOYA = (
    "名称,用途,構造,階数,高さ,奥行,浸水深,流速,海岸・河川からの距離,避難階\n"
    "団地,住宅,RC,6,17.7,13,2.5,2.0,300,2階\n"
)


@pytest.fixture
def run(capsys):
    def screened(*arguments, status=0):
        assert main([str(each) for each in arguments]) == status
        out, err = capsys.readouterr()
        return [json.loads(line) for line in out.splitlines()], err

    return screened


@pytest.fixture
def nagoya(tmp_path):
    path = tmp_path / "list.csv"
    path.write_text(NAGOYA, encoding="cp932")
    return path


def test_the_examples_give_a_line_a_building_in_order(run):
    lines, err = run(*CITY, *SHORE, "--shielded")
    assert [(line["row"], line["id"]) for line in lines] == [(row + 1, f"S0{row}") for row in range(1, 9)]
    assert {line["tsunami"] for line in lines} == {
        *("pass", "needs_secondary", "incomplete", "out_of_scope", "not_inundated")
    }
    assert (lines[0]["depth_coefficient"], lines[2]["depth_coefficient"]) == (1.5, 2.0)
    assert "Buildings screened: 8." in err


def test_slices_give_the_lines_and_totals_of_the_whole_list(run, monkeypatch):
    whole = run(*CITY, *SHORE)
    monkeypatch.setattr("assessments.commands.screen_files._BUILDINGS_A_SLICE", 3)
    assert run(*CITY, *SHORE) == whole


@pytest.mark.parametrize(
    ("flags", "coefficient"), [([], 3.0), (["--shielded"], 2.0), (["--rule", "nagoya"], 1.5)]
)
def test_the_rule_is_a_flag(run, nagoya, flags, coefficient):
    assert run(nagoya, *flags)[0][0]["depth_coefficient"] == coefficient


def test_the_zone_factor_and_the_margin_are_flags(run, nagoya):
    [line], _ = run(nagoya, "--rule", "nagoya", "--zone-factor", "0.9", "--refuge-margin", "0.2")
    assert line["ratios"]["collapse"] == pytest.approx(0.9 * 130 / 19.6, abs=1e-4)
    assert line["refuge"] == "pass"


def test_out_writes_japanese_headings_and_prints_no_lines(run, nagoya, tmp_path):
    assert run(nagoya, "--rule", "nagoya", "--out", tmp_path / "結果.CSV")[0] == []
    with (tmp_path / "結果.CSV").open(encoding="utf-8-sig") as file:
        [row] = csv.DictReader(file)
    assert (row["名称"], row["津波の判定"], row["必要な奥行(m)"]) == ("団地", "適合", "6.26")
    assert {path.name for path in tmp_path.iterdir()} == {"list.csv", "結果.CSV"}


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "geojson", "gpkg"])
def test_its_own_output_screens_to_the_same_result(run, tmp_path, suffix):
    def without_rows(lines):
        return [line | {"row": 0} for line in lines]

    out = tmp_path / f"result.{suffix}"
    run(*CITY, "--out", out)
    assert without_rows(run(out, *CITY[1:])[0]) == without_rows(run(*CITY)[0])


@pytest.mark.parametrize(
    ("name", "cause"),
    [("result.pdf", "must end in"), ("no/result.csv", "folder"), ("list.csv", "input files")],
)
def test_a_bad_destination_is_refused_before_anything_is_lost(run, nagoya, tmp_path, name, cause):
    lines, err = run(nagoya, "--out", tmp_path / name, status=2)
    assert (lines, nagoya.read_text("cp932")) == ([], NAGOYA)
    assert cause in err


def test_a_destination_that_cannot_be_written_is_named(run, nagoya, tmp_path):
    (tmp_path / "result.csv").mkdir()
    assert (
        "result.csv: The file cannot be written" in run(nagoya, "--out", tmp_path / "result.csv", status=2)[1]
    )


def test_a_missing_or_broken_file_exits_2_and_is_named(run, nagoya, tmp_path):
    assert "absent.csv" in run(tmp_path / "absent.csv", status=2)[1]
    (tmp_path / "map.tif").write_bytes(b"II*\0broken")
    assert "map.tif" in run(nagoya, "--hazard", tmp_path / "map.tif", status=2)[1]


@pytest.mark.parametrize("flag", [["--zone-factor", "nan"], ["--search-radius", "-1"], ["--rule", "osaka"]])
def test_an_impossible_option_exits_2(nagoya, flag):
    with pytest.raises(SystemExit, match="2"):
        main([str(nagoya), *flag])


def test_it_runs_without_django():
    code = "import sys, config.cli; assert config.cli.main() == 0; assert 'django' not in sys.modules"
    done = subprocess.run(
        [sys.executable, "-c", code, "screen", *CITY], cwd=ROOT, capture_output=True, check=True
    )
    assert len(done.stdout.splitlines()) == 8


@needs_samples
def test_a_real_list_without_short_sides_gets_required_ones(run):
    lines, _ = run(SAMPLES / "buildings" / "kochi_evacbldg_excerpt.csv")
    lacking_only_that = [line for line in lines if line["missing"] == ["short_side_m"]]
    assert len(lines) == 67
    assert lacking_only_that
    assert all(line["required_short_side_m"] > 0 for line in lacking_only_that)
    assert "pass" not in {line["tsunami"] for line in lines}


@needs_samples
def test_real_sites_on_a_real_map(run):
    hazard = SAMPLES / "hazard" / "A40-16_06_yamagata_simplified.geojson"
    lines, _ = run(SAMPLES / "buildings" / "gsi_062049_sakata.geojson", "--hazard", hazard)
    assert Counter(line["depth_m"] for line in lines) == {None: 244, 5.0: 1, 1.0: 6, 0.3: 1}


@needs_samples
def test_a_real_shelter_list_keeps_its_tsunami_rows_and_counts_the_rest(run):
    lines, err = run(SAMPLES / "buildings" / "gsi_231002_nagoya.geojson")
    assert len(lines) == 980
    assert "749" in err


def test_a_question_about_the_list_names_its_flag(run, tmp_path):
    path = tmp_path / "plane.csv"
    path.write_text("名称,X,Y\n甲,-110000,-30000\n")
    assert "(--crs EPSG:N)" in run(path, status=2)[1]
    assert "(--axis-order " in run(path, "--crs", "EPSG:6675", status=2)[1]
