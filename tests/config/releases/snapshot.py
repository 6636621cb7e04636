"""What an installation holds, shows and does. Runs inside the release that made it, and inside today's."""

import hashlib
import io
import json
import re
from functools import cache

import lxml.html
from django.apps import apps
from django.conf import settings
from django.core import mail
from django.db import connection
from django.test import Client, override_settings
from django.urls import reverse
from pypdf import PdfReader

from assessments.engine.status import Status
from assessments.models import Assessment, Study, Submission
from core.i18n import Message, in_language
from core.jobs.runner import run_oldest
from core.models import Job, StoredFile, User

DATE_OR_CHECKSUM = re.compile(r"\d{4}[-/]\d\d[-/]\d\d|\b(?=\d*[a-f])[0-9a-f]{12,}")
# A bare whole number under 100 is left out, since it is mostly that of a page, a section or an equation.
FIGURE = re.compile(
    r"(?<![\w.,])(?:(?<![\w)] )[-−])?"
    r"(?:\d[\d,]*\.\d+|\d{1,3}(?:,\d{3})+|\d{3,}|\d+(?= ?(?:%|(?:m|mm|kN)\b)))",
    re.ASCII,
)
JAPANESE = re.compile("[\u3000-\u30ff\u4e00-\u9fff\uff00-\uffef]")
PAGES_OF_MODELS = {
    "buildings.Building": "building-detail",
    "buildings.ListImport": "building-import-detail",
    "core.Job": "job-detail",
    "designations.Comparison": "comparison-detail",
    "designations.Designation": "designation-detail",
    "hazard.Draft": "scenario-draft",
    "hazard.Scenario": "scenario-detail",
}


def print_all(earlier=None):
    """`earlier` is the path of a snapshot, whose columns are then the only ones that are summed."""
    if earlier:
        with open(earlier, encoding="utf-8") as file:
            columns = {table: found["columns"] for table, found in json.load(file)["tables"].items()}
    else:
        columns = own_columns()
    # In this order: logging in and running jobs change rows.
    taken = {
        "tables": {table: table_sum(table, names) for table, names in columns.items()},
        "files": {
            each.pk: f"{sha256(each.path.read_bytes())} {each.name}" for each in StoredFile.objects.all()
        },
        "messages": stored_messages(),
        "shown": dict(records_as_shown()),
        "pages": dict(other_pages()),
        "jobs": run_queued_jobs(),
    }
    print(json.dumps(taken, ensure_ascii=False, indent=1, sort_keys=True))


def sha256(content):
    return hashlib.sha256(content).hexdigest()


def own_models():
    configs = map(apps.get_app_config, settings.PROJECT_APPS)
    return [model for config in configs for model in config.get_models(include_auto_created=True)]


def own_columns():
    return {
        model._meta.db_table: " ".join(field.column for field in model._meta.concrete_fields)
        for model in own_models()
    }


def table_sum(table, columns):
    with connection.cursor() as cursor:
        cursor.execute(
            f"SELECT ROW({', '.join(map(connection.ops.quote_name, columns.split()))})::text FROM {table}"
        )
        rows = sorted(row for (row,) in cursor.fetchall())
    return {"columns": columns, "rows": len(rows), "sha256": sha256("\n".join(rows).encode())}


def stored_messages():
    """By its stored text: whether every message with that text reads in Japanese."""
    found = {}

    def look_into(value):
        if isinstance(value, dict) and {"text", "params"} <= value.keys():
            with in_language("en"):
                english = str(Message.from_json(value))
            with in_language("ja"):
                japanese = str(Message.from_json(value))
            is_translated = japanese != english and bool(JAPANESE.search(japanese))
            found[value["text"]] = is_translated and found.get(value["text"], True)
        if isinstance(value, dict | list):
            for part in value.values() if isinstance(value, dict) else value:
                look_into(part)

    for model in own_models():
        for field in model._meta.concrete_fields:
            if field.get_internal_type() == "JSONField":
                look_into(list(model._base_manager.values_list(field.name, flat=True)))
    return found


def client_of(username, language):
    client = Client(headers={"Host": "localhost"}, raise_request_exception=False)
    client.cookies["django_language"] = language
    client.force_login(User.objects.get(username=username))
    return client


def records_as_shown():
    official, consultant = client_of("official", "en"), client_of("consultant", "en")
    for client, model in ((official, Assessment), (consultant, Submission), (official, Study)):
        for pk in model.objects.order_by("pk").values_list("pk", flat=True):
            for view in ("detail", "report"):
                url = reverse(f"{model._meta.model_name}-{view}", args=[pk])
                response = client.get(url)
                assert response.status_code == 200, url
                yield url, figures_in(text_of(response))


def text_of(response):
    if response.streaming:
        return pdf_text(b"".join(response.streaming_content))
    page = lxml.html.fromstring(response.content.decode())
    return " ".join(page.xpath("//main//text()[not(ancestor::figure or ancestor::script)]"))


@cache  # an accepted submission's report is its assessment's
def pdf_text(pdf):
    return " ".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages)


def figures_in(text):
    """Bare numbers, and statuses by their codes, the first one first. Layout and words may change."""
    text = DATE_OR_CHECKSUM.sub("", " ".join(text.split()))
    numbers = {each.replace(",", "").replace("−", "-") for each in FIGURE.findall(text)}
    with in_language("en"):
        codes = {status.label: status.value for status in Status}
    statuses = dict.fromkeys(map(codes.get, re.findall(rf"\b(?:{'|'.join(codes)})\b", text)))
    return {
        "numbers": " ".join(sorted(numbers, key=lambda each: (float(each), each))),
        "statuses": " ".join(statuses),
    }


def other_pages():
    client = client_of("official", "ja")
    for label, route in PAGES_OF_MODELS.items():
        rows = apps.get_model(label).objects.all()
        if label == "core.Job":
            rows = rows.filter(parent=None)  # a chunk has no page
        for pk in rows.values_list("pk", flat=True):
            url = reverse(route, args=[pk])
            yield url, client.get(url, follow=True).status_code


@override_settings(EMAIL_BACKEND="django.core.mail.backends.locmem.EmailBackend")
def run_queued_jobs():
    waiting = list(Job.objects.filter(finished_at=None).values_list("pk", flat=True))
    mail.outbox = []
    while run_oldest(Job.objects.all()):
        pass
    outcomes = {
        f"{job.kind} {job.pk}": {"state": job.state, "problems": [str(each) for each in job.problems]}
        | {key: value for key, value in job.result.items() if isinstance(value, int | str)}
        for job in Job.objects.filter(pk__in=waiting)
    }
    afterwards = {
        "mailed": [address for message in mail.outbox for address in message.to],
        "not_succeeded": Job.objects.exclude(state=Job.State.SUCCEEDED).count(),
    }
    return outcomes | {"afterwards": afterwards}
