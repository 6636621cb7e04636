"""Today's migrations and code must open the data of every past release, whole."""

import lzma
import re
import subprocess
from pathlib import Path

import psycopg
import pytest

from config.launcher.postgres import program
from tests.serving import Served

RELEASES = sorted((Path(__file__).parent / "releases").glob("*.sql.xz"))
KEPT_BY_DJANGO = ("django_", "auth_", "spatial_ref_sys")


def open_everything():
    """Runs inside the migrated installation."""
    from django.apps import apps
    from django.conf import settings
    from django.test import Client
    from django.urls import reverse

    from assessments.models import Assessment, Submission
    from core.models import Job, User
    from designations.models import Designation
    from hazard.models import Scenario

    for app in settings.PROJECT_APPS:
        for model in apps.get_app_config(app).get_models():
            assert all(str(row) for row in model._default_manager.all())
    each_verdict = Assessment.objects.distinct("method", "tsunami", "seismic", "refuge")
    pages = [(name, []) for name in ("home", "building-list", "history", "api-building-list")]
    pages += [("building-detail", [assessment.building_id]) for assessment in each_verdict]
    pages += [("assessment-report", [assessment.pk]) for assessment in Assessment.objects.distinct("method")]
    pages += [("submission-detail", [submission.pk]) for submission in Submission.objects.all()]
    pages += [
        ("designation-detail", [designation.pk]) for designation in Designation.objects.distinct("state")
    ]
    pages += [("scenario-picture", [scenario.pk]) for scenario in Scenario.objects.all()]
    pages += [("job-detail", [job.pk]) for job in Job.objects.filter(parent=None).distinct("kind")]
    client = Client(headers={"Host": "localhost"})
    client.force_login(User.objects.get(username="official"))
    for name, arguments in pages:
        assert client.get(reverse(name, args=arguments)).status_code == 200, (name, arguments)
    print(len(pages))


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_a_past_releases_data_is_migrated_whole_and_opens(release, postgres_cluster, tmp_path):
    name, dump = re.sub(r"\W", "_", f"release_{release.name}"), lzma.decompress(release.read_bytes())
    with psycopg.connect(postgres_cluster.url(), autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
    url = postgres_cluster.url(name)
    load = [program("psql"), "--quiet", "--no-psqlrc", "--set=ON_ERROR_STOP=1", url]
    subprocess.run(load, input=dump, check=True, stdout=subprocess.DEVNULL)

    served = Served(tmp_path / "data", DATABASE_URL=url)
    served.manage("migrate")
    blocks = re.findall(r"(?ms)^COPY public\.(\w+) [^\n]*\n(.*?)^\\\.$", dump.decode())
    dumped = {table: rows.count("\n") for table, rows in blocks if not table.startswith(KEPT_BY_DJANGO)}
    assert dumped["buildings_building"] > 500
    assert {table: served.sql(f"SELECT count(*) FROM {table}")[0][0] for table in dumped} == dumped
    assert int(served.python(f"from {__name__} import open_everything; open_everything()")) > 20
