"""The API's schema. It is the same for every reader and slow to build, so each process builds it once."""

from functools import cache
from typing import Any

from drf_spectacular.generators import SchemaGenerator


class BuiltOnce(SchemaGenerator):
    def get_schema(self, request: object = None, public: bool = False) -> dict[str, Any]:
        return _build()


@cache
def _build() -> dict[str, Any]:
    schema: dict[str, Any] = SchemaGenerator().get_schema(public=True)  # type: ignore[no-untyped-call]
    return schema
