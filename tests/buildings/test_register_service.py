import datetime
import math
import threading

import pytest
import shapely
from django.db import IntegrityError, connection, transaction

from buildings.models import Building
from buildings.services import register
from buildings.services.bulk import read_rows
from core.errors import ForbiddenError, InputError, StaleError
from core.models import Event, Job
from tests.factories import SAFE_HOUSING, make_building

pytestmark = pytest.mark.django_db


def test_a_new_building_reads_back_as_it_was_entered(official):
    outline = shapely.box(136.85, 35.09, 136.8503, 35.0901)
    values = SAFE_HOUSING | {"name": "𠮷田\t\\N'; --", "geometry": outline}
    building = register.create_building(official, values, "survey")
    (row,) = read_rows(Building.objects.all())
    assert {name: row[name] for name in values} == values
    assert row["sources"] == dict.fromkeys(values, "entered")
    assert (building.longitude, building.latitude) == pytest.approx((136.85015, 35.09005))
    assert Job.objects.get().params == {"building_ids": [building.pk]}


def test_an_edit_logs_only_what_differs_and_keeps_the_other_sources(official):
    building = make_building(storeys=3, height_m=9.0, sources={"storeys": "list", "height_m": "plateau"})
    changed = register.update_building(official, building.pk, 1, {"storeys": 4, "height_m": 9.0}, "drawings")
    assert changed.sources == {"storeys": "entered", "height_m": "plateau"}
    event = Event.objects.latest("id")
    assert (event.before["storeys"], event.after["storeys"]) == (3, 4)
    assert "height_m" not in event.after
    assert (event.actor, event.reason) == (official, "drawings")


def test_saving_unchanged_values_writes_nothing(official):
    building = make_building(**SAFE_HOUSING)
    events = Event.objects.count()
    assert register.update_building(official, building.pk, 1, SAFE_HOUSING).version == 1
    assert (Event.objects.count(), Job.objects.count()) == (events, 0)


def test_an_entered_depth_replaces_the_class_and_the_unreadable_text(official):
    building = make_building(depth_lower_m=4.0, unread={"depth_m": "要確認"})
    changed = register.update_building(official, building.pk, 1, {"depth_m": 6.0})
    assert (changed.depth_m, changed.depth_lower_m, changed.unread) == (6.0, None, {})


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("name", " "),
        ("storeys", 0),
        ("storeys", 2.5),
        ("depth_m", math.nan),
        ("depth_m", -1),
        ("short_side_m", 13_000),
        ("structure", "straw"),
        ("construction_date", datetime.date(2990, 1, 1)),
        ("geometry", shapely.Point(35.09, 136.85)),
        ("geometry", shapely.LineString([(136, 35), (136.001, 35)])),
        ("geometry", shapely.Polygon([(136, 35), (136.001, 35.001), (136.001, 35), (136, 35.001)])),
    ],
)
def test_an_impossible_value_is_refused_by_its_field(official, name, value):
    with pytest.raises(InputError) as refusal:
        register.create_building(official, SAFE_HOUSING | {name: value})
    assert [problem.field for problem in refusal.value.problems] == [name]
    assert not Building.objects.exists()


@pytest.mark.parametrize("values", [{"depth_m": math.nan}, {"storeys": 0}, {"structure": "straw"}])
def test_the_database_refuses_it_too(values):
    with pytest.raises(IntegrityError), transaction.atomic():
        make_building(**values)


def test_an_override_and_an_archive_need_a_reason(official):
    building = make_building()
    with pytest.raises(InputError, match="reason"):
        register.set_override(official, building.pk, 1, "depth_m", 1.0, " ")
    with pytest.raises(InputError, match="reason"):
        register.set_archived(official, building.pk, 1, True, "")


def test_a_viewer_cannot_edit(viewer):
    with pytest.raises(ForbiddenError):
        register.update_building(viewer, make_building().pk, 1, {"storeys": 3})


@pytest.mark.django_db(transaction=True)
def test_of_two_simultaneous_editors_one_is_told(official):
    building = make_building()
    start, outcomes = threading.Barrier(2, timeout=30), {}

    def edit(storeys):
        start.wait()
        try:
            outcomes[storeys] = register.update_building(
                official, building.pk, 1, {"storeys": storeys}
            ).version
        except StaleError:
            outcomes[storeys] = "told"
        connection.close()

    threads = [threading.Thread(target=edit, args=(storeys,)) for storeys in (4, 5)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    winner = Building.objects.get().storeys
    assert outcomes == {winner: 2, 9 - winner: "told"}


@pytest.mark.parametrize("geometry", [None, shapely.box(136.85, 35.09, 136.8503 + 1e-13, 35.0901)])
def test_the_event_of_an_added_building_holds_its_whole_row(official, geometry):
    building = make_building(official, **SAFE_HOUSING | {"geometry": geometry, "unread": {"use": "?"}})
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT after = jsonb_strip_nulls(to_jsonb(stored))"
            " - '{id,version,updated_at,longitude,latitude,search_text}'::text[], actor_id, subject_id"
            " FROM core_event, buildings_building AS stored WHERE core_event.kind = 'building.added'"
        )
        assert cursor.fetchall() == [(True, official.pk, building.pk)]
