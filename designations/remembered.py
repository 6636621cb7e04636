"""Figures that take a pass over the whole register, kept by each process until the register changes."""

import hashlib
from collections.abc import Callable
from typing import TypeVar, cast

from django.core.cache import cache

from designations.models import RegisterStamp

T = TypeVar("T")


def remembered(name: str, compute: Callable[[], T]) -> T:
    """`compute` may read only the tables that move the stamp, and `name` must hold all else that it uses."""
    # The stamp is read first, so what is kept under it is never older than it.
    key = hashlib.sha256(f"{RegisterStamp.current()} {name}".encode()).hexdigest()
    return cast(T, cache.get_or_set(key, compute, timeout=None))
