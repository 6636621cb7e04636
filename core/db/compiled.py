"""Queries that every page runs. Django takes longer to write one than PostgreSQL to answer it."""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, TypeVar

from django.db import connections
from django.db.models import QuerySet
from django.db.models.expressions import RawSQL

Row = TypeVar("Row")


@dataclass(frozen=True)
class _Slot:
    name: str


def slot(name: str, sql: str = "%s") -> RawSQL:
    """Stands in a compiled query for a value that is given when it runs."""
    return RawSQL(sql, [_Slot(name)])


class Compiled(Generic[Row]):
    """A query whose SQL is written once in each process. Its rows are read afresh on every call.

    `make` runs only once, so whatever differs between calls must be a `slot`.
    """

    def __init__(self, make: Callable[[], QuerySet[Any, Row]]) -> None:
        self._make = make

    @cached_property
    def _written(self) -> tuple[Any, Any, str, tuple[Any, ...]]:
        queryset = self._make()
        compiler = queryset.query.get_compiler(queryset.db)
        sql, params = compiler.as_sql()
        return queryset, compiler, sql, tuple(params)

    def __call__(self, **values: Any) -> list[Row]:
        template, compiler, sql, params = self._written
        given = [values[param.name] if isinstance(param, _Slot) else param for param in params]
        # Threads share the originals, and each has its own connection.
        queryset, compiler = object.__new__(type(template)), copy(compiler)
        compiler.connection, compiler.as_sql = connections[template.db], lambda: (sql, given)
        query = copy(template.query)
        query.get_compiler = lambda *_, **__: compiler
        vars(queryset).update(vars(template), _query=query)
        return list(queryset)

    def first(self, **values: Any) -> Row | None:
        return next(iter(self(**values)), None)
