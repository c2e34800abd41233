"""Queries that are compiled once, for the path of the commonest actions. Use the plain ORM elsewhere.

The ORM takes several times as long to build a query's SQL as the database takes to run it.
"""

from collections.abc import Callable
from copy import copy
from functools import cache, wraps
from typing import Any, TypeVar, TypeVarTuple

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import Expression, Field, QuerySet

Arguments = TypeVarTuple("Arguments")
Row = TypeVar("Row")


class Slot(Expression):
    """Stands for an argument while the query is compiled."""

    def __init__(self, position: int) -> None:
        super().__init__(Field())
        self.position = position

    def as_sql(self, compiler: object, connection: object) -> tuple[str, Any]:
        return "%s", (self,)


def prepared(build: Callable[[*Arguments], QuerySet[Any, Row]]) -> Callable[[*Arguments], list[Row]]:
    """`build` is called once. Each argument is an int or a str, and is only ever compared with a column."""

    @cache
    def compiled(count: int) -> tuple[Any, Any, str, Any]:
        queryset = build(*map(Slot, range(count)))  # type: ignore[arg-type]
        compiler = queryset.query.get_compiler(DEFAULT_DB_ALIAS)
        sql, params = compiler.as_sql()
        return queryset, compiler, sql, params

    @wraps(build)
    def run(*arguments: *Arguments) -> list[Row]:
        template, shared, sql, params = compiled(len(arguments))
        queryset, compiler = template.all(), copy(shared)
        compiler.connection = connections[DEFAULT_DB_ALIAS]  # Each thread has its own.
        compiler.as_sql = lambda: (sql, [arguments[p.position] if isinstance(p, Slot) else p for p in params])
        queryset.query.get_compiler = lambda *_, **__: compiler
        return list(queryset)

    return run


def first(rows: list[Row]) -> Row | None:
    return rows[0] if rows else None
