"""Reads a page as a browser would."""

import io

import lxml.html
from pypdf import PdfReader


def page_of(response, status=200):
    assert response.status_code == status
    return lxml.html.fromstring(response.content.decode())


def text_of(response, xpath="//main", status=200):
    return " ".join(
        " ".join(element.text_content().split()) for element in page_of(response, status).xpath(xpath)
    )


def form_of(response):
    """What the page's form would send if nothing were typed."""
    (form,) = page_of(response).xpath("//main//form")
    return dict(form.form_values())


def report_text(response):
    assert response["Content-Type"] == "application/pdf"
    assert response["Content-Disposition"].startswith("attachment")
    return pdf_text(b"".join(response.streaming_content))


def pdf_text(pdf):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages).split())
