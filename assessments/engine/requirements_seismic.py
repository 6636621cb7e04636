"""The seismic requirement: built to the standard of June 1981, or shown equal to it by a diagnosis."""

import numpy as np
from numpy.typing import NDArray

from assessments.engine.requirements import Outcome
from assessments.engine.status import Status
from core.arrays import Bools, Floats, Objects

NEW_STANDARD_FROM = np.datetime64("1981-06-01")
SURELY_NEW_FROM_YEAR = 1985  # a building completed by then is taken to have started after June 1981
LEAST_IS = 0.6
LEAST_FIRST_LEVEL_IS = 0.8
LEAST_Q = 1.0
LEAST_CTU_SD = 0.3
_YEAR_ONLY = np.datetime64("1981-01-01")  # how "1981" is stored, which may mean either side of June


SEISMIC_BASES = {
    "not_needed": Outcome(Status.NOT_INUNDATED),
    "no_structure": Outcome(Status.OUT_OF_SCOPE),
    "diagnosis_unread": Outcome(Status.INCOMPLETE, ("seismic_is",)),
    "diagnosis_failed": Outcome(Status.FAIL),
    "diagnosis_passed": Outcome(Status.PASS),
    "diagnosis_lacks_q": Outcome(Status.INCOMPLETE, ("seismic_q",)),
    "diagnosis_lacks_is": Outcome(Status.INCOMPLETE, ("seismic_is",)),
    "status_unread": Outcome(Status.INCOMPLETE, ("seismic",)),
    "contradictory": Outcome(Status.INCOMPLETE, ("seismic",)),
    "recorded_failed": Outcome(Status.FAIL),
    "recorded": Outcome(Status.PASS),
    "construction_date": Outcome(Status.PASS),
    "completion_year": Outcome(Status.PASS),
    "old": Outcome(Status.INCOMPLETE, ("seismic",)),
    "undated": Outcome(Status.INCOMPLETE, ("construction_date",)),
}


def diagnosis_rules(
    seismic_is: Floats, q: Floats, ctu_sd: Floats, level: Floats, flag: Objects
) -> list[tuple[Bools, str]]:
    """What the figures of the latest diagnosis say. They come before dates and flags."""
    first_level = level == 1
    strong = (q >= LEAST_Q) | (ctu_sd >= LEAST_CTU_SD)
    weak = ~strong & ~(np.isnan(q) & np.isnan(ctu_sd))
    passed = np.where(first_level, seismic_is >= LEAST_FIRST_LEVEL_IS, (seismic_is >= LEAST_IS) & strong)
    failed = np.where(first_level, seismic_is < LEAST_FIRST_LEVEL_IS, (seismic_is < LEAST_IS) | weak)
    undecided = (flag != "diagnosis_passed") & (flag != "diagnosis_failed")
    return [
        (failed, "diagnosis_failed"),
        (passed & (flag == "diagnosis_failed"), "contradictory"),
        (passed, "diagnosis_passed"),
        (undecided & ~np.isnan(seismic_is), "diagnosis_lacks_q"),
        (undecided & (strong | weak), "diagnosis_lacks_is"),
    ]


def dated_before_standard(started: NDArray[np.datetime64], completion_year: Floats) -> Bools:
    return ((started < NEW_STANDARD_FROM) & (started != _YEAR_ONLY)) | (completion_year < 1981)


def register_rules(
    flag: Objects, started: NDArray[np.datetime64], completion_year: Floats
) -> list[tuple[Bools, str]]:
    old = (flag == "old_standard") | dated_before_standard(started, completion_year)
    new = started >= NEW_STANDARD_FROM
    return [
        (flag == "diagnosis_failed", "recorded_failed"),
        ((flag == "new_standard") | (flag == "retrofitted") | (flag == "diagnosis_passed"), "recorded"),
        (new & old, "contradictory"),
        (new, "construction_date"),
        (old, "old"),
        (completion_year >= SURELY_NEW_FROM_YEAR, "completion_year"),
    ]
