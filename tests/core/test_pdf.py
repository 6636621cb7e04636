import io
import math
from datetime import date

import pytest
from pypdf import PdfReader

from core.display.document import Chart, Marker, Note, Section, Series, Step, Table
from core.i18n import in_language
from core.pdf.fonts import BUILT_IN_RANGES, printable
from core.pdf.render import render_pdf


def read(pdf):
    return PdfReader(io.BytesIO(pdf))


def text_of(pdf):
    return "\n".join(page.extract_text() for page in read(pdf).pages)


def everywhere(text):
    chart = Chart(text, text, text, [Series(text, [0, 1, 2], [1, math.nan, 3])], [Marker(text, "x", 1)])
    blocks = [Step(text, text, text, text, text, True), Table(text, [text], [[text]]), Note(text), chart]
    return render_pdf(
        text, [(text, text)], [Section(text, blocks)], subtitle=text, footer=text, signature_labels=[text]
    )


def test_it_declares_pdf_a_and_prints_rare_name_characters():
    pdf = everywhere("𠮷田・髙橋ビル")
    metadata = read(pdf).trailer["/Root"]["/Metadata"].get_data().decode()
    assert "<pdfaid:part>2</pdfaid:part>" in metadata
    assert "𠮷田・髙橋ビル" in text_of(pdf)


@pytest.mark.parametrize("text", ['#panic("x")', "*a* _b_ $c$ @d <e> // f", "]#import x", "</text>&"])
def test_markup_stays_text(text):
    assert text in text_of(everywhere(text))


def test_a_character_that_no_font_has_is_named():
    assert "a[U+1F30A][U+E000]b" in text_of(everywhere("a🌊\ue000\x00\u202e\ufeffb"))


@pytest.mark.parametrize(
    "text", ["葛\U000e0100飾", "\U000e0100", "a\ufe0f", "\ud800", "\u0301", "か\u3099", "مبنى"]
)
def test_odd_text_does_not_abort_it(text):
    assert read(everywhere(f"{text}x")).pages


def test_every_symbol_that_is_let_through_has_a_glyph():
    symbols = " ".join(chr(code) for first, last in BUILT_IN_RANGES for code in range(first, last + 1))
    assert printable(symbols) == symbols
    assert "⌊" in text_of(
        render_pdf("Symbols", [], [Section("", [Note(symbols), Step("", "", "", symbols)])])
    )


def test_a_cell_longer_than_a_page_loses_nothing():
    table = Table("", ["理由"], [["長い理由です。" * 700 + "終"]])
    pdf = render_pdf("題", [], [Section("節", [table])])
    assert len(read(pdf).pages) > 1
    assert "終" in text_of(pdf)


def test_a_long_table_repeats_its_headings_on_numbered_pages_with_an_era_date():
    table = Table("", ["名称", "値"], [[f"row {n}", str(n)] for n in range(60)] + [["ragged"]])
    with in_language("ja"):
        first, second = read(render_pdf("題", [], [Section("節", [table])], issued_on=date(2026, 4, 1))).pages
    assert "令和8年4月1日" in first.extract_text()
    assert "名称" in second.extract_text()
    assert "2 / 2" in second.extract_text()
