"""Runs a real `takadai serve`, with its own database, broker and workers, for tests from outside."""

import json
import os
import re
import signal
import subprocess
import sys
import urllib.error
import urllib.request
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path

import psycopg
import pytest

from config.environment import SOURCE_DIR
from config.launcher.installation import Installation
from config.launcher.system import signal_when_orphaned, wait_until
from tests.prepared import copy_of, migrated_copy

PATIENCE_SECONDS = 300  # a bound for a loaded machine, not a measure of speed
TAKADAI = (sys.executable, str(SOURCE_DIR / "manage.py"))


def clean_environment(**extra):
    outside = ("DATABASE_URL", "REDIS_URL", "DJANGO_", "TAKADAI_", "PYTHONPATH")
    kept = {name: value for name, value in os.environ.items() if not name.startswith(outside)}
    return kept | {"PYTHONUNBUFFERED": "1"} | extra


def eventually(condition):
    assert wait_until(condition, PATIENCE_SECONDS), "the condition never came true"


class Served:
    """An installation in `data_dir`. Its commands work whether or not it is being served."""

    def __init__(self, data_dir, command=TAKADAI, **environment):
        self.data_dir = Path(data_dir)
        self.command = command
        self.environment = clean_environment(TAKADAI_DATA_DIR=str(data_dir), **environment)
        self.log = self.data_dir.with_suffix(".log")
        self.process = None
        self.url = ""

    @contextmanager
    def running(self, *arguments):
        try:
            yield self.start(*arguments)
        finally:
            self.stop()

    def start(self, *arguments):
        with self.log.open("w") as log:
            self.process = self.spawn("serve", "--port", "0", *arguments, log=log)
        eventually(lambda: "is running at" in self.output or self.process.poll() is not None)
        assert self.process.poll() is None, self.output
        self.url = re.search(r"is running at (\S+)/ ", self.output)[1]
        return self

    def spawn(self, *arguments, log):
        return subprocess.Popen(
            [*self.command, *arguments],
            env=self.environment,
            cwd=self.data_dir.parent,
            stdout=log,
            stderr=log,
            preexec_fn=signal_when_orphaned(signal.SIGTERM),
        )

    def stop(self):
        if self.process:
            self.process.terminate()
            self.process.wait(PATIENCE_SECONDS)

    @property
    def output(self):
        return self.log.read_text()

    @property
    def pids(self):
        """By name: serve, web, quick, bulk, scheduler and valkey."""
        return json.loads((self.data_dir / "processes.json").read_text())

    @cached_property
    def password(self):
        """That of the demo's accounts."""
        return re.search(r"(?im)^.*password\W+(\S+)\s*$", self.output)[1]

    def run(self, *arguments, stdin=None):
        command = [*self.command, *map(str, arguments)]
        options = {"env": self.environment, "cwd": self.data_dir.parent, "timeout": PATIENCE_SECONDS}
        return subprocess.run(command, input=stdin, capture_output=True, text=True, **options)

    def manage(self, *arguments, stdin=None):
        """The output of a command that must succeed."""
        finished = self.run(*arguments, stdin=stdin)
        assert finished.returncode == 0, finished.stdout + finished.stderr
        return finished.stdout.strip()

    def python(self, code):
        """Run code inside the installation, and return what it prints."""
        return self.manage("shell", "--no-imports", "-c", code)

    def add_users(self, *roles):
        """One account for each role, named after it, with the tests' usual password."""
        self.python(f"from {__name__} import create_users; create_users({roles!r})")

    def token(self, username):
        return self.manage("issue_token", username)

    @property
    def database_url(self):
        return self.environment.get("DATABASE_URL") or Installation(self.data_dir).cluster.url()

    def sql(self, query, *params):
        with psycopg.connect(self.database_url, autocommit=True) as connection:
            cursor = connection.execute(query, params or None)
            return cursor.fetchall() if cursor.description else []

    def wait_for_jobs(self):
        eventually(lambda: not self.sql("SELECT 1 FROM core_job WHERE finished_at IS NULL"))

    def request(self, path, token=None, data=None, headers=None, method=None):
        """The status and the body, parsed if it is JSON. A dict is sent as JSON."""
        headers = {"Accept-Language": "en", **(headers or {})}
        if token:
            headers["Authorization"] = f"Bearer {token}"
        if isinstance(data, dict):
            data, headers["Content-Type"] = json.dumps(data).encode(), "application/json"
        request = urllib.request.Request(self.url + path, data, headers, method=method)
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            response = direct.open(request, timeout=PATIENCE_SECONDS)
        except urllib.error.HTTPError as error:
            response = error
        with response:
            body = response.read()
        return response.status, json.loads(body) if "json" in response.headers.get_content_type() else body


def create_users(roles):
    from core.history import acting
    from core.models import Firm, User
    from tests.access.fixtures import PASSWORD

    with acting(None):
        for role in roles:
            firm = Firm.objects.create(name="Example Structural Design") if role == "consultant" else None
            user = User(username=role, role=role, firm=firm)
            user.set_password(PASSWORD)
            user.save()


def migrated(data_dir):
    """Makes `data_dir` an installation with no data and no account."""
    return migrated_copy(lambda directory: Served(directory).manage("migrate"), data_dir)


@pytest.fixture(scope="session")
def new_demo(tmp_path_factory, worker_id):
    """Call it for the demo city in a directory of its own. The first caller of a run loads it."""
    base = tmp_path_factory.getbasetemp()
    original = (base if worker_id == "master" else base.parent) / "loaded-demo"

    def load(directory):
        with Served(migrated(directory)).running("--demo") as served:
            served.wait_for_jobs()

    return lambda: Served(copy_of(original, load, tmp_path_factory.mktemp("demo") / "data"))


@pytest.fixture(scope="session")
def demo_server(new_demo):
    """The demo city, shared by a test process: change only buildings that no other test relies on."""
    with new_demo().running("--demo") as served:
        yield served


@pytest.fixture(scope="module")
def empty_server(tmp_path_factory):
    """An installation with no data and no account, shared by one module's tests."""
    with Served(migrated(tmp_path_factory.mktemp("empty") / "data")).running() as served:
        yield served
