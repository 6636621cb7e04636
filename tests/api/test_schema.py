"""Schemathesis over every operation: no server error, and no answer that departs from the OpenAPI schema.

Each request is rolled back, so every one meets the same town.
"""

import itertools
import os
import re

import hypothesis
import pytest
import schemathesis
from django.core import signals
from django.core.management import call_command
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections, connection, transaction
from django.urls import resolve
from drf_spectacular.drainage import GENERATOR_STATS
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from core.access import can
from core.accounts import bearer
from core.api.base import PUBLIC
from core.models import Job, Role
from tests.api import town

EXAMPLES = int(os.environ.get("TAKADAI_TEST_EXAMPLES", "8"))
SEED = int(os.environ.get("TAKADAI_TEST_SEED", "1"))
ROOT = "/api/v1/"
ROLES = (Role.OFFICIAL, Role.APPROVER, Role.CONSULTANT, Role.ADMIN)
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_headers_conformance,
    checks.response_schema_conformance,
]
AWKWARD = (None, True, 0, -1, 1e-300, 1e300, 10**30, "", "NaN", "\0", "あ" * 6000, [], [[]], {})
JSON, MULTIPART = "application/json", "multipart/form-data"


class Caller:
    def __init__(self, users, run_jobs):
        self.inputs = town.build(users, run_jobs)
        self.run_jobs = run_jobs
        self.queued = list(Job.objects.filter(finished_at=None).values_list("pk", flat=True))
        self.headers = {
            user: {"Authorization": f"Bearer {bearer.mint(user, 'test', bearer.default_scopes(user), 1)[1]}"}
            for user in users.values()
        }
        anyone = self.headers[users[Role.OFFICIAL]]
        self.schema = schemathesis.openapi.from_wsgi(
            f"{ROOT}schema/?format=json", get_wsgi_application(), headers=anyone
        )

    def headers_for(self, operation):
        """Those of the first role that may use it."""
        view = resolve(re.sub(r"{\w+}", "1", operation.path)).func.cls
        needed = view.required[operation.method.upper()]
        any_of = needed if isinstance(needed, tuple) else (needed,)
        return next(h for user, h in self.headers.items() if needed == PUBLIC or can(user, *any_of))

    def send(self, case):
        """Checks the answer, and then whatever a commit and the workers would meet."""
        with transaction.atomic():
            response = case.call_and_validate(headers=self.headers_for(case.operation), checks=CHECKS)
            if case.method != "GET" and response.status_code < 300:
                connection.check_constraints()
                with connection.cursor() as cursor:
                    cursor.execute("SET CONSTRAINTS ALL DEFERRED")
                Job.objects.filter(pk__in=self.queued).update(state=Job.State.RUNNING)
                self.run_jobs()
            transaction.set_rollback(True)
        return response

    def working_case(self, operation):
        """The plainest request that succeeds, without which only refusals would be checked."""
        given = self.inputs.get(f"{operation.method.upper()} {operation.path.removeprefix(ROOT)}", {})
        options = {"headers": {"If-Match": "*"}, "query": {} if operation.body else given}
        if operation.body:
            takes_json = any(each.media_type == JSON for each in operation.body)
            options |= {"body": given, "media_type": JSON if takes_json else MULTIPART}
        refusals = []
        for arguments in path_arguments(operation):
            case = operation.Case(path_parameters=arguments, **options)
            response = self.send(case)
            if response.status_code < 300:
                return case
            refusals.append(response.text)
        pytest.fail(f"Nothing in tests/api/town.py makes it succeed: {set(refusals)}")


def path_arguments(operation):
    choices = {}
    for parameter in operation.path_parameters:
        collection = operation.path.partition(f"/{{{parameter.name}}}")[0].rpartition("/")[2]
        choices[parameter.name] = parameter.definition["schema"].get("enum") or town.ids_of(collection)
    return [dict(zip(choices, values, strict=True)) for values in itertools.product(*choices.values())]


def formats_of(operation):
    parameter = operation.query.get("format")
    return parameter.definition["schema"]["enum"] if parameter and operation.method == "get" else []


def spoiled(value, random):
    """With one awkward value deep inside, where the schema says only that there is a document."""
    if isinstance(value, dict | list) and value and random.random() < 0.9:
        place = random.choice(list(value) if isinstance(value, dict) else range(len(value)))
        copy = value.copy()
        copy[place] = spoiled(value[place], random)
        return copy
    return random.choice(AWKWARD)


def fuzz(caller, operation, working):
    """Wholly generated requests seldom get past validation, so most keep some part of the working one."""
    generated = st.one_of(operation.as_strategy(generation_mode=mode) for mode in GenerationMode)
    real_paths = st.sampled_from(path_arguments(operation))

    @hypothesis.seed(SEED)
    @hypothesis.settings(
        max_examples=EXAMPLES,
        database=None,
        deadline=None,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(generated, real_paths, st.randoms(use_true_random=True))
    def run(case, real_path, random):
        paths = [working.path_parameters, real_path, case.path_parameters]
        case.path_parameters = random.choices(paths, weights=[6, 3, 1])[0]
        if random.random() < 0.8:
            case.headers = working.headers
        if case.query and random.random() < 0.6:
            case.query = working.query | dict([random.choice(list(case.query.items()))])
        if isinstance(case.body, dict) and case.body and random.random() < 0.6:
            case.body = working.body | dict([random.choice(list(case.body.items()))])
            case.media_type = working.media_type
        elif working.media_type == JSON and random.random() < 0.6:
            case.body, case.media_type = spoiled(working.body, random), JSON
        caller.send(case)

    run()


@pytest.fixture
def caller(make_user, run_jobs):
    # As in Django's own test client: closing the connection would end the test's transaction.
    ends = (signals.request_started, signals.request_finished)
    for signal in ends:
        signal.disconnect(close_old_connections)
    yield Caller({role: make_user(role) for role in ROLES}, run_jobs)
    for signal in ends:
        signal.connect(close_old_connections)


@pytest.mark.slow
def test_the_schema_is_valid_and_generates_without_a_warning(tmp_path):
    GENERATOR_STATS.reset()
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yaml")
    assert f"{ROOT}buildings/" in (tmp_path / "schema.yaml").read_text()


def test_every_operation_keeps_to_the_schema(caller, subtests):
    for result in caller.schema.get_all_operations():
        operation = result.ok()
        with subtests.test(operation.label):
            working = caller.working_case(operation)
            for name in formats_of(operation):
                caller.send(operation.Case(path_parameters=working.path_parameters, query={"format": name}))
            fuzz(caller, operation, working)
