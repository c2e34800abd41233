"""`muster backup` and `muster restore`."""

import os
import sys
from argparse import Namespace

from django.conf import settings
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from agencies.errors import Refusal
from agencies.models import Agency, Hospital, Person
from agencies.terms import counted
from hub import datafolder
from hub.backups import archive, backup, photos, restore
from incidents.models import Event, Incident


def make_backup(arguments: Namespace) -> None:
    if not MigrationRecorder(connection).has_table():  # An existing database is copied as it is.
        datafolder.migrate()
    if arguments.file.exists() and not Agency.objects.exists():
        raise Refusal(
            "nothing_to_keep",
            f"{database_name()} is empty, so {arguments.file} was left alone. "
            "Check MUSTER_DATA and DATABASE_URL.",
        )
    manifest = backup.write(arguments.file, _own_secret_key())
    print(f"Backed up {_contents(manifest)} from {database_name()} to {arguments.file}.")
    if missing := photos.missing_files(manifest):
        lost = f"{counted(missing, 'photo file')} could not be found in {settings.MUSTER_DATA}"
        print(
            f"{lost}, so the backup is not whole. Check MUSTER_DATA, and run muster verify.", file=sys.stderr
        )


def database_name() -> str:
    name = connection.settings_dict["NAME"]
    return str(name) if connection.vendor == "sqlite" else f'PostgreSQL\'s "{name}"'


def restore_backup(arguments: Namespace) -> None:
    with archive.opened(arguments.file) as source:
        if not arguments.replace and any(model.objects.exists() for model in (Agency, Hospital)):
            raise Refusal(
                "not_empty", "This database has data in it. To put the backup in its place, add --replace."
            )
        if any(model.objects.exists() for model in (Agency, Hospital, Person)):
            safety = settings.MUSTER_DATA / f"before-restore-{timezone.now():%Y%m%dT%H%M%S%f}.zip"
            backup.write(safety, _own_secret_key())
            print(f"What was there is kept in {safety}.")
        restore.restore(source)
    made_at = source.manifest.made_at
    print(f"Restored {_contents(source.manifest)}, as of {made_at:%Y-%m-%d %H:%M:%S} UTC.")
    if source.secret_key in (None, settings.SECRET_KEY):
        return
    if _own_secret_key():
        datafolder.replace_secret_key(settings.MUSTER_DATA, source.secret_key or "")
        print("The secret key came with it. If Muster is running on this folder, restart it.")
    else:
        print(f"MUSTER_SECRET_KEY is not the backup's {archive.SECRET_KEY}, so old sign-ins and links fail.")


def _own_secret_key() -> str | None:
    """A key that comes from the environment is the operator's to keep."""
    return None if os.environ.get("MUSTER_SECRET_KEY") else settings.SECRET_KEY


def _contents(manifest: archive.Manifest) -> str:
    incidents, events = (manifest.tables[model._meta.db_table].rows for model in (Incident, Event))
    pictured = photos.count(manifest)
    with_photos = f" (with {counted(pictured, 'photo')})" if pictured else ""
    return f"{counted(incidents, 'incident')} and {counted(events, 'event')}{with_photos}"
