"""Figures that take a pass over the whole register, kept by each process until the register changes."""

import threading
from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar, cast

from register.models import RegisterStamp

T = TypeVar("T")


class _Figure:
    """Threads that want it at the same moment wait for one of them to compute it."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.stamp: str | None = None
        self.value: Any = None


class FigureCache:
    """Keeps the `most` figures that were last asked for."""

    def __init__(self, most: int) -> None:
        self._figures = lru_cache(most)(lambda name: _Figure())
        self._lock = threading.Lock()

    def __call__(self, name: str, compute: Callable[[], T], stamp: str | None = None) -> T:
        """`compute` may read only the tables that move the stamp, and `name` must hold all else that it uses.

        The value is shared, so no caller may change it. A caller that has read the stamp may pass it.
        """
        # The stamp is read first, so what is kept under it is never older than it.
        stamp = RegisterStamp.current() if stamp is None else stamp
        with self._lock:
            figure = self._figures(name)
        with figure.lock:
            if figure.stamp != stamp:
                figure.value, figure.stamp = compute(), stamp
            return cast(T, figure.value)

    def clear(self) -> None:
        self._figures.cache_clear()


cached_figure = FigureCache(most=500)
