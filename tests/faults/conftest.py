from contextlib import closing, contextmanager

import psycopg
import pytest

from tests.served_city import City
from tests.serving import eventually


@pytest.fixture(scope="module")
def city(empty_server):
    return City(empty_server).load()


@pytest.fixture
def stalled_at(city):
    """`with stalled_at(table, start)`: start work, and hold it half done at its write to this table."""

    @contextmanager
    def stall(table, start):
        waiting = "SELECT 1 FROM pg_locks WHERE NOT granted AND relation = %s::regclass"
        with closing(psycopg.connect(city.served.database_url)) as holder:
            holder.execute(f"LOCK TABLE {table} IN SHARE MODE")
            started = start()
            eventually(lambda: city.served.sql(waiting, table))
            yield started

    return stall
