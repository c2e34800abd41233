"""Lays a report out with Typst. The template gets its text as JSON data, so no text is ever markup."""

import json
from collections.abc import Iterable, Sequence
from functools import cache
from importlib.resources import files
from pathlib import Path

import typst

from hub.reports.record import Data, Record

TEMPLATE = Path(__file__).with_name("form.typ")
FONT_PACKAGES = (
    "fontpkg_noto_sans", "fontpkg_noto_sans_arabic", "fontpkg_noto_sans_devanagari", "fontpkg_noto_sans_thai",
    "noto_cjk_sans_jp_regular",
)  # fmt: skip
PAGE_BREAK: Data = {"kind": "break"}


def blocks(*labelled: tuple[str, object]) -> Data:
    """One row of a form's boxes."""
    return {
        "kind": "blocks",
        "cells": [[label, "" if text is None else str(text)] for label, text in labelled],
    }


def table(label: str, columns: dict[str, float], rows: Iterable[Sequence[object]]) -> Data:
    """`columns` gives each heading its share of the width. It runs on to further pages with its headings."""
    cells = [["" if cell is None else str(cell) for cell in row] for row in rows]
    return {
        "kind": "table",
        "label": label,
        "head": list(columns),
        "widths": list(columns.values()),
        "rows": cells,
    }


def render(
    record: Record, title: str, top: Data, parts: Sequence[Data], *, signed: str = "", landscape: bool = False
) -> bytes:
    """`top` repeats on every page. `signed` is the label of the box that says who prepared it."""
    prepared = record.time(record.now)
    signature = blocks(
        (signed, record.reader), ("Position/Title", ""), ("Signature", ""), ("Date/Time", prepared)
    )
    document = {
        "title": f"{'DRILL: ' if record.incident['drill'] else ''}{title}",
        "top": top,
        "parts": parts,
        "signature": signature if signed else None,
        "footnote": f"Made from Muster's log at {prepared}. Times are {record.zone.key}.",
        "landscape": landscape,
    }
    pdf = typst.compile(str(TEMPLATE), font_paths=_fonts(), sys_inputs={"document": json.dumps(document)})
    assert isinstance(pdf, bytes)
    return pdf


@cache
def _fonts() -> typst.Fonts:
    return typst.Fonts(font_paths=[str(files(package)) for package in FONT_PACKAGES])
