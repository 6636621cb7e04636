"""Two ways into a record that its types cannot express."""

from collections.abc import Mapping
from typing import Any, TypeVar

T = TypeVar("T")


def known(value: T | None) -> T:
    """A value that may be None in general, but not where the caller stands."""
    if value is None:
        raise ValueError("the record lacks a value that its other values imply")
    return value


def by_name(part: Mapping[str, object]) -> Mapping[str, Any]:
    """For a key that is known only at run time, such as the name of one of the register's fields."""
    return part
