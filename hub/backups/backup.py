"""Copies every table and photo as it stood at one moment, and holds up no writer."""

import json
import os
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

from django.db import DEFAULT_DB_ALIAS, connections, transaction
from django.db.migrations.loader import MigrationLoader
from django.db.models import Model
from django.utils import timezone

from agencies.errors import Refusal
from hub.backups import archive, photos


@contextmanager
def one_moment(using: str = DEFAULT_DB_ALIAS) -> Iterator[None]:
    """Every read in the block sees the same committed state."""
    connection = connections[using]
    if connection.in_atomic_block:
        yield
    elif connection.vendor == "sqlite":
        # atomic() would begin with the write lock, and stop every action until the block ends.
        connection.cursor().execute("BEGIN DEFERRED")
        try:
            yield
        finally:
            connection.connection.rollback()
    else:
        with transaction.atomic(using):
            connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield


def write(path: Path, secret_key: str | None, using: str = DEFAULT_DB_ALIAS) -> archive.Manifest:
    with (
        _replacing(path) as draft,
        zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as file,
        one_moment(using),
    ):
        loader = MigrationLoader(connections[using])
        applied = sorted(loader.applied_migrations)
        if not loader.graph.nodes.keys() >= set(applied):
            raise Refusal(
                "newer_database", "The database belongs to a later Muster. Back it up with that one."
            )
        models = archive.tables_of(loader.project_state(applied).apps)
        manifest = archive.Manifest(
            format=archive.FORMAT,
            made_at=timezone.now(),
            migrations=applied,
            tables={table: _copy(model, using, file) for table, model in models.items()},
            # Another database is an old backup being migrated, whose photos stay in that backup.
            photos=photos.copy(models, file) if using == DEFAULT_DB_ALIAS else [],
        )
        file.writestr(archive.MANIFEST, manifest.model_dump_json(indent=1))
        if secret_key:
            file.writestr(archive.SECRET_KEY, secret_key)
    return manifest


def _copy(model: type[Model], using: str, file: zipfile.ZipFile) -> archive.Table:
    table = archive.Table(columns=[field.attname for field in model._meta.concrete_fields], rows=0)
    rows = model._base_manager.using(using).order_by("pk").values_list(*table.columns)
    with file.open(archive.member(model._meta.db_table), "w", force_zip64=True) as lines:
        for row in rows.iterator():
            lines.write(f"{json.dumps(row, default=_text)}\n".encode())
            table.rows += 1
    return table


def _text(value: object) -> str:
    return value.isoformat() if isinstance(value, datetime) else str(value)


@contextmanager
def _replacing(path: Path) -> Iterator[Path]:
    """The file appears whole and on the disk, or not at all. Only its owner can read it."""
    try:
        if path.exists() and not (path.is_file() and (zipfile.is_zipfile(path) or not path.stat().st_size)):
            raise Refusal("not_a_backup", f"{path} is not a backup, so it was left alone. Give another name.")
        with tempfile.TemporaryDirectory(dir=path.parent, prefix=".muster-") as folder:
            draft = Path(folder, "backup")
            draft.touch(mode=0o600)
            yield draft
            _flush(draft)
            draft.replace(path)
        _flush(path.parent)
    except OSError as error:
        raise Refusal("unwritable", f"Cannot write {path}: {error.strerror}. No backup was made.") from None


def _flush(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
