from concurrent.futures import ThreadPoolExecutor
from itertools import count
from threading import Barrier

import pytest

from register.queries.cache import FigureCache


def test_a_figure_lasts_until_the_stamp_moves_or_newer_ones_push_it_out():
    remembered, compute = FigureCache(most=2), count().__next__
    asked = [("a", "1"), ("a", "1"), ("a", "2"), ("b", "2"), ("a", "2"), ("c", "2"), ("a", "2"), ("b", "2")]
    assert [remembered(name, compute, stamp) for name, stamp in asked] == [0, 0, 1, 2, 1, 3, 1, 4]


def test_a_failure_keeps_nothing_under_the_new_stamp():
    remembered = FigureCache(most=2)
    remembered("a", lambda: "old", "1")
    with pytest.raises(ZeroDivisionError):
        remembered("a", lambda: 1 / 0, "2")
    assert remembered("a", lambda: "new", "2") == "new"


def test_threads_share_one_computation():
    remembered, compute, together = FigureCache(most=2), count().__next__, Barrier(8)

    def ask(_):
        together.wait(60)
        return remembered("a", compute, "1")

    with ThreadPoolExecutor(8) as pool:
        assert set(pool.map(ask, range(8))) == {0}
