import datetime

import pytest
import shapely

from buildings.fields import FIELDS
from buildings.models import Building
from frontend.forms.building import GROUPS
from tests.factories import SAFE_HOUSING, make_building
from tests.frontend.pages import form_of, text_of

ADD = "/buildings/add/"


@pytest.fixture
def client(client_of, official):
    return client_of(official)


def edit_url(building):
    return f"/buildings/{building.pk}/edit/"


def test_every_fact_has_a_group():
    assert set(FIELDS) <= {name for names in GROUPS.values() for name in names.split()}


def test_japanese_spellings_are_read(client):
    typed = {
        "name": "𠮷田ビル",
        "latitude": "北緯35度6分",
        "longitude": "１３６．８５",
        "storeys": "地上５階地下１階",
        "height_m": "１７．５ｍ",
        "short_side_m": "1300cm",
        "construction_date": "昭和56年6月1日",
        "completion_year": "S58",
        "capacity": "2,054人",
        "refuge_area_m2": "300㎡",
        "shielded": "no",
    }
    assert client.post(ADD, form_of(client.get(ADD)) | typed).status_code == 302
    building = Building.objects.get()
    assert {name: value for name, value in building.facts.items() if value not in (None, "")} == {
        "name": "𠮷田ビル",
        "storeys": 5,
        "basement_storeys": 1,
        "height_m": 17.5,
        "short_side_m": 13.0,
        "construction_date": datetime.date(1981, 6, 1),
        "completion_year": 1983,
        "capacity": 2054,
        "refuge_area_m2": 300.0,
        "shielded": False,
    }
    assert building.geometry.coords == pytest.approx((136.85, 35.1))


def test_all_errors_come_at_once_and_keep_what_was_typed(client):
    typed = {
        "address": "港町1",
        "height_m": "17500",
        "storeys": "たくさん",
        "latitude": "136.8",
        "longitude": "35.1",
    }
    response = client.post(ADD, form_of(client.get(ADD)) | typed)
    summary = text_of(response, "//*[@role='alert']")
    for expected in (
        "Name: This field is required",
        "Height: Enter a value from 1 to 400 m",
        "Storeys:",
        "swapped",
    ):
        assert expected in summary
    assert typed.items() <= form_of(response).items()
    assert not Building.objects.exists()


def test_half_a_position_is_refused(client):
    response = client.post(ADD, form_of(client.get(ADD)) | {"name": "a", "latitude": "35"})
    assert "Longitude: Enter both" in text_of(response)


@pytest.mark.parametrize(
    "geometry", [shapely.Point(136.123456789, 35.1), shapely.box(136.8, 35.1, 136.8002, 35.1001)]
)
def test_saving_an_untouched_form_changes_nothing(client, geometry):
    building = make_building(
        **SAFE_HOUSING | {"geometry": geometry, "refuge_floor": "3階\n屋上", "notes": "a\nb"}
    )
    data = {
        name: text.replace("\n", "\r\n") for name, text in form_of(client.get(edit_url(building))).items()
    }
    assert client.post(edit_url(building), data).status_code == 302
    assert Building.objects.get().version == building.version


def test_a_second_tab_is_told_and_neither_loses_anything(client):
    building = make_building(**SAFE_HOUSING)
    url = edit_url(building)
    first, second = form_of(client.get(url)), form_of(client.get(url))
    client.post(url, first | {"storeys": "7", "manager": "港湾課", "structure": "src"})

    told = client.post(url, second | {"storeys": "8", "phone": "000"})
    notice = text_of(told, "//*[@role='alert']")
    assert "someone else saved" in notice
    assert "Storeys 7 8 Replaces theirs" in notice
    assert "Structure SRC You did not change it" in notice
    assert Building.objects.get().storeys == 7

    assert client.post(url, form_of(told)).status_code == 302
    saved = Building.objects.get()
    assert (saved.storeys, saved.manager, saved.structure, saved.phone) == (8, "港湾課", "src", "000")


def test_archiving_needs_a_reason_and_can_be_undone(client):
    building = make_building()
    archive, restore = (f"/buildings/{building.pk}/{action}/" for action in ("archive", "restore"))
    assert "Reason: This field is required" in text_of(client.post(archive, form_of(client.get(archive))))
    client.post(archive, form_of(client.get(archive)) | {"reason": "Demolished"})
    assert Building.objects.get().archived
    client.post(restore, form_of(client.get(restore)) | {"reason": "The wrong building"})
    assert not Building.objects.get().archived


def test_settings_from_two_tabs_are_merged(client_of, admin):
    from core.models import CitySettings

    client, url = client_of(admin), "/settings/"
    blank = form_of(client.get(url))
    assert client.post(url, blank | {"name": "汐見市", "shielded": "on"}).url == "/"
    told = client.post(url, blank | {"name": "汐見市", "zone_factor": "0.9"})
    assert "someone else saved" in text_of(told)
    client.post(url, form_of(told))
    city = CitySettings.current()
    assert (city.name, city.shielded, city.zone_factor, city.open_data) == ("汐見市", True, 0.9, False)
