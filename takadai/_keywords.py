"""Turns the keywords of `takadai.screen` into the command's flags, so that one parser checks both."""

import argparse
from collections.abc import Iterator, Mapping
from numbers import Real
from os import PathLike, fspath
from typing import Any

import numpy as np

from assessments.commands.screen_flags import screen_parser
from core.errors import InputError, Problem
from core.i18n import Message

_PAIRS = ("column", "unit", "hazard_column")


def options_of(buildings: Any, keywords: Mapping[str, Any]) -> argparse.Namespace:
    parser = screen_parser(exit_on_error=False)
    listed = ["--", _text("buildings", buildings)]
    options = parser.parse_args(listed)
    for name, value in keywords.items():
        if value is not None:
            flags = list(_flags(name, value, parser.get_default(name)))
            try:
                parser.parse_args([*flags, *listed], options)
            except argparse.ArgumentError as error:
                cause = Message("This value cannot be used (%(cause)s).", cause=error.message)
                raise InputError(Problem(cause, field=name)) from None
    return options


def _flags(name: str, value: Any, default: Any) -> Iterator[str]:
    """A switch is known by its default of False, and a repeatable flag by its empty list."""
    flag = f"--{name.replace('_', '-')}"
    is_many = isinstance(value, list | tuple | np.ndarray)
    if default is False:
        if not isinstance(value, bool | np.bool_):  # shielded="no" must not lower the load
            raise InputError(Problem(Message("Give yes or no (true or false)."), field=name))
        yield from [flag] if value else []
    elif name in _PAIRS:
        if not isinstance(value, Mapping):
            raise InputError(Problem(Message("Give a dictionary of names and values."), field=name))
        yield from (f"{flag}={key}={_text(name, each)}" for key, each in value.items())
    elif is_many and name == "city_bounds":
        yield f"{flag}={','.join(_text(name, each) for each in value)}"
    else:
        yield from (
            f"{flag}={_text(name, each)}" for each in (value if is_many and default == [] else [value])
        )


def _text(name: str, value: Any) -> str:
    if isinstance(value, bool) or not isinstance(value, str | PathLike | Real):
        raise InputError(Problem(Message("Give one text, path or number."), field=name))
    return fspath(value) if isinstance(value, PathLike) else str(value)
