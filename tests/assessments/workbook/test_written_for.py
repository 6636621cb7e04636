"""A workbook remembers the tsunami that its grounds were written for."""

from pathlib import Path

import pytest

from assessments.methods.catalogue import judge_case, parse_case
from assessments.workbook.reader import read_workbook
from assessments.workbook.writer import Prefilled
from tests.assessments.secondary.cases import REGISTERED, example
from tests.assessments.workbook.books import CITY, opened, own_cell, prefilled, saved, stored, written

DEEPER = CITY | {"depth_m": 3.7}


def document_in(tmp_path, content):
    (tmp_path / "a.xlsx").write_bytes(content)
    reading = read_workbook(tmp_path / "a.xlsx", "a.xlsx")
    assert reading.problems == []
    return reading.buildings[0].assembly.document


@pytest.mark.parametrize("method", ["secondary", "refined_primary"])
@pytest.mark.parametrize(
    ("then", "lapses"),
    [
        ({}, False),
        ({"depth_m": 9.0, "depth_coefficient": 3.0, "velocity_m_s": 9.0}, False),
        ({"depth_m": 0.4999999}, False),
        ({"depth_m": 0.49}, True),
        ({"depth_coefficient": 1.5}, True),
        ({"velocity_m_s": 2.9}, True),
        ({"velocity_m_s": None}, True),
    ],
)
def test_grounds_lapse_under_a_severer_tsunami(method, then, lapses):
    site = {"depth_m": 0.5, "depth_coefficient": 2.0, "velocity_m_s": 3.0}
    result = judge_case(parse_case(example(method) | site | {"written_for": site | then}))
    assert (result["passes"], result["missing"]) == (
        (None, ["written_for.made_again"]) if lapses else (True, [])
    )


def test_a_failure_does_not_lapse():
    assert judge_case(parse_case(example() | {"depth_m": 12.0, "written_for": CITY}))["passes"] is False


def test_a_new_download_keeps_the_old_tsunami_until_the_consultant_enters_the_new(tmp_path):
    content = written(Prefilled(7, "試験校舎", REGISTERED, DEEPER, stored(example())))
    assert document_in(tmp_path, content)["written_for"] == CITY
    book = opened(content)
    own_cell(book, "所見の前提：浸水深").value = 3.7
    assert document_in(tmp_path, saved(book))["written_for"] == DEEPER


def test_emptied_cells_fall_back_on_the_printed_site(tmp_path):
    book = opened(written(prefilled(example())))
    own_cell(book, "所見の前提：浸水深").value = own_cell(book, "所見の前提：水深係数").value = None
    assert document_in(tmp_path, saved(book))["written_for"] == CITY
    own_cell(book, "市の値：浸水深").value = "—"
    assert document_in(tmp_path, saved(book))["written_for"] == CITY | {"depth_m": 0}


def test_a_workbook_of_release_0_2_0_reads_with_the_site_that_it_printed():
    path = Path(__file__).with_name("written_by_0.2.0.xlsx")
    reading = read_workbook(path, path.name)
    assert reading.problems == []
    documents = [each.assembly.document for each in reading.buildings]
    assert [each["written_for"] for each in documents] == [CITY] * 4
    plain, isolated, steel, refined = (parse_case(each | CITY | {"velocity_m_s": 5.0}) for each in documents)
    assert (len(plain.storeys), len(plain.faces), plain.storeys[0].weight_kn) == (4, 4, 5600)
    assert isolated.isolation.bearings
    assert steel.steel_frame.members
    assert refined.method == "refined_primary"
