"""How a requirement reaches its status: by the first rule that applies, whose code the record keeps."""

from typing import NamedTuple

import numpy as np

from assessments.engine.status import Status
from core.arrays import Bools, Objects


class Outcome(NamedTuple):
    """Why a requirement has its status, and the fields that would settle an incomplete one."""

    status: Status
    missing: tuple[str, ...] = ()


def first_that_applies(rules: list[tuple[Bools, str]], otherwise: str) -> Objects:
    codes = np.array([*(code for _, code in rules), otherwise], dtype=object)
    return codes[np.select([applies for applies, _ in rules], list(range(len(rules))), len(rules))]
