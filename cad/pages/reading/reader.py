"""Tries each shape of page in turn. A page that has none of them is kept whole, as a note."""

import re
from collections.abc import Mapping

from cad import natures
from cad.pages.reading import envelope, labeled, labels, layouts, purposes, semicolons, values
from cad.pages.reading.envelope import Letter
from cad.pages.reading.fields import LONGEST, Piece, Reading, assemble
from cad.pages.reading.layouts import Layout

LONGEST_READ = 60_000
LONGEST_SUBJECT = 1000
MOST_LETTERS = 8
CUT_SHORT = "The page is too long to show in full. The rest is under Dispatch pages, in the office."
CLOSING_TIMES = ("closed", "call closed", "time closed")
# A subject that is made of these says nothing about the call.
ROUTINE_WORDS = {
    *("cad", "page", "dispatch", "alert", "call", "new", "message", "notification", "incident", "text"),
    *("from", "update", "sms", "no", "subject", "911"),
}


def read(text: str, subject: str = "", formats: Mapping[str, Layout] | None = None) -> Reading:
    text, subject = envelope.printable(text), envelope.printable(subject)
    letters = envelope.letters(text[:LONGEST_READ], subject[:LONGEST_SUBJECT])
    tried = [_read_letter(letter, formats or {}) for letter in letters[:MOST_LETTERS]]
    # The newest that gives a location is the page. Of two with one subject, it is the one that has the text.
    index = max(range(len(tried)), key=lambda at: (*_worth(tried[at]), bool(letters[at].text), -at))
    reading = tried[index]
    above = [words for letter in letters[:index] if (words := letter.text.strip())]
    if reading.location or (reading.number and not reading.nature):
        reading.notes = [*above, *reading.notes]
        reading.ends_call |= any(map(purposes.ends_call, above))
    if not reading.location:
        _show_whole(reading, letters, text[:LONGEST_READ])
    reading.set_aside += [part for letter in letters for part in (*letter.set_aside, letter.subject)]
    reading.set_aside += [letter.text for letter in letters[index + 1 :]]
    if len(text) > LONGEST_READ:
        reading.notes.append(CUT_SHORT)
    reading.set_aside += [text[LONGEST_READ:], subject[LONGEST_SUBJECT:]]
    return reading


def _worth(reading: Reading) -> tuple[bool, bool]:
    return bool(reading.location), bool(reading.number)


def _show_whole(reading: Reading, letters: list[Letter], text: str) -> None:
    """An update may give only the call's number. Anything else with no location is shown as it came."""
    if reading.number and not reading.nature:
        return
    subject = letters[0].subject
    reading.notes = [whole_text(text, subject)]
    if not reading.nature:
        reading.shape = "unread"
        opening = next((letter.text for letter in letters if letter.text), subject)
        # A test that names an emergency or a street may be a real call that starts with an odd word.
        reading.drill = purposes.is_test(opening) and not natures.guess(opening)


def whole_text(text: str, subject: str) -> str:
    return (text if subject in text else f"{subject}\n{text}").strip()


def _read_letter(letter: Letter, formats: Mapping[str, Layout]) -> Reading:
    body, signature = letter.without_signature()
    reading = _read_body(body, letter.subject, formats)
    if signature and not reading.location:
        return _read_body(letter.text, letter.subject, formats)
    if signature:
        reading.notes.append(signature.lstrip("-_\n"))
    reading.notes = [note for note in reading.notes if note.strip()]
    return reading


def _read_body(body: str, subject: str, formats: Mapping[str, Layout]) -> Reading:
    if number := purposes.number_ended_by(body):
        return Reading("labeled", number=number, notes=[body], ends_call=True)
    taught = layouts.best_fit(formats, body, subject)
    if taught and (taught.cost <= layouts.CLOSE_FIT or not _is_plainly_semicolons(body)):
        reading = _finished(assemble("taught", taught.pieces), taught.pieces, subject)
        reading.format_name = taught.name
        return reading
    pieces = _labeled_pieces(body)
    # Labels that come after the third semicolon are in the details.
    is_labeled = pieces[0].value.count(";") < 2 and any(one.field == "street" for one in pieces)
    for text in () if is_labeled else _with_subject(body, subject):
        if separated := semicolons.split(text):
            return _finished(assemble("semicolons", separated), separated, subject if text == body else "")
    before, *in_subject = labeled.split(subject)
    if any(piece.field for piece in in_subject):
        pieces, subject = [*pieces, *in_subject], before.value
    heading = pieces[0].value.split("\n")[-1].strip()
    has = {piece.field for piece in pieces if piece.value}
    if "street" in has and "nature" not in has:
        if _is_nature(heading):
            pieces[:1] = [
                Piece(None, pieces[0].value.removesuffix(heading).strip()),
                Piece("nature", heading),
            ]
        elif _is_nature(subject):
            pieces.append(Piece("nature", subject))
    elif not has & {"street", "nature"}:
        # "Place:" or "X:" alone is as likely to be prose, and must not become the address.
        pieces = [
            one if one.field in ("number", "notes", "units") else one._replace(field=None) for one in pieces
        ]
    return _finished(assemble("labeled", pieces), pieces, subject)


def _labeled_pieces(body: str) -> list[Piece]:
    pieces = labeled.split(body)
    if any(one.field == "street" for one in pieces) or (rewritten := labels.with_colons(body)) == body:
        return pieces
    others = labeled.split(rewritten)
    return others if {"nature", "street"} <= {one.field for one in others} else pieces


def _is_plainly_semicolons(body: str) -> bool:
    return any(
        one.field == "street" and values.is_location(one.value) for one in semicolons.split(body) or ()
    )


def _with_subject(body: str, subject: str) -> list[str]:
    """A gateway may put the whole page, its start or only its nature in the subject."""
    if ";" in subject:
        return [body, f"{subject};{body}" if subject.count(";") < 3 else f"{subject}\n{body}"]
    starts_at_address = values.is_location(body.partition(";")[0]) and ";" in body
    return [body, f"{subject};{body}"] if subject and starts_at_address else [body]


def _is_nature(text: str) -> bool:
    is_short = len(text) <= LONGEST["nature"] and len(text.split()) <= 6
    return is_short and bool(natures.guess(text) or purposes.is_test(text))


def _finished(reading: Reading, pieces: list[Piece], subject: str) -> Reading:
    said = natures.plain(subject)
    is_repeated = any(said in natures.plain(piece.value) for piece in pieces)
    if not (is_repeated or ROUTINE_WORDS.issuperset(said.split())):
        reading.notes.insert(0, subject)
    heading = pieces[0].value if pieces and pieces[0].field is None else ""
    statuses = [one.value for one in pieces if labels.plain(one.label) in ("status", "call status")]
    if not reading.nature:
        statuses += [one.value for one in pieces if not (one.field or one.label)]
    reading.ends_call = any(map(purposes.ends_call, (reading.nature, heading, subject, *statuses))) or any(
        labels.plain(one.label) in CLOSING_TIMES and re.search(r"[1-9]\d?:\d\d", one.value) for one in pieces
    )
    reading.drill = purposes.is_test(reading.nature) or (bool(reading.nature) and purposes.is_test(heading))
    if reading.drill:
        reading.ends_call = False  # "TEST PAGE, DISREGARD"
    return reading
