"""The result of one requirement."""

from enum import StrEnum

from core.i18n import gettext, translatable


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
    Status.PASS: translatable("Pass", "status"),
    Status.NEEDS_SECONDARY: translatable("Needs secondary judgement", "status"),
    Status.FAIL: translatable("Fail", "status"),
    Status.INCOMPLETE: translatable("Information missing", "status"),
    Status.OUT_OF_SCOPE: translatable("Outside the primary judgement", "status"),
    Status.NOT_INUNDATED: translatable("Not inundated", "status"),
}
MET = frozenset({Status.PASS, Status.NOT_INUNDATED})
_WORST_FIRST = (Status.FAIL, Status.NEEDS_SECONDARY, Status.OUT_OF_SCOPE)


def overall_status(*requirements: str) -> Status:
    """A pass only when every requirement is met; otherwise the gravest obstacle."""
    if MET.issuperset(requirements):
        return Status.PASS
    return next((status for status in _WORST_FIRST if status in requirements), Status.INCOMPLETE)
