"""`muster backup`, `restore`, `verify` and `reset-totp`."""

import os
import sys
from argparse import Namespace
from pathlib import Path

from django.conf import settings
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone
from django_otp.plugins.otp_totp.models import TOTPDevice
from pydantic import BaseModel

from agencies import lookups
from agencies.errors import BadInput, Refusal
from agencies.inputs import parse
from agencies.models import Agency, Hospital, Person
from agencies.terms import counted
from hub import datafolder
from hub.backups import archive, backup, restore
from hub.commands.directory import read_json
from incidents import chain
from incidents.models import Event, Incident


def make_backup(arguments: Namespace) -> None:
    if not MigrationRecorder(connection).has_table():  # An existing database is copied as it is.
        datafolder.migrate()
    if arguments.file.exists() and not Agency.objects.exists():
        raise Refusal(
            "nothing_to_keep",
            f"{_database()} is empty, so {arguments.file} was left alone. "
            "Check MUSTER_DATA and DATABASE_URL.",
        )
    contents = _contents(backup.write(arguments.file, _own_secret_key()))
    print(f"Backed up {contents} from {_database()} to {arguments.file}.")


def _database() -> str:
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
    return f"{counted(incidents, 'incident')} and {counted(events, 'event')}"


class Head(BaseModel):
    seq: int
    link: str


class Verdict(BaseModel):
    heads: dict[int, Head]
    faults: dict[int, str] = {}


def verify(arguments: Namespace) -> None:
    with backup.one_moment():
        rows = Incident.objects.order_by("pk").values_list("pk", "seq", "chain")
        verdict = Verdict(heads={pk: Head(seq=seq, link=link) for pk, seq, link in rows})
        for pk, head in verdict.heads.items():
            if fault := _fault(pk, head):
                verdict.faults[pk] = fault
        if arguments.against:
            verdict.faults = _departures(arguments.against) | verdict.faults
    if arguments.json:
        print(verdict.model_dump_json())
    elif verdict.faults:
        print("\n".join(f"Incident {pk}: {fault}." for pk, fault in sorted(verdict.faults.items())))
    elif not verdict.heads:
        print(f"{_database()} has no incident, so there was nothing to check.")
    else:
        events = counted(sum(head.seq for head in verdict.heads.values()), "event")
        print(f"Every log is whole: {counted(len(verdict.heads), 'incident')}, {events}.")
        if arguments.against:
            print(f"Each still begins with what {arguments.against.name} records.")
    sys.exit(1 if verdict.faults else 0)


def _fault(incident_id: int, head: Head) -> str | None:
    try:
        return chain.fault(Event.objects.filter(incident=incident_id).iterator(), head.seq, head.link)
    except (AttributeError, ValueError):  # SQLite lets anything be written into a column of times.
        return "an event was altered, and can no longer be read"


def _departures(path: Path) -> dict[int, str]:
    """Whoever can write to the database can also work out a new chain, but not one that matches this."""
    try:
        kept = parse(Verdict, read_json(path), path.name)
    except BadInput as error:
        raise BadInput(
            error.code, f"{error.detail} --against takes what `muster verify --json` printed."
        ) from None
    return {
        pk: f"the log up to event {head.seq} is gone, or is not the one that {path.name} records"
        for pk, head in kept.heads.items()
        if not Event.objects.filter(incident=pk, seq=head.seq, link=head.link).exists()
    }


def reset_totp(arguments: Namespace) -> None:
    person = lookups.person(arguments.username)
    if not TOTPDevice.objects.filter(user=person).delete()[0]:
        raise Refusal("no_authenticator", f"{person.username} has not set up an authenticator.")
    print(f"{person.username} will be shown a new key at the next sign-in to /admin/.")
