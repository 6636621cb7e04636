"""Reads a page as a browser would."""

import lxml.html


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
