"""The labels that US CAD systems print, and where they are in a text."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from cad.pages.reading.fields import Field

SYNONYMS: dict[Field | None, str] = {
    "nature": "call, nature, type, typ, problem, prob, call type, incident type, inc type, event type, "
    "nature of call, call nature, nat, complaint, chief complaint, emergency, final type, cfs type, ct",
    "street": "addr, address, add, adr, ad, loc, location, street, street address, incident address, "
    "incident location, call address, call location, event location, full address, where",
    "apartment": "apt, apartment, suite, ste, room, rm, lot, apt/suite, apt/unit, apt/ste",
    "city": "city, cty, town, township, twp, municipality, muni, mun, community, venue, village, borough",
    "place_name": "place, pl, place name, common name, common place, business, business name, bus name, "
    "premise, premise name, location name, loc name, landmark, facility",
    "cross_streets": "x, xs, xst, xsts, x st, x sts, x street, x streets, xstreet, xstreets, xstr, cross, "
    "cross st, cross sts, cross street, cross streets, cross roads, cs, btwn, between, intersection",
    "district": "box, district, dist, zone, fire box, box area, fire district, fire zone, response area",
    "number": "id, inc, incident, cad, run, event, cfs, case, call id, cad id, incident id, event id, "
    + ", ".join(
        f"{what} {number}"
        for what in ("inc", "incident", "cad", "run", "event", "cfs", "case", "call", "master incident")
        for number in ("no", "num", "number", "nbr")
    ),
    "units": "unit, units, unt, unts, unit s, apparatus, resources, assigned, assigned units, due, "
    "units assigned, trucks, dispatched units, "
    "units dispatched, responding, responding units, units responding",
    "caller": "caller, caller name, name, rp, rp name, reporting party, complainant, contact, reported by",
    "phone": "phone, ph, tel, telephone, callback, call back, cb, caller phone, rp phone, phone number, "
    "callback number, call back number, callback phone, contact phone, caller number, caller id, phone no",
    "position": "gps, coordinates, coords, lat/lon, lat/long, lat/lng, latlon, latlong, ll",
    "lat": "lat, latitude",
    "lon": "lon, long, lng, longitude",
    "notes": "info, notes, note, narr, narrative, nar, comments, comment, comm, cmt, cmts, remarks, rmk, "
    "details, text, txt, call notes, cad notes, additional info, description, desc",
    # These are kept as notes, under their labels.
    None: "pri, priority, date, time, date/time, call time, call date, time out, dispatch time, disp time, "
    "received, dispatched, map, map page, map grid, grid, channel, ch, tac, talkgroup, tg, radio, state, "
    "zip, county, src, agency, station, sta, code, subtype, sub type, status, call status, alarm level, "
    "floor, bldg, building, hydrant, hydrants, alert, caution, caller address, caller location, "
    "caller addr, patient name, pt name, loc info, location info, closed, call closed, "
    "time closed, disposition, y, esn, beat",
}


def plain(label: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", label.casefold()))


FIELDS = {plain(label): field for field, labels in SYNONYMS.items() for label in labels.split(", ")}
WORDS = {word for label in FIELDS for word in label.split()}
# "INC# 123" needs no colon.
LABEL_END = re.compile(r"#[ \t]{0,3}[:=]?|[:=]")
# As in "[ADDR] 12 Oak St", and at the start of a line, "Address - 12 Oak St" or a label and a tab.
WITHOUT_COLON = re.compile(r"\[([A-Za-z #/]{1,32})\]:?|^([A-Za-z #/]{1,32}?)(?: {1,20}-{1,2} |\t)", re.M)
LONGEST_LABEL = 32
MOST_LABELS = 400


class Label(NamedTuple):
    start: int
    end: int
    name: str
    field: Field | None
    known: bool
    starts_line: bool
    after_separator: bool


def with_colons(text: str) -> str:
    """The text as it would be if each known label that is set off in another way had a colon."""

    def rewritten(found: re.Match[str]) -> str:
        label = found[1] or found[2]
        return f"{label}: " if plain(label) in FIELDS else found[0]

    return WITHOUT_COLON.sub(rewritten, text)


def find(text: str) -> Iterator[Label]:
    """Each known label, and each other word that is set out like one."""
    floor = count = 0
    for mark in LABEL_END.finditer(text):
        if label := _ending_at(text, mark, max(floor, mark.start() - LONGEST_LABEL)):
            yield label
            if (count := count + 1) == MOST_LABELS:
                return
        floor = mark.end()


def _ending_at(text: str, mark: re.Match[str], floor: int) -> Label | None:
    reach = text[floor : mark.start()]
    tail = re.match(r"[A-Za-z \t\n./_()-]*", reach[::-1])
    floor = mark.start() - (tail.end() if tail else 0)
    starts = [
        floor + word.start()
        for word in re.finditer("[A-Za-z]+", text[floor : mark.start()])
        if floor + word.start() == 0 or not text[floor + word.start() - 1].isalnum()
    ][-3:]
    if not starts or "\n" in text[starts[-1] : mark.start()] or text.startswith("//", mark.end()):
        return None
    numbered = mark[0].startswith("#")
    for start in starts:
        name = plain(text[start : mark.start()])
        if name not in FIELDS or _takes_end_of_value(text, start, mark.start()):
            continue
        field = "number" if numbered and name == "call" else FIELDS[name]
        # In "12 Oak St Apt #4" the sign is part of the address.
        if mark[0].strip() != "#" or field in ("number", "phone"):
            return _label(text, start, mark.end(), name, field, known=True)
    if not mark[0].endswith(":"):
        return None
    on_its_line = [start for start in starts if "\n" not in text[start : mark.start()]]
    whole = _label(text, on_its_line[0], mark.end(), "", None, known=False)
    if whole.starts_line or whole.after_separator:
        return whole
    return _label(text, starts[-1], mark.end(), "", None, known=False)


def _takes_end_of_value(text: str, start: int, end: int) -> bool:
    """In "CALL: Alarm\\nLocation:" and "12 Oak Street Address:", only the last word is the label."""
    first, *others = plain(text[start:end]).split()
    before = _label(text, start, end, "", None, known=False)
    if not others:
        return False
    if "\n" in text[start:end]:  # A wrapped line may split a label, but a page of short lines does not.
        line = text[max(0, start - 200) : start].rpartition("\n")[2]
        return len(line) < 30 or plain(" ".join(others)) in FIELDS
    return first in ("street", "fire") and not (before.starts_line or before.after_separator)


def _label(text: str, start: int, end: int, name: str, field: Field | None, *, known: bool) -> Label:
    before = text[max(0, start - 40) : start]
    last = before.rstrip(" \t*-[(")[-1:]
    separated = last in (";", "|") or before.endswith(("  ", "\t"))
    return Label(start, end, name, field, known, last in ("", "\n"), separated)
