"""`muster verify`: checks the hash chain over each incident's and hospital's log, and each photo's hash."""

import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

from django.db.models import QuerySet
from pydantic import BaseModel

from agencies.errors import BadInput
from agencies.inputs import parse
from agencies.terms import counted
from hub.backups import backup
from hub.commands.backups import database_name
from hub.commands.directory import read_json
from incidents import chain
from incidents.models import Event, Incident
from patients.models import Capacity, Photo, StatusEntry
from patients.photos import checking


class Head(BaseModel):
    seq: int
    link: str


class Result(BaseModel):
    heads: dict[int, Head]
    faults: dict[int, str] = {}
    hospital_heads: dict[str, Head] = {}
    hospital_faults: dict[str, str] = {}


def verify(arguments: Namespace) -> None:
    with backup.one_moment():
        rows = Incident.objects.order_by("pk").values_list("pk", "seq", "chain")
        verdict = Result(heads={pk: Head(seq=seq, link=link) for pk, seq, link in rows})
        for pk, head in verdict.heads.items():
            if fault := _fault(Event.objects.filter(incident=pk), head, chain.HASHED) or checking.fault(pk):
                verdict.faults[pk] = fault
        verdict.hospital_heads = _hospital_heads()
        for code, head in verdict.hospital_heads.items():
            if fault := _fault(StatusEntry.objects.filter(hospital__code=code), head, StatusEntry.HASHED):
                verdict.hospital_faults[code] = fault
        if arguments.against:
            _compare(verdict, arguments.against)
    faults = [
        *(f"Incident {pk}: {fault}." for pk, fault in sorted(verdict.faults.items())),
        *(f"Hospital {code}: {fault}." for code, fault in sorted(verdict.hospital_faults.items())),
    ]
    if arguments.json:
        print(verdict.model_dump_json())
    elif faults:
        print("\n".join(faults))
    elif not (verdict.heads or verdict.hospital_heads):
        print(f"{database_name()} has no incident, so there was nothing to check.")
    else:
        events = counted(sum(head.seq for head in verdict.heads.values()), "event")
        print(f"Every log is whole: {counted(len(verdict.heads), 'incident')}, {events}.")
        if hospitals := len(verdict.hospital_heads):
            print(f"That includes the status of {counted(hospitals, 'hospital')}.")
        if photos := Photo.objects.count():
            print(f"Every photo matches its hash in the log: {counted(photos, 'photo')}.")
        if arguments.against:
            print(f"Each still begins with what {arguments.against.name} records.")
    sys.exit(1 if faults else 0)


def _hospital_heads() -> dict[str, Head]:
    """A hospital that has entries, and no record of where they end, gets a head that they will not match."""
    logged = StatusEntry.objects.order_by().values_list("hospital__code", flat=True).distinct()
    records = Capacity.objects.filter(drill=None, log_seq__gt=0)
    return {code: Head(seq=0, link="") for code in logged} | {
        code: Head(seq=seq, link=link)
        for code, seq, link in records.values_list("hospital__code", "log_seq", "log_link")
    }


def _fault(log: QuerySet[Any], head: Head, hashed: tuple[str, ...]) -> str | None:
    try:
        return chain.fault(log.iterator(), head.seq, head.link, hashed)
    except (AttributeError, ValueError):  # SQLite lets anything be written into a column of times.
        return "an event was altered, and can no longer be read"


def _compare(verdict: Result, path: Path) -> None:
    """Whoever can write to the database can also work out a new chain, but not one that matches this."""
    try:
        kept = parse(Result, read_json(path), path.name)
    except BadInput as error:
        raise BadInput(
            error.code, f"{error.detail} --against takes what `muster verify --json` printed."
        ) from None
    gone = f"is gone, or is not the one that {path.name} records"
    for pk, head in kept.heads.items():
        if not Event.objects.filter(incident=pk, seq=head.seq, link=head.link).exists():
            verdict.faults.setdefault(pk, f"the log up to event {head.seq} {gone}")
    for code, head in kept.hospital_heads.items():
        if not StatusEntry.objects.filter(hospital__code=code, seq=head.seq, link=head.link).exists():
            verdict.hospital_faults.setdefault(code, f"the log up to event {head.seq} {gone}")
