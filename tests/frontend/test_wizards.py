"""What the shared wizard gives each kind of file."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from lxml import html

from core.errors import InputError
from core.i18n import Message
from hazard.models import Draft

pytestmark = pytest.mark.django_db

STARTS = {  # the number of steps, and the service that takes the file
    "building-import": (4, "buildings.services.list_imports.start"),
    "scenario-import": (4, "hazard.services.drafts.begin"),
    "shore-import": (3, "hazard.services.drafts.begin"),
    "outline-import": (0, "buildings.services.outline_layers.start_import"),
}


def upload(client, route, name="a.csv"):
    data = {"file": SimpleUploadedFile(name, b"a,b\n1,2\n"), "kind": "coast"}
    return client.post(reverse(route), data, follow=True)


def marks(page):
    return [step.get("class") or step.get("aria-current") for step in page.xpath("//ol[@class='steps']/li")]


@pytest.mark.parametrize("route", STARTS)
def test_a_refused_file_leaves_the_reason_on_the_first_step(client_of, official, monkeypatch, route):
    def refuse(*_arguments):
        raise InputError(Message("<i>too odd</i>"))

    steps, service = STARTS[route]
    monkeypatch.setattr(service, refuse)
    page = html.fromstring(upload(client_of(official), route).text)
    assert marks(page) == ["step", None, None, None][:steps]
    assert "<i>too odd</i>" in page.xpath("//form[@data-upload]")[0].text_content()


@pytest.mark.parametrize("route", ["building-import", "scenario-import", "shore-import"])
def test_an_upload_waits_on_the_second_step_and_then_stops_polling(client_of, official, run_jobs, route):
    client = client_of(official)
    response = upload(client, route, "R&D.csv")
    page = html.fromstring(response.text)
    assert marks(page)[:3] == ["done", "step", None]
    assert "R&D" not in response.text
    assert "R&D" in page.xpath("//*[@id][@data-poll]")[0].text_content()
    run_jobs()
    assert not html.fromstring(client.get(response.request["PATH_INFO"]).text).xpath("//*[@data-poll]")


def test_a_refused_map_can_be_discarded_from_its_own_form(client_of, official, run_jobs):
    client = client_of(official)
    url = upload(client, "scenario-import").request["PATH_INFO"]
    run_jobs()
    page = html.fromstring(client.get(url).text)
    assert "a.csv" in page.xpath("//*[@role='alert']//li")[0].text_content()
    [action] = page.xpath("//form[@method='post'][@novalidate]//button/@formaction")
    assert client.post(action).url == reverse("scenario-list")
    assert not Draft.objects.exists()
