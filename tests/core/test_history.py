import threading

import pytest
from django.db import IntegrityError, connection, transaction

from buildings.models import Building
from core.history import acting, record
from core.i18n import Message
from core.models import Event
from tests.factories import make_building

pytestmark = pytest.mark.django_db


def run_sql(sql):
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        cursor.execute(sql)


@pytest.mark.parametrize(
    "table", ["core_event", "assessments_assessment", "assessments_estimateconfirmation"]
)
@pytest.mark.parametrize("sql", ["UPDATE {} SET id = id", "DELETE FROM {}", "TRUNCATE {} CASCADE"])
def test_the_database_refuses_to_alter_a_permanent_record(table, sql):
    make_building()
    with pytest.raises(IntegrityError, match="permanent record"):
        run_sql(sql.format(table))


@pytest.mark.parametrize("sql", ["DELETE FROM buildings_building", "TRUNCATE buildings_building CASCADE"])
def test_the_database_refuses_to_delete_a_building(sql):
    make_building()
    with pytest.raises(IntegrityError, match="permanent record"):
        run_sql(sql)


def test_a_change_in_raw_sql_is_logged_and_moves_the_version():
    building = make_building(storeys=3)
    run_sql("UPDATE buildings_building SET storeys = 4")
    event = Event.objects.latest("id")
    assert (event.kind, event.building_id) == ("building.changed", building.pk)
    assert (event.before, event.after, event.actor) == ({"storeys": 3}, {"storeys": 4}, None)
    assert Building.objects.get().version == 2


def test_a_nested_author_inherits_the_job_and_gives_way_again(official, admin):
    with acting(official, "survey", job=7):
        with acting(admin):
            record("import.committed", Message("no load"))
        Building.objects.create(name="after")
    logged = Event.objects.filter(job_id=7).order_by("id").values_list("actor", "reason")
    assert list(logged) == [(admin.pk, "survey"), (official.pk, "survey")]


@pytest.mark.django_db(transaction=True)
def test_two_users_at_once_each_author_their_own_change(official, admin):
    both_inside = threading.Barrier(2, timeout=30)

    def add(user):
        with acting(user):
            both_inside.wait()
            Building.objects.create(name=user.username)
            both_inside.wait()
        Building.objects.create(name=f"after {user.username}")
        connection.close()

    threads = [threading.Thread(target=add, args=(user,)) for user in (official, admin)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    authors = {event.after["name"]: event.actor for event in Event.objects.filter(kind="building.added")}
    assert authors == {"official": official, "admin": admin, "after official": None, "after admin": None}
