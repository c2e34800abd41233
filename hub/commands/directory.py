import json
import sys
from argparse import Namespace
from pathlib import Path

from django.db import transaction

from agencies import directory, lookups, tokens
from agencies.errors import BadInput
from agencies.imports import importing
from agencies.imports.files import read_text
from agencies.imports.sources import SOURCES
from agencies.models import LocalProfile, Person
from agencies.profiles import library

LONG_TABLE = 5000


def read_json(path: Path) -> object:
    try:
        return json.loads(read_text(path))
    except (ValueError, RecursionError) as error:
        raise BadInput("invalid_json", f"{path.name} is not valid JSON: {error}.") from None


@transaction.atomic
def load(arguments: Namespace) -> None:
    loaded = directory.load(read_json(arguments.file))
    if arguments.tokens:
        people = Person.objects.filter(username__in=[entry.username for entry in loaded.people])
        output = json.dumps({"tokens": {person.username: tokens.issue(person) for person in people}})
    else:
        counts = [f"{kind.replace('_', ' ')}: {len(entries)}" for kind, entries in loaded if entries]
        output = f"Loaded {', '.join(counts) or 'nothing'}."
    transaction.on_commit(lambda: print(output))


def import_table(arguments: Namespace) -> None:
    def progress(done: int, total: int) -> None:
        if sys.stderr.isatty() or total > LONG_TABLE:
            print(
                f"Checked {done} of {total} rows",
                end="\r" if done < total else "\n",
                file=sys.stderr,
                flush=True,
            )

    source = SOURCES[arguments.what](lookups.agency(arguments.agency) if arguments.agency else None)
    mapping = dict(pair.partition("=")[::2] for pair in arguments.map)
    outcome = importing.run(
        source, arguments.file, mapping=mapping, dry_run=arguments.dry_run, progress=progress
    )
    if arguments.json:
        print(
            json.dumps({"created": outcome.created, "updated": outcome.updated, "skipped": outcome.skipped})
        )
        return
    for skipped in outcome.skipped:
        print(f"Skipped row {skipped['row']}: {skipped['reason']}.")
    ending = " This was a dry run, so nothing changed." if arguments.dry_run else ""
    print(f"{outcome.created} created, {outcome.updated} updated, {len(outcome.skipped)} skipped.{ending}")


def export(arguments: Namespace) -> None:
    print(json.dumps(directory.export(), indent=2))


def profile(arguments: Namespace) -> None:
    sources = LocalProfile.sources()
    if arguments.verb == "list":
        for name, source in sources.items():
            print(f"{name:20} {library.read(source, name).summary}")
    elif arguments.name is None:
        raise BadInput("invalid", f"Say which profile to {arguments.verb}.")
    elif arguments.verb == "show":
        library.resolve(arguments.name, sources, {})
        print(sources[arguments.name], end="")
    else:
        path = Path(arguments.name)
        directory.load({"profiles": [{"name": path.stem, "source": read_text(path)}]})
        print(f'Loaded {path.stem}. An agency uses it with "sop": "{path.stem}", or from the admin.')
