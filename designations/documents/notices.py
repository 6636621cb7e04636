"""Drafts of the legal notices, as Word documents. They are Japanese whatever the user's language."""

import io
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

import docx
from django.utils import timezone
from docx.enum.text import WD_ALIGN_PARAGRAPH as Align
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt

from core.display.dates import era_date
from core.errors import ConflictError
from core.i18n import Message, translatable
from core.models import CitySettings
from designations.models import Basis, Designation, State

BLANK = "＿＿＿＿"  # for the city to fill in
DISASTER_ACT = "災害対策基本法（昭和36年法律第223号）"
TSUNAMI_ACT = "津波防災地域づくりに関する法律（平成23年法律第123号）"
TEXT_WIDTH_MM = 160
COLUMN_SHARES = {
    "名称": 38,
    "所在地": 42,
    "異常な現象の種類": 17,
    "避難場所": 27,
    "理由": 36,
    "指定年月日": 36,
    "取消年月日": 36,
}
TITLES = {
    "designation-public": translatable("Public notice of designation"),
    "designation-governor": translatable("Notice of designation to the governor"),
    "consultation-governor": translatable("Letter consulting the governor"),
    "revocation-public": translatable("Public notice of revocation"),
    "revocation-governor": translatable("Notice of revocation to the governor"),
}


@dataclass(frozen=True)
class Wording:
    title: str
    body: str


_SITE_DESIGNATED = (
    f"{DISASTER_ACT}第49条の4第1項の規定により、次のとおり指定緊急避難場所を指定したので、"
    "同条第3項の規定により"
)
_SITE_REVOKED = (
    f"{DISASTER_ACT}第49条の6第1項の規定により、次の指定緊急避難場所の指定を取り消したので、"
    "同条第2項の規定により"
)
WORDINGS: dict[tuple[str, str], Wording] = {
    ("designation-public", Basis.EMERGENCY_SITE): Wording(
        "指定緊急避難場所の指定について", f"{_SITE_DESIGNATED}公示する。"
    ),
    ("designation-governor", Basis.EMERGENCY_SITE): Wording(
        "指定緊急避難場所の指定について（通知）", f"{_SITE_DESIGNATED}通知します。"
    ),
    ("revocation-public", Basis.EMERGENCY_SITE): Wording(
        "指定緊急避難場所の指定の取消しについて", f"{_SITE_REVOKED}公示する。"
    ),
    ("revocation-governor", Basis.EMERGENCY_SITE): Wording(
        "指定緊急避難場所の指定の取消しについて（通知）", f"{_SITE_REVOKED}通知します。"
    ),
    ("consultation-governor", Basis.EVACUATION_FACILITY): Wording(
        "指定避難施設の指定について（協議）",
        f"{TSUNAMI_ACT}第56条第1項の規定により、次の施設を指定避難施設として指定したいので、"
        "同条第3項の規定により協議します。",
    ),
    ("designation-public", Basis.EVACUATION_FACILITY): Wording(
        "指定避難施設の指定について",
        f"{TSUNAMI_ACT}第56条第1項の規定により、次のとおり指定避難施設を指定したので、"
        "同条第4項の規定により公示する。",
    ),
    ("revocation-public", Basis.EVACUATION_FACILITY): Wording(
        "指定避難施設の指定の取消しについて",
        f"{TSUNAMI_ACT}第59条第1項の規定により、次の指定避難施設の指定を取り消したので、"
        "同条第2項の規定により公示する。",
    ),
    # Nobody recorded the law under which these were designated, so the city names it.
    ("revocation-public", Basis.UNRECORDED): Wording(
        "津波避難施設の指定の取消しについて",
        f"{BLANK}の規定により、次の施設の指定を取り消したので、公示する。",
    ),
    ("revocation-governor", Basis.UNRECORDED): Wording(
        "津波避難施設の指定の取消しについて（通知）",
        f"{BLANK}の規定により、次の施設の指定を取り消したので、通知します。",
    ),
}


def kinds_due(designation: Designation, city: CitySettings) -> list[str]:
    acts = {
        "consultation": designation.state == State.PROPOSED and not city.has_building_official,
        "designation": designation.designated_on is not None and not designation.is_pre_existing,
        "revocation": designation.state == State.REVOKED,
    }
    return [kind for kind in TITLES if acts[kind.partition("-")[0]] and (kind, designation.basis) in WORDINGS]


def write(kind: str, designations: Sequence[Designation]) -> tuple[bytes, str]:
    """The document and its file name. Buildings with the same basis and date share a notice."""
    city = CitySettings.current()
    groups: dict[tuple[str, date], list[Designation]] = defaultdict(list)
    for designation in designations:
        if kind in kinds_due(designation, city):
            groups[designation.basis, _day_of(kind, designation)].append(designation)
    if not groups:
        raise ConflictError(Message("No such notice is due for this designation."))
    document = _blank_document()
    for number, ((basis, day), members) in enumerate(sorted(groups.items())):
        if number:
            document.add_page_break()
        _add_letter(document, WORDINGS[kind, basis], city, day, to_governor=kind.endswith("governor"))
        _add_table(document, [_row(kind, member) for member in members])
    content = io.BytesIO()
    document.save(content)
    basis, day = min(groups)
    return content.getvalue(), f"{WORDINGS[kind, basis].title}_{day:%Y%m%d}.docx"


def _day_of(kind: str, designation: Designation) -> date:
    moment = designation.ended_at if kind.startswith("revocation") else designation.decided_at
    return timezone.localdate(moment)


def _blank_document() -> Any:
    document = docx.Document()
    page = document.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = Mm(25)
    style = document.styles["Normal"]
    style.font.name, style.font.size = "ＭＳ 明朝", Pt(11)
    style.element.rPr.rFonts.set(qn("w:eastAsia"), "ＭＳ 明朝")
    document.core_properties.author = document.core_properties.comments = ""
    return document


def _add_letter(document: Any, wording: Wording, city: CitySettings, day: date, to_governor: bool) -> None:
    name, dated = city.name or BLANK, era_date(day)
    mayor, title = (f"{name}長　{BLANK}", Align.RIGHT), (wording.title, Align.CENTER)
    body = (f"　{wording.body}", Align.JUSTIFY)
    if to_governor:
        governor = (f"{city.prefecture or BLANK}知事　様", Align.LEFT)
        lines = [(f"第{BLANK}号\n{dated}", Align.RIGHT), governor, mayor, title, body, ("記", Align.CENTER)]
    else:
        lines = [(f"{name}告示第{BLANK}号", Align.LEFT), title, body, (f"　　{dated}", Align.LEFT), mayor]
    for text, alignment in lines:
        document.add_paragraph(_storable(text)).alignment = alignment


def _row(kind: str, designation: Designation) -> dict[str, str]:
    building = designation.building
    row = {"名称": str(building), "所在地": building.address or BLANK}
    if designation.basis == Basis.EMERGENCY_SITE:
        row["異常な現象の種類"] = "津波"
    if kind.startswith("revocation"):
        return row | {"取消年月日": era_date(_day_of(kind, designation)), "理由": designation.end_reason}
    row["避難場所"] = building.refuge_floor or BLANK
    return row | ({"指定年月日": era_date(designation.designated_on)} if designation.designated_on else {})


def _add_table(document: Any, rows: list[dict[str, str]]) -> None:
    table = document.add_table(0, len(rows[0]), "Table Grid")
    table.autofit = False
    whole = sum(COLUMN_SHARES[heading] for heading in rows[0])
    for column, heading in zip(table.columns, rows[0], strict=True):
        column.width = Mm(TEXT_WIDTH_MM * COLUMN_SHARES[heading] / whole)
    _add_row(table, list(rows[0]), Align.CENTER)
    for row in rows:
        _add_row(table, list(row.values()), Align.LEFT)
    # The headings repeat on each page, and no row is split. python-docx has no setter for these.
    for place, element in enumerate(document.element.xpath("w:body/w:tbl[last()]/w:tr")):
        properties = OxmlElement("w:trPr")
        properties.append(OxmlElement("w:cantSplit" if place else "w:tblHeader"))
        element.insert(0, properties)


def _add_row(table: Any, texts: list[str], alignment: Align) -> None:
    row = table.add_row()
    for cell, text in zip(row.cells, texts, strict=True):
        (paragraph,) = cell.paragraphs
        paragraph.alignment = alignment
        paragraph.paragraph_format.space_before = paragraph.paragraph_format.space_after = Pt(2)
        paragraph.add_run(_storable(text)).font.size = Pt(9)


def _storable(text: str) -> str:
    """XML cannot hold most control characters."""
    return "".join(c for c in text if (c >= " " and c not in "\ufffe\uffff") or c == "\n")
