"""Fixtures for every test. A private PostGIS starts when first needed, unless DATABASE_URL is set."""

import gc
import os
import tempfile
from pathlib import Path

import pytest
from django.conf import settings as django_settings
from django.contrib.gis.db.backends.postgis.operations import PostGISOperations
from django.db import connections

from config.launcher.postgres import NAME, Cluster
from core.jobs.runner import run_oldest
from core.models import Job

pytest_plugins = ["tests.access.fixtures", "tests.serving"]

THROWAWAY = {"fsync": "off", "synchronous_commit": "off", "full_page_writes": "off", "autovacuum": "off"}
SERVERS = {"django_db_setup", "db", "transactional_db", "postgres_cluster", "new_demo", "empty_server"}
# These start whole installations. They run first, so that no process is left with a long file at the end.
SLOW_FOLDERS = ("browser", "config", "faults")


def pytest_configure():
    gc.set_threshold(50_000)  # Python's default spends a fifth of a run looking for cycles


def pytest_collection_finish():
    gc.freeze()


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(items):
    """Marks what `bin/test --quick` leaves out."""

    def is_in_slow_folder(item):
        return item.path.parent.name in SLOW_FOLDERS

    for item in items:
        needs_server = SERVERS.intersection(item.fixturenames) or item.get_closest_marker("django_db")
        if needs_server or is_in_slow_folder(item):
            item.add_marker("slow")
    result = yield
    items.sort(key=lambda item: (not is_in_slow_folder(item), item.path))
    return result


@pytest.fixture(scope="session")
def postgres_cluster():
    """Each test process has its own, whose database is already migrated."""
    from tests.serving import migrated

    with tempfile.TemporaryDirectory(prefix="takadai-test-", dir="/tmp") as name:
        directory = Path(name)
        directory.chmod(0o711)
        cluster = Cluster(migrated(directory / "data") / "postgres", directory / "socket")
        cluster.start(THROWAWAY, outlive_us=False)
        yield cluster
        cluster.stop()


@pytest.fixture(scope="session")
def django_db_modify_db_settings(request, django_db_modify_db_settings_parallel_suffix):
    database = connections.settings["default"]
    database["CONN_MAX_AGE"] = 0
    if not os.environ.get("DATABASE_URL"):
        database.update(
            HOST=str(request.getfixturevalue("postgres_cluster").socket_dir), USER=NAME, PORT=5432
        )
        database["TEST"]["NAME"] = NAME


@pytest.fixture(scope="session")
def django_db_keepdb(django_db_keepdb):
    return django_db_keepdb or not os.environ.get("DATABASE_URL")


@pytest.fixture(scope="session", autouse=True)
def _flush_past_history_triggers():
    """History tables refuse TRUNCATE, which is how Django empties them after a transactional test."""
    flush = PostGISOperations.execute_sql_flush

    def flush_as_replica(self, statements):
        flush(self, ["SET LOCAL session_replication_role = replica", *statements])

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(PostGISOperations, "execute_sql_flush", flush_as_replica)
        yield


@pytest.fixture(scope="session", autouse=True)
def _keep_away_from_real_data(tmp_path_factory):
    django_settings.DATA_DIR = tmp_path_factory.mktemp("data")
    django_settings.REDIS_URL = ""
    django_settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]  # for speed


@pytest.fixture
def run_jobs(db):
    """Call it to run every queued job here and now, those they queue included. A handler's bug is raised."""

    def throw(error):
        raise error

    def drain():
        jobs = list(iter(lambda: run_oldest(Job.objects.all(), on_bug=throw), None))
        for job in jobs:
            job.refresh_from_db()
        return jobs

    return drain
