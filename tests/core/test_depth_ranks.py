import math

import numpy as np
import pytest

from core.errors import InputError
from core.i18n import in_language
from core.japanese.ranks import RANK_LEGENDS, legend_text, looks_like_ranks, parse_rank_legend


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ([1, 2, 6], True),
        (np.array([0, 3, 4, np.nan, -9999]), True),
        ([1, 2, 2.5], False),
        ([3, 3], False),
        ([1, 250], False),
        ([], False),
    ],
)
def test_small_whole_numbers_look_like_ranks(values, expected):
    assert looks_like_ranks(values) is expected


@pytest.mark.parametrize(
    "text",
    [
        "1=0.3m未満;2=0.3-1;3=1m以上",
        "１＝０．３ｍ未満；２＝０．３ｍ以上１ｍ未満；３＝１ｍ以上；",
        "ランク1: ~30cm\r\nランク2: 0.3〜1.0m\r\nランク3: 1m+",
        "3\t1m以上\n2\t0.3m以上 ～ 1m未満\n1\t0.3m未満",
    ],
)
def test_a_legend_is_read_as_people_write_it(text):
    assert parse_rank_legend(text) == {1: (0, 0.3), 2: (0.3, 1), 3: (1, math.inf)}


def test_the_national_legend_is_that_of_plateau():
    classes = [(0, 0.5), (0.5, 3), (3, 5), (5, 10), (10, 20), (20, math.inf)]
    assert parse_rank_legend("national-6") == dict(enumerate(classes, start=1))


@pytest.mark.parametrize("name", RANK_LEGENDS)
def test_a_written_legend_reads_back(name):
    legend = {0: (0, 0), **parse_rank_legend(name)}
    assert parse_rank_legend(legend_text(legend)) == legend


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "cannot be read"),
        ("national", "national-6"),
        ("1=深い", "1=深い"),
        ("1=0-1;1=1-2", "twice"),
        ("1=0.3;2=1", "needs a range"),
        ("1=0-3;2=1-2", "overlap"),
        ("1=0-1;2=1-5;3=2-3", "overlap"),
    ],
)
def test_a_bad_legend_is_refused_with_the_cause(text, cause):
    with in_language("en"), pytest.raises(InputError, match=cause):
        parse_rank_legend(text)
