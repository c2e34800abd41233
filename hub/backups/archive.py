"""The file: a zip of manifest.json, a file of JSON lines for each table, the photos, and the secret key."""

import json
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any

from django.apps.registry import Apps
from django.db.models import Model
from pydantic import BaseModel, ValidationError

from agencies.errors import BadInput

FORMAT = 1
MANIFEST, SECRET_KEY = "manifest.json", "secret-key"


class Table(BaseModel):
    columns: list[str]
    rows: int


class Manifest(BaseModel):
    format: int
    made_at: datetime
    # The schema that the rows have. A later release migrates them from there.
    migrations: list[tuple[str, str]]
    tables: dict[str, Table]
    photos: list[str] = []  # The names of their files.


def tables_of(apps: Apps) -> dict[str, type[Model]]:
    return {model._meta.db_table: model for model in apps.get_models(include_auto_created=True)}


def member(table: str) -> str:
    return f"tables/{table}.jsonl"


def photo_member(name: str) -> str:
    return f"photos/{name}"


class Archive:
    def __init__(self, file: zipfile.ZipFile, name: str) -> None:
        self._file, self.name = file, name
        manifest = json.loads(file.read(MANIFEST))
        if isinstance(manifest, dict) and manifest.get("format", FORMAT) != FORMAT:
            raise from_the_future(name)
        self.manifest = Manifest.model_validate(manifest)
        self.secret_key = file.read(SECRET_KEY).decode() if SECRET_KEY in file.namelist() else None

    def rows(self, table: str) -> Iterator[list[Any]]:
        count = 0
        with _readable(self.name), self._file.open(member(table)) as lines:
            for count, line in enumerate(lines, 1):  # noqa: B007
                yield json.loads(line)
        if count != self.manifest.tables[table].rows:
            raise damaged(self.name, f"{table} has {count} of its {self.manifest.tables[table].rows} rows")

    def photo(self, name: str) -> bytes:
        with _readable(self.name):
            return self._file.read(photo_member(name))


@contextmanager
def opened(path: Path) -> Iterator[Archive]:
    try:
        stream = path.open("rb")
    except OSError as error:
        raise BadInput("unreadable", f"Cannot read {path}: {error.strerror}.") from None
    with stream:
        with _readable(path.name):
            archive = Archive(zipfile.ZipFile(stream), path.name)
        yield archive


@contextmanager
def _readable(name: str) -> Iterator[None]:
    try:
        yield
    except (KeyError, ValidationError):
        raise damaged(name, "a part of it is missing") from None
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError) as error:
        raise damaged(name, str(error)) from None


def damaged(name: str, cause: str) -> BadInput:
    return BadInput("damaged_backup", f"{name} is not a whole Muster backup ({cause}). Nothing was changed.")


def from_the_future(name: str) -> BadInput:
    return BadInput("newer_backup", f"{name} comes from a later Muster. Upgrade first. Nothing was changed.")
