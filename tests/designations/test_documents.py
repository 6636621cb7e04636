import datetime
import io

import docx
import openpyxl
import pytest
from django.utils import timezone

from core.errors import ConflictError
from core.i18n import in_language
from core.models import CitySettings
from designations.documents import ledger, notices
from designations.services import decisions, pre_existing, proposals
from tests.designations.steps import DOOR_CODE, designated, edit, judged, proposed, with_paperwork


@pytest.fixture
def city(db):
    return CitySettings.objects.create(pk=1, name="高台市", prefecture="架空県")


def read(kind, *designations):
    document = docx.Document(io.BytesIO(notices.write(kind, designations)[0]))
    rows = [[cell.text for cell in row.cells] for table in document.tables for row in table.rows]
    return "\n".join(paragraph.text for paragraph in document.paragraphs), rows


def test_one_notice_lists_a_days_designations_with_era_years(city, official, approver, monkeypatch):
    waiting = [proposed(official, name=name, address="港町1") for name in ("<甲>&\x0b", "乙")]
    # Still 30 April in UTC, but the first day of Reiwa in Japan.
    monkeypatch.setattr(timezone, "now", lambda: datetime.datetime(2019, 4, 30, 16, tzinfo=datetime.UTC))
    both = [decisions.approve(approver, proposal.pk, None) for proposal in waiting]
    text, rows = read("designation-public", *both)
    assert all(part in text for part in ("高台市告示", "第49条の4", "令和元年5月1日", "高台市長"))
    assert rows[1:] == [[name, "港町1", "津波", "4階以上", "令和元年5月1日"] for name in ("<甲>&", "乙")]
    assert "架空県知事" in read("designation-governor", *both)[0]


def test_a_long_table_repeats_its_headings_and_gives_the_address_room(city, official, approver):
    content, _name = notices.write("designation-public", [designated(official, approver)])
    (table,) = docx.Document(io.BytesIO(content)).tables
    widths_mm = {cell.text: cell.width.mm for cell in table.rows[0].cells}
    assert sum(widths_mm.values()) == pytest.approx(210 - 2 * 25, abs=0.1)
    assert widths_mm["所在地"] > 2 * widths_mm["異常な現象の種類"]
    assert [bool(row._tr.xpath("w:trPr/w:tblHeader")) for row in table.rows] == [True, False]


def test_which_notices_are_due(city, official, approver):
    building = with_paperwork(official, water_level_m=3.0, city_managed=False)
    facility = proposals.propose(official, building.pk, proposals.Terms("evacuation_facility", True))
    assert notices.kinds_due(facility, city) == ["consultation-governor"]
    with pytest.raises(ConflictError):
        notices.write("designation-public", [facility])
    CitySettings.objects.update(has_building_official=True)
    decisions.approve(approver, facility.pk, None)
    revoked = decisions.revoke(approver, facility.pk, None, "解体")
    assert notices.kinds_due(revoked, city) == ["designation-public", "revocation-public"]
    text, rows = read("revocation-public", revoked)
    assert "第59条" in text
    assert rows[1][-1] == "解体"
    (by_agreement,) = pre_existing.adopt(official, [judged().pk], "agreement")
    assert notices.kinds_due(decisions.revoke(approver, by_agreement.pk, None, "Ended"), city) == []


def test_the_ledger_keeps_text_as_text_and_no_door_code(city, official, approver):
    edit(official, designated(official, approver, name="=1+1").building, judge=False, depth_m=9.0)
    decisions.revoke(approver, designated(official, approver, name="gone").pk, None, "{=2+2}")
    with in_language("en"):
        book = openpyxl.load_workbook(io.BytesIO(ledger.write()[0]))
    in_force, revoked = ([cell for row in sheet.iter_rows(min_row=4) for cell in row] for sheet in book)
    assert {"=1+1", "Being judged again"} <= {cell.value for cell in in_force}
    assert "Pass" not in {cell.value for cell in in_force}
    row = dict(zip(*book.active.iter_rows(min_row=3, values_only=True), strict=True))
    assert (row["Depth (m)"], row["Capacity (people)"], row["People who can shelter"]) == (
        None,
        300,
        "Unknown",
    )
    assert {"gone", "{=2+2}"} <= {cell.value for cell in revoked}
    assert not any(cell.data_type == "f" or DOOR_CODE in str(cell.value) for cell in in_force + revoked)
