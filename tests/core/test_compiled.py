from concurrent.futures import ThreadPoolExecutor

import pytest
from core.compiled import Compiled, slot

from buildings.models import Building
from tests.designations.test_races import on_own_connection
from tests.factories import make_building

named = Compiled(lambda: Building.objects.filter(name=slot("name"), archived=False).order_by("pk"))


@pytest.mark.django_db
def test_each_call_reads_afresh_with_its_own_values():
    east = make_building(name="東館")
    assert (named(name="東館"), named(name="西館"), named.first(name="西館")) == ([east], [], None)
    west, second_east = make_building(name="西館"), make_building(name="東館")
    make_building(name="東館", archived=True)
    assert (named(name="東館"), named.first(name="西館")) == ([east, second_east], west)


@pytest.mark.django_db
def test_a_value_stays_text():
    name = "100%s' OR ''='"
    make_building(name="other")
    odd = make_building(name=name)
    assert named(name=name) == [odd]


@pytest.mark.django_db(transaction=True)
def test_threads_do_not_get_each_others_rows():
    names = [f"第{number}棟" for number in range(4)]
    for name in names:
        make_building(name=name)

    def seen_for(name):
        return on_own_connection(lambda: {row.name for _ in range(50) for row in named(name=name)})

    with ThreadPoolExecutor(len(names)) as pool:
        assert list(pool.map(seen_for, names)) == [{name} for name in names]
