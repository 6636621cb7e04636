"""The result of one requirement."""

from enum import StrEnum

from core.i18n import gettext, noted


class Status(StrEnum):
    PASS = "pass"
    NEEDS_SECONDARY = "needs_secondary"
    FAIL = "fail"
    INCOMPLETE = "incomplete"
    OUT_OF_SCOPE = "out_of_scope"
    NOT_INUNDATED = "not_inundated"

    @property
    def label(self) -> str:
        return gettext(STATUS_LABELS[self])


STATUS_LABELS = {
    Status.PASS: noted("Pass", "status"),
    Status.NEEDS_SECONDARY: noted("Needs secondary judgement", "status"),
    Status.FAIL: noted("Fail", "status"),
    Status.INCOMPLETE: noted("Information missing", "status"),
    Status.OUT_OF_SCOPE: noted("Outside the primary judgement", "status"),
    Status.NOT_INUNDATED: noted("Not inundated", "status"),
}
