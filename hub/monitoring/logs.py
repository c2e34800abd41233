"""Log lines that are safe to ship anywhere.

Patient data and secrets reach a log through values: a path, an argument, an exception's message. So a line
keeps a message's template and its numbers, and an exception's type and frames.
"""

import json
import logging
import re
import traceback
from collections.abc import Mapping
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import psycopg
from django.db import OperationalError

PLACEHOLDER = re.compile(r"%(?:\((\w+)\))?[-#0 +]*\d*(?:\.\d+)?[sdrfi]")
URL = re.compile(r"\b[a-z][a-z0-9+]*://\S+")
WITHHELD = "*"
# What a caller may give as `extra`.
FIELDS = ("method", "route", "status", "ms", "person", "incident", "job", "channel", "child")


def fields_of(record: logging.LogRecord) -> dict[str, Any]:
    error = record.exc_info[1] if record.exc_info else None
    fields: dict[str, Any] = {
        "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
        "level": record.levelname,
        "logger": record.name,
        "message": _message(record, error),
        "pid": record.process,
    }
    fields |= {name: vars(record)[name] for name in FIELDS if vars(record).get(name) is not None}
    if cause := error or next((one for one in _arguments(record) if isinstance(one, BaseException)), None):
        fields["error"] = describe(cause)
    if error:
        frames = traceback.walk_tb(error.__traceback__)
        fields["frames"] = [
            f"{'/'.join(Path(frame.f_code.co_filename).parts[-2:])}:{line} {frame.f_code.co_name}"
            for frame, line in frames
        ]
    return fields


def describe(error: BaseException) -> str:
    """Only an error of the machine is quoted. A constraint's or a validator's repeats the value."""
    name = type(error).__name__
    if isinstance(error, OSError) and error.strerror:
        return f"{name}: {error.strerror}"
    if isinstance(error, OperationalError | psycopg.OperationalError):
        return f"{name}: {URL.sub(WITHHELD, str(error).partition(chr(10))[0])}"
    cause = error.__cause__ or error.__context__
    return f"{name}, from {describe(cause)}" if cause else name


def _arguments(record: logging.LogRecord) -> list[object]:
    return list(record.args.values() if isinstance(record.args, Mapping) else record.args or ())


def _message(record: logging.LogRecord, error: BaseException | None) -> str:
    template = record.msg if isinstance(record.msg, str) else type(record.msg).__name__
    if error and str(error):
        template = template.replace(str(error), WITHHELD)
    in_order = iter(_arguments(record))

    def fill(placeholder: re.Match[str]) -> str:
        named = isinstance(record.args, Mapping) and placeholder[1]
        value = record.args.get(placeholder[1]) if named else next(in_order, None)  # type: ignore[union-attr]
        return str(value) if isinstance(value, int | float) else WITHHELD

    first_line = template.strip().partition("\n")[0]
    return URL.sub(WITHHELD, PLACEHOLDER.sub(fill, first_line) if record.args else first_line)


class JsonLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return json.dumps(fields_of(record))


class Text(logging.Formatter):
    """The same fields, for a person at a terminal."""

    def format(self, record: logging.LogRecord) -> str:
        fields = fields_of(record)
        start = "{time} {level} {logger}: {message}".format_map(fields)
        details = [f"{name}={fields[name]}" for name in (*FIELDS, "error") if name in fields]
        return "\n    ".join([" ".join([start, *details]), *fields.get("frames", ())])
