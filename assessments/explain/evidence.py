"""Why a submission's result stands, waits or has been set aside, in plain words."""

from datetime import datetime

from assessments.engine.status import Status
from assessments.records.assessment import Record, SetAside
from assessments.records.document import Tsunami
from core.display.dates import show_date
from core.display.numbers import show_number
from core.i18n import gettext as _
from core.i18n import translatable

UNTIL = translatable(
    "It stands until the city accepts a complete secondary judgement, "
    "or an approver sets it aside with a reason."
)


def standing_sentence(number: int, status: str, stands: str) -> str:
    """`stands` is why the version is not in force: "withdrawn" or "superseded"."""
    if stands == "withdrawn" and status == Status.FAIL:
        text = _("The acceptance of version %(number)s was withdrawn, but the failure that it shows stands.")
    elif stands == "withdrawn":
        text = _("The acceptance of version %(number)s was withdrawn, but the doubt that it raises stands.")
    elif status == Status.FAIL:
        text = _("The failure in version %(number)s stands, because no later version fully answers it.")
    else:
        text = _(
            "The doubt that version %(number)s raises stands, because no later version fully answers it."
        )
    return text % {"number": number}


def _to_type(value: float, decimals: int) -> str:
    """The consultant copies it, and a figure that was rounded down would lapse again."""
    return show_number(value, decimals if round(value, decimals) == round(value, 3) else 3)


def tsunami_text(tsunami: Tsunami) -> str:
    still = f"h = {_to_type(tsunami['depth_m'], 2)} m, a = {_to_type(tsunami['depth_coefficient'], 1)}"
    velocity_m_s = tsunami.get("velocity_m_s")
    return f"{still}, u = {_to_type(velocity_m_s, 2)} m/s" if velocity_m_s else still


def lapse_sentence(then: Tsunami, now: Tsunami) -> str:
    text = _("The statements and reasons were written for %(then)s, but the site now has %(now)s.")
    return text % {"then": tsunami_text(then), "now": tsunami_text(now)}


def set_aside_sentence(decision: SetAside) -> str:
    text = _("%(by)s set aside the result of version %(number)s on %(day)s. The reason: %(reason)s")
    return text % {**decision, "day": show_date(datetime.fromisoformat(decision["at"]).date())}


def reasons(record: Record) -> list[str]:
    """What a building's verdict must add about its submissions. Mostly nothing."""
    judged, found = record.get("secondary"), []
    if judged and "stands" in judged:
        found.append(standing_sentence(judged["number"], judged["status"], judged["stands"]))
    if judged and judged.get("awaits_acknowledgement"):
        found.append(_("The accepted data has a warning that no official has acknowledged."))
    if judged and "lapsed" in judged:
        found.append(lapse_sentence(**judged["lapsed"]))
    return [*found, *map(set_aside_sentence, record.get("set_aside", ()))]


def next_step(record: Record) -> str:
    """Empty if the usual next step for the status applies."""
    if not (judged := record.get("secondary")):
        return ""
    if "stands" in judged:
        return _(UNTIL)
    if judged.get("awaits_acknowledgement"):
        return _("Open the submission, look into each warning, and acknowledge it.")
    if "doubted" in judged and judged["status"] == Status.INCOMPLETE:
        return _("Correct the building's record first.")
    return ""
