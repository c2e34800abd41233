"""Finds a page inside what mail and text gateways put around it."""

import re
import unicodedata
from dataclasses import dataclass, field

from cad.pages.reading import labels

FORWARD = re.compile(
    r"-{2,20} ?(forwarded|original) message ?-{2,20}|begin forwarded message:|on .{5,200} wrote:", re.I
)
HEADER = re.compile(r"\*?(from|sent|date|to|cc|reply-to|subject|importance):\*?(.*)", re.I)
# A text gateway puts the subject on a line of its own.
OWN_SUBJECT = re.compile("subj(ect)?:", re.I)
SUBJECT_PREFIX = re.compile(r"(?: {0,3}(?:(?:fwd?|re):|\[ext(?:ernal)?\]:?)){0,10}", re.I)
# Each of these runs to the end of its paragraph.
BOILERPLATE = re.compile(
    r"confidentiality (notice|note|statement)\b|(legal )?disclaimer:|privileged (and|&) confidential"
    r"|((caution|warning|notice|note|important): )?(this (e-?mail|message|communication|transmission)"
    r"|the information (contained )?in this (e-?mail|message))\b.{0,120}?"
    r"(confidential|privileged|intended (only|solely|for the)|originated (from )?outside|public record)"
    r"|if you are not the intended recipient|(please )?do not reply to this",
    re.I,
)
# Each of these is only itself.
TRAILER = re.compile(
    r"\b(reply|te?xt|send) \"?stop\"? (to|2) (opt[- ]?out|unsubscribe|cancel|end|stop|quit)\b\.?"
    r"|\bstop ?(2|to|=) ?(end|quit|opt[- ]?out)\b\.?|\b(std )?msg ?(&|and) ?data rates may apply\.?"
    r"|^sent from my (iphone|ipad|android|phone|mobile|samsung|galaxy|verizon)[\w ,&-]{0,40}$"
    r"|^get outlook for (ios|android)$|^\(\d(/| of )\d\)|\(\d(/| of )\d\)(?= ?($|reply|te?xt))"
    r"|^\d of \d$|^frm:\S{1,80}$|^msg:",
    re.I,
)
SIGN_OFF = re.compile(
    r"--|_{5,80}|(thanks|thank you|regards|best regards|sincerely|respectfully)[,.!]?", re.I
)

# A disclaimer or a signature may have a label such as "Phone:", but none of these.
OF_A_PAGE = ("number", "units", "notes")


@dataclass
class Letter:
    """One writer's part of a message. A forwarded page is the second."""

    subject: str = ""
    lines: list[str] = field(default_factory=list)
    set_aside: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "\n".join(self.lines).strip("\n")

    def without_signature(self) -> tuple[str, str]:
        """The text and its signature, whose "Phone:" is not the caller's."""
        for index, line in reversed(list(enumerate(self.lines))):
            if SIGN_OFF.fullmatch(line.strip()):
                above, below = "\n".join(self.lines[:index]), "\n".join(self.lines[index:])
                is_page = any(one.field in (*OF_A_PAGE, "nature") for one in labels.find(below))
                if above.strip() and not is_page:
                    return above.strip("\n"), below
                break
        return self.text, ""


def printable(text: str) -> str:
    """The text with plain line breaks and spaces, and with nothing that a database or a screen refuses."""
    text = "\n".join(text.encode(errors="replace").decode().splitlines())
    odd = {
        ord(character): _stand_in(character)
        for character in set(text)
        if not character.isprintable() and character not in "\n\t"
    }
    return text.translate(odd)


def _stand_in(character: str) -> str:
    if character == "\N{ZERO WIDTH JOINER}":
        return character  # It is part of an emoji, or of a word in some scripts.
    if character == "\0" or unicodedata.category(character) == "Cf":
        return ""
    return " " if unicodedata.category(character) in ("Cc", "Zs") else character


def letters(text: str, subject: str = "") -> list[Letter]:
    """The newest comes first."""
    lines = [_unquoted(line) for line in text.split("\n")]
    found = [_letter(subject)]
    index, in_boilerplate = 0, False
    while index < len(lines):
        line, letter = lines[index], found[-1]
        headers, inner_subject = _headers(lines, index)
        is_rule = set(line) == {"_"} and _headers(lines, index + 1)[0]
        if headers or is_rule or FORWARD.fullmatch(line.strip()):
            found.append(_letter(inner_subject or letter.subject))
            found[-1].set_aside += headers or [line]
            index, in_boilerplate = index + (len(headers) or 1), False
            continue
        index += 1
        if not (letter.subject or letter.lines) and (own := OWN_SUBJECT.match(line)):
            letter.subject = _letter(line[own.end() :]).subject
            letter.set_aside.append(line)
            continue
        if in_boilerplate and line.strip() and not _starts_page_line(line):
            letter.set_aside.append(line)
            continue
        # Its telling words may have been wrapped onto the next lines.
        begins = BOILERPLATE.search(" ".join([line, *(one[:200] for one in lines[index : index + 2])]))
        in_boilerplate = bool(begins and begins.start() < len(line) and _may_cut(line, begins.start()))
        if begins and in_boilerplate:
            letter.set_aside.append(line[begins.start() :])
            line = line[: begins.start()]
        letter.set_aside += [trailer[0] for trailer in TRAILER.finditer(line)]
        kept = TRAILER.sub("", line).rstrip()
        if kept or not (line or in_boilerplate):
            letter.lines.append(kept)
    return found


def _letter(subject: str) -> Letter:
    prefix = SUBJECT_PREFIX.match(subject)
    cut = prefix.end() if prefix else 0
    return Letter(" ".join(subject[cut:].split()), set_aside=[subject[:cut]])


def _unquoted(line: str) -> str:
    quote = re.match(r" ?(?:> ?){1,20}", line)
    return (line[quote.end() :] if quote else line).rstrip()


def _may_cut(line: str, start: int) -> bool:
    """It must start a sentence, and none of the page may follow it on its line."""
    before = line[:start].rstrip()
    starts_sentence = not before or not before[-1].isalnum() or line[start : start + 10].isupper()
    return starts_sentence and not any(
        label.field in (*OF_A_PAGE, "street") for label in labels.find(line[start:])
    )


def _starts_page_line(line: str) -> bool:
    first = next(labels.find(line), None)
    return bool(first and first.starts_line and first.field and first.field != "phone") or line.count(";") > 2


def _headers(lines: list[str], start: int) -> tuple[list[str], str]:
    """The mail headers that begin at this line, if any do, and their subject."""
    said: dict[str, str] = {}
    end, name = start, ""
    for line in lines[start : start + 20]:
        header = HEADER.fullmatch(line.strip())
        if header and header[1].lower() not in said:
            name = header[1].lower()
            said[name] = header[2].strip()
        elif name and line.strip() and ("@" in line or line[0] in " \t") and not _starts_page_line(line):
            said[name] += f" {line.strip()}"
        else:
            break
        end += 1
    is_mail = "from" in said and said.keys() & {"to", "subject", "sent"} and next(iter(said)) != "date"
    return (lines[start:end], said.get("subject", "")) if is_mail else ([], "")
