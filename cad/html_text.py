"""Turns an HTML page into the lines that a mail program would show."""

import re
from html.parser import HTMLParser

BLOCKS = {
    "address", "article", "blockquote", "caption", "center", "dd", "div", "dl", "dt", "footer", "h1", "h2",
    "h3", "h4", "h5", "h6", "header", "hr", "li", "ol", "p", "pre", "section", "ul",
}  # fmt: skip
UNSEEN = {"script", "style", "title", "xml"}
LABEL = re.compile(r"[^:\n]{1,30}:|[^\d:\n]{1,30}")

COMMENT = re.compile(r"<!--.*?(?:-->|\Z)|<!\[[^<>]*>", re.DOTALL)
# As in "BP <90". Left alone, each of these would also make the parser search to the end.
OPENS_NO_TAG = re.compile(r"<(?![!?/]?[A-Za-z][^<>]*>)")


def to_text(html: str) -> str:
    page = _Page()
    page.feed(OPENS_NO_TAG.sub("&lt;", COMMENT.sub("", html)))
    page.close()
    return _trimmed("".join(page.written))


def _trimmed(text: str) -> str:
    return "\n".join(line.strip() for line in text.strip().split("\n"))


class _Page(HTMLParser):
    """It keeps no tree, so tags that are never closed, or are nested without end, do no harm."""

    def __init__(self) -> None:
        super().__init__()
        self.written: list[str] = []
        self._cells: list[list[str]] = []
        self._all_headings = True
        self._headings: list[str] = []
        self._unseen = ""
        self._preformatted = False

    @property
    def _out(self) -> list[str]:
        return self._cells[-1] if self._cells else self.written

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in UNSEEN or tag == "body":
            self._unseen = "" if tag == "body" else tag
        elif tag == "br":
            self._out.append("\n")
        elif tag in ("td", "th"):
            self._cells.append([])
            self._all_headings &= tag == "th"
        else:
            self._break_at(tag)
        self._preformatted |= tag == "pre"

    def handle_endtag(self, tag: str) -> None:
        if tag == self._unseen:
            self._unseen = ""
        if tag == "br":
            self._out.append("\n")
        self._break_at(tag)
        self._preformatted &= tag != "pre"

    def handle_startendtag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag not in UNSEEN:
            self.handle_starttag(tag, attrs)

    def handle_data(self, data: str) -> None:
        text = data if self._preformatted else re.sub(r"[ \t\r\n]+", " ", data)
        if not self._unseen and (text != " " or self._mid_line()):
            self._out.append(text)

    def _mid_line(self) -> bool:
        return bool(self._out) and not self._out[-1].endswith("\n")

    def _break_at(self, tag: str) -> None:
        if tag in ("tr", "table"):
            self._end_row()
        if tag == "table":
            self._write_headings()
        if (tag in BLOCKS or tag in ("tr", "table")) and self._mid_line():
            self._out.append("\n")

    def _end_row(self) -> None:
        cells, all_headings = [_trimmed("".join(cell)) for cell in self._cells], self._all_headings
        self._cells, self._all_headings = [], True
        if not any(cells):
            return
        if len(cells) == len(self._headings) and not all_headings:
            lines = [_labeled(*pair) for pair in zip(self._headings, cells, strict=True)]
            self._headings = []
        else:
            self._write_headings()
            if all_headings and len(cells) > 1:
                self._headings = cells  # They may be the labels of the row below.
                return
            lines = _row_lines(cells)
        self.written += [f"{line}\n" for line in lines]

    def _write_headings(self) -> None:
        self.written += [f"{line}\n" for line in _row_lines(self._headings)]
        self._headings = []

    def close(self) -> None:
        super().close()
        self._break_at("table")


def _row_lines(cells: list[str]) -> list[str]:
    """A row is usually a label and its value, or several such pairs."""
    filled = [cell for cell in cells if cell]
    for row in (cells, filled):
        labels = row[::2]
        if len(row) % 2 == 0 and all(map(LABEL.fullmatch, labels)):
            return [_labeled(*pair) for pair in zip(labels, row[1::2], strict=True)]
    return filled if any("\n" in cell or ":" in cell[:-1] for cell in filled) else [" ".join(filled)]


def _labeled(label: str, value: str) -> str:
    return f"{label.removesuffix(':')}: {value}" if label else value
