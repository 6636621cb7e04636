import pytest
from django.core.exceptions import EmptyResultSet
from django.db import connection
from django.db.models import Value

from assessments.services.judging import judge_buildings
from buildings.models import Building
from core.db.statements import RowsById, sql_of
from register.api.rows import rows_for
from tests.factories import make_building

pytestmark = pytest.mark.django_db


def test_a_statement_runs_inside_another_and_its_values_stay_text():
    name = "100%s' OR ''='"
    make_building(name="other")
    odd = make_building(name=name)
    sql, values = sql_of(Building.objects.filter(name=name).values("pk"))
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT ARRAY({sql})", values)
        assert cursor.fetchone() == ([odd.pk],)


def test_a_statement_is_not_run_and_leaves_the_transaction_usable():
    make_building()
    sql_of(Building.objects.extra(where=["1 / 0 = 1"]))
    assert Building.objects.count() == 1
    with pytest.raises(EmptyResultSet):
        sql_of(Building.objects.none())


def test_a_look_up_made_while_writing_the_statement_is_not_taken_for_it():
    class AfterALookUp(Value):
        def as_sql(self, compiler, connection):
            with connection.cursor() as cursor:
                cursor.execute("SELECT 41 + 1")
                return "%s", [cursor.fetchone()[0]]

    sql, values = sql_of(Building.objects.filter(storeys=AfterALookUp(0)))
    assert ("storeys" in sql, list(values)) == (True, [42])


def test_rows_by_id_are_those_that_django_reads_in_value_and_type(official):
    judged = make_building(name="東館")
    rows = rows_for(official)
    rows_by_id = RowsById(lambda: rows, rows.first())
    assert rows_by_id([judged.pk])[0]["stale"] is True
    judge_buildings([judged.pk])
    unjudged = make_building(name="西館")
    expected = [rows.get(pk=unjudged.pk), rows.get(pk=judged.pk)]
    assert [row["stale"] for row in expected] == [True, False]
    assert repr(rows_by_id([unjudged.pk, judged.pk])) == repr(expected)
    assert rows_by_id([]) == []
    assert Building.objects.get(pk=judged.pk).sources == judged.sources  # other cursors read JSON as before
