"""Workbooks for tests: written by the product, then changed as a person would change them."""

import io
import shutil
import subprocess

import openpyxl
import pytest

from assessments.methods.catalogue import parse_case
from assessments.submitted.at_site import consultants_part
from assessments.workbook.writer import Prefilled, write_workbook
from core.i18n import in_language
from tests.assessments.secondary.cases import REGISTERED, example

CITY = {"depth_m": 3.0, "depth_coefficient": 2.0}
HEADING_ROW = 4


def stored(document):
    """As a submission keeps it: defaults written out, and without the city's values."""
    return consultants_part(parse_case({"written_for": CITY, **document, **CITY, "velocity_m_s": 5.0}))


def prefilled(document=None, building_id=7, name="試験校舎", **options):
    return Prefilled(building_id, name, REGISTERED, CITY, document and stored(document), **options)


def written(*buildings, language="ja"):
    with in_language(language):
        return write_workbook(buildings or [prefilled(example())])


def opened(content):
    return openpyxl.load_workbook(io.BytesIO(content))


def saved(book):
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def own_cell(book, heading, column=3):
    """A building's cell on the sheet of buildings, by the start of its heading."""
    found = [cell for cell in book["建物"]["A"] if f"{cell.value} ".startswith(f"{heading} ")]
    return book["建物"].cell(found[0].row, column)


def saved_by_libreoffice(paths, suffix):
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice is not installed.")
    folder = paths[0].parent / suffix
    profile = f"-env:UserInstallation={(paths[0].parent / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", suffix, "--outdir", folder, *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return [folder / f"{path.stem}.{suffix}" for path in paths]
