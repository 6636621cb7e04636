from contextlib import closing, contextmanager

import lxml.html
import psycopg
import pytest

from tests.served_city import City
from tests.serving import eventually


@pytest.fixture(scope="module")
def city(empty_server):
    return City(empty_server).load()


def print_admin_session():
    """Runs inside the installation."""
    from django.test import Client

    from core.accounts.sessions import VERIFIED
    from core.models import User

    client = Client()
    client.force_login(User.objects.get(username="admin"))
    session = client.session
    session[VERIFIED] = True
    session.save()
    print(session.session_key)


@pytest.fixture(scope="module")
def open_page(city):
    """Fetches a page as an administrator."""
    city.served.add_users("admin")
    key = city.served.python(f"from {__name__} import print_admin_session; print_admin_session()")

    def fetch(path):
        status, page = city.served.request(path, headers={"Cookie": f"sessionid={key}"})
        assert status == 200
        return lxml.html.fromstring(page.decode())

    return fetch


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
