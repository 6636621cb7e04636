"""Passes on to Python's `warnings` what a command prints on standard error."""

import inspect
import warnings
from collections.abc import Sequence

from core.errors import Problem
from core.i18n import Message

_MOST_SHOWN = 100


class InputWarning(UserWarning):
    """The input was used, but something in it was doubted, guessed or left out."""


def warn(lines: Sequence[Problem | Message]) -> None:
    """At the caller's own line, and every time: `warnings.warn` would stay silent about a second case."""
    if (more := len(lines) - _MOST_SHOWN) > 0:
        lines = [*lines[:_MOST_SHOWN], Message("There are %(count)s more problems.", count=more)]
    frame = inspect.currentframe()
    while frame and frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
    file, number = (frame.f_code.co_filename, frame.f_lineno) if frame else ("", 0)
    for line in lines:
        warnings.warn_explicit(str(line), InputWarning, file, number)
