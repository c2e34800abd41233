"""`muster verify`: checks the hash chain over each incident's log, and each photo against its hash there."""

import sys
from argparse import Namespace
from pathlib import Path

from pydantic import BaseModel

from agencies.errors import BadInput
from agencies.inputs import parse
from agencies.terms import counted
from hub.backups import backup
from hub.commands.backups import database_name
from hub.commands.directory import read_json
from incidents import chain
from incidents.models import Event, Incident
from patients.models import Photo
from patients.photos import checking


class Head(BaseModel):
    seq: int
    link: str


class Result(BaseModel):
    heads: dict[int, Head]
    faults: dict[int, str] = {}


def verify(arguments: Namespace) -> None:
    with backup.one_moment():
        rows = Incident.objects.order_by("pk").values_list("pk", "seq", "chain")
        verdict = Result(heads={pk: Head(seq=seq, link=link) for pk, seq, link in rows})
        for pk, head in verdict.heads.items():
            if fault := _fault(pk, head) or checking.fault(pk):
                verdict.faults[pk] = fault
        if arguments.against:
            verdict.faults = _differences_from(arguments.against) | verdict.faults
    if arguments.json:
        print(verdict.model_dump_json())
    elif verdict.faults:
        print("\n".join(f"Incident {pk}: {fault}." for pk, fault in sorted(verdict.faults.items())))
    elif not verdict.heads:
        print(f"{database_name()} has no incident, so there was nothing to check.")
    else:
        events = counted(sum(head.seq for head in verdict.heads.values()), "event")
        print(f"Every log is whole: {counted(len(verdict.heads), 'incident')}, {events}.")
        if photos := Photo.objects.count():
            print(f"Every photo matches its hash in the log: {counted(photos, 'photo')}.")
        if arguments.against:
            print(f"Each still begins with what {arguments.against.name} records.")
    sys.exit(1 if verdict.faults else 0)


def _fault(incident_id: int, head: Head) -> str | None:
    try:
        return chain.fault(Event.objects.filter(incident=incident_id).iterator(), head.seq, head.link)
    except (AttributeError, ValueError):  # SQLite lets anything be written into a column of times.
        return "an event was altered, and can no longer be read"


def _differences_from(path: Path) -> dict[int, str]:
    """Whoever can write to the database can also work out a new chain, but not one that matches this."""
    try:
        kept = parse(Result, read_json(path), path.name)
    except BadInput as error:
        raise BadInput(
            error.code, f"{error.detail} --against takes what `muster verify --json` printed."
        ) from None
    return {
        pk: f"the log up to event {head.seq} is gone, or is not the one that {path.name} records"
        for pk, head in kept.heads.items()
        if not Event.objects.filter(incident=pk, seq=head.seq, link=head.link).exists()
    }
