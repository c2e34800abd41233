"""Reads profiles. Each is the default profile with some keys changed."""

import json
import tomllib
from collections.abc import Mapping
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from agencies.errors import BadInput
from agencies.inputs import parse
from agencies.profiles import later_types
from agencies.profiles.schema import Profile

DEFAULT = "nims"
# Giving one entry of these tables keeps the others.
TABLES = ("rank_titles", "position_labels", "templates", "alerts", "ambulance_load")


@cache
def shipped() -> dict[str, str]:
    files = sorted(Path(__file__).parent.glob("*.toml"), key=lambda path: (path.stem != DEFAULT, path.stem))
    return {path.stem: path.read_text(encoding="utf-8") for path in files}


def read(source: str, name: str) -> Profile:
    try:
        keys = tomllib.loads(source.removeprefix("\ufeff"))
    except tomllib.TOMLDecodeError as error:
        raise BadInput("invalid", f"Profile {name} is not valid TOML: {error}.") from None
    return _completed(parse(Profile, _changed(_defaults(), keys), f"Profile {name}"))


def resolve(name: str, sources: Mapping[str, str], overrides: object) -> Profile:
    if name not in sources:
        raise BadInput(
            "unknown_profile", f'There is no profile "{name}". The choices are {", ".join(sources)}.'
        )
    if not isinstance(overrides, dict):
        raise BadInput("invalid", "sop_overrides must be an object of profile keys.")
    keys = _changed(read(sources[name], name).model_dump(), overrides)
    return _completed(parse(Profile, keys, "sop_overrides"))


def from_stored(stored: Mapping[str, Any]) -> Profile:
    """The rules that an incident started with. A key added since then takes its default."""
    return _from_json(json.dumps(stored))


@lru_cache(maxsize=64)
def _from_json(stored: str) -> Profile:
    """Every action reads its incident's rules, and most incidents have the same ones."""
    return _completed(Profile.model_validate(_defaults() | json.loads(stored)))


def _completed(rules: Profile) -> Profile:
    return later_types.complete(rules, _default_profile())


@cache
def _default_profile() -> Profile:
    return Profile.model_validate(_defaults())


@cache
def _defaults() -> dict[str, Any]:
    return tomllib.loads(shipped()[DEFAULT])


def _changed(base: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    tables = {key: base[key] | changes[key] for key in TABLES if isinstance(changes.get(key), dict)}
    return base | changes | tables
