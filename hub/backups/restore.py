"""Replaces everything in the database with a backup, in one transaction."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any

from django.apps import apps as current_apps
from django.apps.registry import Apps
from django.conf import settings
from django.core.exceptions import FieldDoesNotExist, ValidationError
from django.core.management.color import no_style
from django.core.management.sql import emit_post_migrate_signal
from django.db import DEFAULT_DB_ALIAS, DataError, IntegrityError, connections, transaction
from django.db.backends.sqlite3.base import DatabaseWrapper
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.models import Model
from django.utils import timezone

from agencies.errors import Refusal
from hub.backups import archive, backup, photos
from incidents.models import Restoration
from incidents.models.incident import Serial

BATCH = 500
SCRATCH = "scratch"
# Django's own statement would also lower a sequence, which no rollback puts back.
RAISE_SEQUENCE = """
    SELECT setval(sequence, highest)
    FROM (SELECT pg_get_serial_sequence(%s, 'id')::regclass sequence, max(id) highest FROM {table}) found
    WHERE highest > coalesce(pg_sequence_last_value(sequence), 0)"""


def restore(source: archive.Archive) -> None:
    with _in_todays_schema(source) as current, photos.replacing(source) as put_photos_in_place:
        try:
            with transaction.atomic():
                given_out = list(Serial.objects.all())
                _load(current, current_apps, DEFAULT_DB_ALIAS)
                # A number that was given out after the backup is on paper somewhere, and is not used again.
                for serial in given_out:
                    if not Serial.objects.filter(series=serial.series, last__gte=serial.last).exists():
                        serial.save()
                connections[DEFAULT_DB_ALIAS].check_constraints()
                Restoration.objects.create(at=timezone.now())
                put_photos_in_place()
        except (DataError, IntegrityError) as error:
            cause = str(error).partition("\n")[0]
            raise Refusal(
                "misfit", f"The database refused {source.name}: {cause}. Nothing was changed."
            ) from None
    emit_post_migrate_signal(0, False, DEFAULT_DB_ALIAS)  # Adds the permissions of any newer tables.


@contextmanager
def _in_todays_schema(source: archive.Archive) -> Iterator[archive.Archive]:
    """An older backup is loaded into a scratch database of its own age, migrated, and copied out again."""
    theirs, ours = set(source.manifest.migrations), set(MigrationLoader(None).graph.nodes)
    if theirs - ours:
        raise archive.from_the_future(source.name)
    if theirs == ours:
        yield source
        return
    with tempfile.TemporaryDirectory(dir=settings.MUSTER_DATA) as folder:
        with scratch_database(Path(folder, "old.sqlite3")):
            _load(source, migrate(SCRATCH, theirs), SCRATCH)
            migrate(SCRATCH, ours)
            backup.write(upgraded := Path(folder, source.name), None, SCRATCH)
        with archive.opened(upgraded) as current:
            yield current


@contextmanager
def scratch_database(path: Path) -> Iterator[None]:
    sqlite = {"ENGINE": "django.db.backends.sqlite3", "NAME": path, "OPTIONS": {}}
    connections[SCRATCH] = DatabaseWrapper(connections[DEFAULT_DB_ALIAS].settings_dict | sqlite, SCRATCH)
    try:
        yield
    finally:
        connections[SCRATCH].close()
        del connections[SCRATCH]


def migrate(using: str, wanted: set[tuple[str, str]]) -> Apps:
    """Applies these migrations and no others, and gives the models as they then are."""
    executor = MigrationExecutor(connections[using])
    whole_plan = executor.migration_plan(executor.loader.graph.leaf_nodes())
    plan = [step for step in whole_plan if (step[0].app_label, step[0].name) in wanted]
    return executor.migrate(None, plan).apps


def _load(source: archive.Archive, apps: Apps, using: str) -> None:
    connection, models = connections[using], archive.tables_of(apps)
    if source.manifest.tables.keys() != models.keys():
        raise archive.damaged(source.name, "its tables are not those of its migrations")
    with transaction.atomic(using), connection.cursor() as cursor:
        for statement in connection.ops.sql_flush(no_style(), list(models)):
            cursor.execute(statement)
        for table, model in models.items():
            try:
                _insert(model, source.manifest.tables[table].columns, source.rows(table), using)
            except (FieldDoesNotExist, ValidationError, TypeError, ValueError):
                raise archive.damaged(source.name, f"a row of {table} does not fit it") from None
            if connection.vendor == "postgresql" and model._meta.auto_field:
                cursor.execute(RAISE_SEQUENCE.format(table=connection.ops.quote_name(table)), [table])


def _insert(model: type[Model], columns: list[str], rows: Iterator[list[Any]], using: str) -> None:
    """By SQL, because the ORM would stamp each `auto_now_add` column afresh."""
    connection = connections[using]
    fields: list[Any] = [model._meta.get_field(column) for column in columns]
    quote = connection.ops.quote_name
    names, marks = ", ".join(quote(field.column) for field in fields), ", ".join(["%s"] * len(fields))
    while batch := list(islice(rows, BATCH)):
        values = [
            [
                field.get_db_prep_save(field.to_python(value), connection)
                for field, value in zip(fields, row, strict=True)
            ]
            for row in batch
        ]
        connection.cursor().executemany(
            f"INSERT INTO {quote(model._meta.db_table)} ({names}) VALUES ({marks})", values
        )
