"""The reviewer's sheet as a page of a report."""

from dataclasses import replace
from datetime import datetime
from zoneinfo import ZoneInfo

from assessments.explain.review import review_sections
from assessments.records.judgement import Acknowledged, Judgement
from core.display.dates import show_date
from core.display.document import Note, Section
from core.i18n import gettext as _

JAPAN = ZoneInfo("Asia/Tokyo")


def sheet_page(judgement: Judgement) -> list[Section]:
    """Nothing for a judgement that was stored without a review."""
    if not (review := judgement.get("review")):
        return []
    acknowledged = {each["key"]: _signed(each) for each in judgement.get("acknowledged", ())}
    sections = review_sections(review, status=judgement["status"], acknowledged=acknowledged)
    return [replace(section, own_page=True) for section in sections]


def _signed(acknowledgement: Acknowledged) -> str:
    at = datetime.fromisoformat(acknowledgement["at"]).astimezone(JAPAN)
    return f"{acknowledgement['by']}\n{show_date(at.date())} {at:%H:%M}"


def open_warnings(judgement: Judgement) -> list[Note]:
    """For the first page, which may be read alone."""
    warned = {each["key"] for each in judgement["review"]["warnings"]} if "review" in judgement else set()
    if warned <= {each["key"] for each in judgement.get("acknowledged", ())}:
        return []
    return [
        Note(_("This result rests on values that are not yet checked. See the reviewer's sheet."), "warning")
    ]
