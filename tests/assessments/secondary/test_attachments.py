"""A draft's attachments can be replaced and removed. Those of a submitted version cannot."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from assessments.services import submissions
from assessments.services.submissions import Entry, save_drafts
from core.errors import ConflictError
from tests.assessments.secondary.cases import example
from tests.assessments.workbook.test_form import fields_on
from tests.frontend.pages import text_of


def pdf(name, content):
    return SimpleUploadedFile(f"{name}.pdf", content)


def attached(version):
    return {
        each.file.name: each.file.path.read_bytes() for each in version.files.all()
    }, version.files.count()


def test_a_file_replaces_the_one_of_its_name(version_of, consultant):
    draft = version_of(attachments=[pdf("計算書", b"first"), pdf("図面", b"plan")])
    assert submissions.attach(consultant, draft.pk, [pdf("計算書", b"second")]) == ["計算書.pdf"]
    assert submissions.attach(consultant, draft.pk, [pdf("計算書", b"second")]) == []
    submissions.submit(consultant, [draft.pk])
    entry = Entry(draft.building_id, example())
    [corrected] = save_drafts(consultant, [entry], [pdf("計算書", b"third")], keep_attachments=True)
    assert attached(draft) == ({"計算書.pdf": b"second", "図面.pdf": b"plan"}, 2)
    assert attached(corrected) == ({"計算書.pdf": b"third", "図面.pdf": b"plan"}, 2)


def test_an_attachment_is_removed_only_from_a_draft(assigned_building, consultant, client_of, api_of):
    files = [pdf(name, name.encode()) for name in "abc"]
    [draft] = save_drafts(consultant, [Entry(assigned_building.pk, example())], files, source=b"workbook")
    source, first, second, third = draft.files.all()
    client, api = client_of(consultant), api_of(consultant)
    for _ in range(2):
        assert client.post(reverse("submission-detach", args=[draft.pk, first.pk])).status_code == 302
    assert api.delete(reverse("api-submission-file", args=[draft.pk, second.pk])).status_code == 204
    assert api.delete(reverse("api-submission-file", args=[draft.pk, source.pk])).status_code == 409
    submissions.submit(consultant, [draft.pk])
    with pytest.raises(ConflictError):
        submissions.detach(consultant, draft.pk, third.pk)
    assert list(draft.files.all()) == [source, third]


def test_a_refused_file_is_named_at_the_top_of_the_page(version_of, consultant, client_of):
    draft, client = version_of(attachments=[pdf("計算書", b"first")]), client_of(consultant)
    form = reverse("submission-edit", args=[draft.building_id])
    for url, fields in (
        (reverse("submission-attach", args=[draft.pk]), {}),
        (form, fields_on(client.get(form))),
    ):
        page = client.post(url, fields | {"attachments": [pdf("計算書", b"")]}, follow=True)
        assert "計算書.pdf: The file is empty" in text_of(page, "(//main//*[@role='alert'])[1]")
    assert attached(draft) == ({"計算書.pdf": b"first"}, 1)
