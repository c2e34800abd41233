"""An incident's copy of a profile. It is some 30 KB of JSON, and most queries of an incident read it."""

import json
from functools import cached_property, lru_cache
from typing import Any

from django.db import models
from django.db.models.expressions import Col

from agencies.profiles import library
from agencies.profiles.schema import Profile


class _Decoded(dict[str, Any]):
    """Every row with the same text shares one of these, so replace it, and never change it in place."""

    @cached_property
    def profile(self) -> Profile:
        return library.from_stored(self)


@lru_cache(maxsize=64)
def _decode(text: str) -> _Decoded:
    return _Decoded(json.loads(text))


class RulesField(models.JSONField):
    """Decodes each distinct text once, because most incidents have the same rules."""

    def from_db_value(self, value: Any, expression: Any, connection: Any) -> Any:
        if isinstance(value, str) and isinstance(expression, Col):
            return _decode(value)
        return super().from_db_value(value, expression, connection)

    def deconstruct(self) -> Any:
        """The column is a plain JSONField's, so migrations need not know of this class."""
        name, _, arguments, options = super().deconstruct()
        return name, "django.db.models.JSONField", arguments, options


def profile_of(stored: dict[str, Any]) -> Profile:
    return stored.profile if isinstance(stored, _Decoded) else library.from_stored(stored)
