"""The `muster` command."""

import argparse
import io
import math
import os
import sys
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

import django
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command, execute_from_command_line
from django.db import OperationalError

from agencies.errors import Refusal
from hub import datafolder


def _port(text: str) -> int:
    if not (text.isdecimal() and int(text) < 65_536):
        raise argparse.ArgumentTypeError(f"{text} is not a port from 0 to 65535")
    return int(text)


def _speed(text: str) -> float:
    try:
        if 0 < float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text} is not a number above 0")


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(prog="muster", description="One live picture of an emergency.")
    top.add_argument("--version", action="version", version=f"muster {version('muster')}")
    commands = top.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, handler: str, summary: str, *, migrate: bool = True) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=summary, description=summary)
        sub.set_defaults(handler=handler, migrate=migrate)
        return sub

    for sub in (
        command("demo", "serve.demo", "Run an invented county with a drill under way.", migrate=False),
        command("serve", "serve.serve", "Migrate, then run the server, the worker and beat.", migrate=False),
    ):
        sub.add_argument(
            "--host", default="127.0.0.1", help="0.0.0.0 serves the whole network (default: %(default)s)"
        )
        sub.add_argument("--port", type=_port, default=8000, help="0 picks a free one (default: %(default)s)")
        sub.add_argument("--cert", type=Path, metavar="PEM", help="serve HTTPS with this certificate chain")
        sub.add_argument(
            "--key", type=Path, metavar="PEM", help="its private key, unless that is in the same file"
        )

    sub = command("load", "directory.load", "Load a directory of agencies, hospitals, units and people.")
    sub.add_argument("file", type=Path)
    sub.add_argument("--tokens", action="store_true", help="print a new API token for each person, as JSON")

    sub = command("import", "directory.import_table", "Import a table, all or nothing.")
    sub.add_argument("what", choices=["hospitals", "units", "people"])
    sub.add_argument("file", type=Path)
    sub.add_argument("--agency", metavar="CODE", help="the agency that units or people belong to")
    sub.add_argument("--map", action="append", default=[], metavar="COLUMN=HEADING")
    sub.add_argument("--dry-run", action="store_true", help="say what would happen, and change nothing")
    sub.add_argument("--json", action="store_true")

    command("export", "directory.export", "Print the directory, without secrets.").add_argument(
        "what", choices=["directory"]
    )

    sub = command("profile", "directory.profile", "List the profiles, print one, or load your own.")
    sub.add_argument("verb", nargs="?", choices=["list", "show", "load"], default="list")
    sub.add_argument("name", nargs="?", metavar="NAME|FILE")

    sub = command("replay", "playback.replay", "Play a CAD export as drills.")
    sub.add_argument("file", type=Path)
    sub.add_argument("--agency", metavar="CODE", required=True)
    sub.add_argument("--speed", type=_speed, metavar="X", help="X times real time (default: at once)")
    sub.add_argument("--dates", choices=["mdy", "dmy"], help="the order of a date such as 01/02/2026")
    sub.add_argument("--json", action="store_true")

    sub = command("drill", "playback.drill", "List the scenarios, or run one.")
    sub.add_argument("scenario", nargs="?", metavar="NAME|FILE")
    sub.add_argument("--agency", metavar="CODE", help="the lead agency")
    sub.add_argument("--trainee", action="append", default=[], metavar="PART=USERNAME")
    sub.add_argument("--speed", type=_speed, default=1, metavar="X")

    commands.add_parser("manage", help="Run one of Django's commands, such as changepassword.")
    return top


def open_database() -> None:
    django.setup()
    with datafolder.lock(datafolder.location(), "migrate"):
        call_command("migrate", verbosity=0, skip_checks=True)


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "hub.settings"
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(
            errors="backslashreplace"
        )  # A name must not stop a command on an ASCII terminal.
    try:
        if sys.argv[1:2] == ["manage"]:
            open_database()
            execute_from_command_line(["muster manage", *sys.argv[2:]])
            return
        arguments = parser().parse_args()
        if arguments.migrate:
            open_database()
        module, function = arguments.handler.split(".")
        getattr(import_module(f"hub.commands.{module}"), function)(arguments)
    except (Refusal, ImproperlyConfigured) as error:
        sys.exit(f"muster: {error}")
    except OperationalError as error:
        sys.exit(f"muster: The database failed: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
