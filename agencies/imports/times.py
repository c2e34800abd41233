"""Reads dates and times as people and CAD systems write them."""

import re
from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import Literal

from dateutil import parser

from agencies.imports.tables import Row

DateOrder = Literal["mdy", "dmy"]

NUMERIC_DATE = re.compile(r"(\d{1,2})[/.-](\d{1,2})[/.-]\d{2,4}\b")
CLOCK = re.compile(r"\d:\d\d")
SPREADSHEET_DAY = re.compile(r"\d{5}[.,]\d+")
SPREADSHEET_EPOCH = datetime.fromisoformat("1899-12-30")
ODD_DEFAULTS = (datetime.fromisoformat("2000-01-01"), datetime.fromisoformat("2004-03-03"))


def date_order(values: Iterable[str]) -> DateOrder | None:
    """The order that a file's dates prove, as a 13th of the month does. AM and PM imply month first."""
    order: DateOrder | None = None
    for value in values:
        if match := NUMERIC_DATE.match(value):
            if int(match[1]) > 12:
                return "dmy"
            if int(match[2]) > 12:
                return "mdy"
            if value.upper().endswith(("AM", "PM")):
                order = "mdy"
    return order


def read_time(row: Row, column: str, order: DateOrder | None) -> datetime | None:
    """The time as written, with a zone only if the cell has one."""
    value = row.text(column)
    if not value:
        return None
    if SPREADSHEET_DAY.fullmatch(value):
        return SPREADSHEET_EPOCH + timedelta(seconds=round(float(value.replace(",", ".")) * 86_400))
    numeric = NUMERIC_DATE.match(value)
    if numeric and order is None and int(numeric[1]) != int(numeric[2]):
        raise row.wrong(
            column, "could be month first or day first. Say which, with --dates mdy or --dates dmy"
        )
    day_first = bool(numeric) and order == "dmy"
    if numeric and int(numeric[2 if day_first else 1]) > 12:
        raise row.wrong(column, f"is not {'day' if day_first else 'month'} first, as the other dates are")
    try:
        # dateutil fills a missing part from its default, so two defaults show whether one was missing.
        first, second = (parser.parse(value, default=default, dayfirst=day_first) for default in ODD_DEFAULTS)
    except (ValueError, OverflowError):
        raise row.wrong(column, "is not a date and time") from None
    if first != second or not CLOCK.search(value) or not 1970 < first.year < 3000:
        raise row.wrong(column, "needs both a full date and a time")
    return first
