import io
import re

import pytest
from django.contrib.auth import get_user_model
from django.core.management import call_command

from assessments.engine.status import Status
from assessments.models import Standing
from buildings.models import Building
from core.errors import ConflictError
from core.models import CitySettings, Event
from frontend.demo import town
from hazard.models import Scenario
from tests.factories import make_building


def load():
    call_command("load_demo", stdout=(out := io.StringIO()))
    return re.search(r"^Password: (\S+)$", out.getvalue(), re.MULTILINE)[1]


def test_the_demo_is_a_whole_city_and_loads_once(db):
    password = load()
    users = get_user_model().objects.filter(
        username__in=["admin", "official", "approver", "consultant", "viewer"]
    )
    assert [user.role == user.username and user.check_password(password) for user in users] == [True] * 5
    assert town.BUILDING_COUNT <= Building.objects.count() == Standing.objects.count()
    assert not Building.objects.exclude(unread={}).exists()
    assert {status for row in Standing.objects.values_list("tsunami", "refuge") for status in row} == set(
        Status
    )
    assert sorted(Scenario.objects.values_list("is_active", flat=True)) == [False, True, True]

    events = Event.objects.count()
    assert (load(), Event.objects.count()) == (password, events)


def test_a_real_citys_data_is_refused_and_left_alone(db):
    make_building()
    with pytest.raises(ConflictError):
        load()
    assert (get_user_model().objects.count(), CitySettings.current().is_demo) == (0, False)


def test_the_town_is_the_same_each_time(tmp_path):
    town.write_building_list(tmp_path / "first.csv")
    town.lots.cache_clear()
    town.write_building_list(tmp_path / "second.csv")
    assert (tmp_path / "first.csv").read_bytes() == (tmp_path / "second.csv").read_bytes()
