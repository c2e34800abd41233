"""The page reader, by example and by property. Every page here is invented."""

import re
import textwrap

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cad import narrative, natures
from cad.pages.reading import envelope, labels, layouts, teaching, values
from cad.pages.reading.reader import read
from tests.support.pages import marked

SEEDED = settings(max_examples=100, derandomize=True, database=None, deadline=None)
FIRE = {"nature": "HOUSE FIRE", "address": "12 OAK ST, ALDER"}
INFO = "Smoke is coming from the roof and the second floor, and everyone is said to be out of the house."
LABELED = f"CALL: HOUSE FIRE\nADDR: 12 OAK ST\nCITY: ALDER\nID: 26-0107\nUNIT: E1, E2\nINFO: {INFO}"
SEMICOLONS = f"HOUSE FIRE;12 OAK ST;ALDER;{INFO}"
DISCLAIMER = (
    "This email and any attachments\nare confidential. If it reached you in error, call\nPhone: 555-0100."
)


def said(reading, expected):
    return {name: getattr(reading, name) for name in expected}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("nature: HOUSE FIRE; location: 12 OAK ST; town: ALDER; inc#: 7001", FIRE | {"number": "7001"}),
        ("Inc# 7001 Type:HOUSE FIRE Loc:12 OAK ST City:ALDER", FIRE | {"number": "7001", "notes": []}),
        ("Call Type:\nHOUSE FIRE\nAddress:\n12 OAK ST\nCity:\nALDER", FIRE),
        ("TYPE=HOUSE FIRE|ADDR=12 OAK ST|CITY=ALDER|PRI=1", FIRE | {"notes": ["PRI= 1"]}),
        ("HOUSE FIRE\nADDR: 12 OAK ST\nCITY: ALDER", FIRE | {"notes": []}),
        ("CALL: 26-0107\nPROBLEM: HOUSE FIRE\nADDR: 12 OAK ST, ALDER", FIRE | {"number": "26-0107"}),
        ("Event: HOUSE FIRE\nLoc: Corner Market\nAdd: 12 OAK ST, ALDER",
         FIRE | {"place_name": "Corner Market"}),
        ("CALL: FALL\nADDR: 12 OAK ST\nUNIT: 4\nUNITS: M1", {"address": "12 OAK ST Apt 4", "units": ["M1"]}),
        ("CALL: FALL ADDR: 12 OAK ST APT #4 X-ST: ELM / PINE",
         {"address": "12 OAK ST APT #4", "cross_streets": "ELM / PINE"}),
        ("CALL: FALL ADDR: 12 Oak Street Address: 5 Elm",
         {"address": "12 Oak Street", "notes": ["Address: 5 Elm"]}),
        ("CALL: MEDICAL: FALL\nADDR: 12 OAK ST RISK: Dog",
         {"nature": "MEDICAL: FALL", "notes": ["RISK: Dog"]}),
        ("CALL: FALL\nADDR: 12 OAK ST\nThe Daughter called",
         {"address": "12 OAK ST", "notes": ["The Daughter called"]}),
        ("CALL: FALL\nADDR: 12 OAK ST (209) 555-0142",
         {"address": "12 OAK ST", "notes": ["ADDR: 12 OAK ST (209) 555-0142"]}),
        ("CALL: FALL\nADDR: 1 A ST\nINFO: at 14:02, location: rear\nline two",
         {"notes": ["at 14:02, location: rear\nline two"]}),
        ("INFO: Rear door\nCALL: FALL\nADDR: 1 A ST\nID: N/A\nX: /",
         {"nature": "FALL", "number": "", "cross_streets": ""}),
        ("CALL: FALL\nADDR: 1 A ST\nRP: The Son\nCB#: 555-0142\nBOX: 4",
         {"caller": "The Son", "phone": "555-0142", "district": "4"}),
        ("CALL: FALL\nADDR: 1 A ST\nLAT: 37.7 LON: -121.5", {"position": (37.7, -121.5)}),
        ("CALL: FALL\nADDR: 1 A ST\nGPS: 37°30'N 121°15'W", {"position": (37.5, -121.25)}),
        ("CALL: FALL\nADDR: 1 A ST\nGPS: 0.000, 0.000", {"position": None, "notes": []}),
        ("CALL: FALL\nADDR: 1200 Old\nMill Road\nCITY: ALDER", {"address": "1200 Old Mill Road, ALDER"}),
        ("CALL: FALL\nADDR: 1 A ST\nINFO: Fell\nLocation: Bath\nUnit: 4B is locked\nCallback: 555-0142",
         {"place_name": "", "units": [], "phone": "555-0142"}),
        ("CAD: HOUSE FIRE;12 OAK ST;ALDER;", FIRE),
        ("Wires down;Town Park;Alder;Arcing", {"address": "Town Park, Alder"}),
        ("ID: 26-0107 CANCELLED", {"number": "26-0107", "ends_call": True}),
        ("Call 26-0107 has been canceled.", {"number": "26-0107", "ends_call": True}),
        (f"{LABELED}\nCLOSED: 14:55", {"ends_call": True}),
        (f"{LABELED}\nCLOSED: 00:00", {"ends_call": False}),
        (f"Disregard previous page\n{LABELED}", {"ends_call": False}),
        ("CALL: BRUSH FIRE\nPLACE: Town Park", {"address": "Town Park"}),
        ("HOUSE FIRE; 12 OAK ST; ALDER; One; two; Location: rear",
         FIRE | {"notes": ["One; two; Location: rear"]}),
        ("HOUSE FIRE;12 OAK ST;;", {"address": "12 OAK ST", "notes": []}),
        ("HOUSE FIRE;12 OAK ST;ALDER\nMore", FIRE | {"notes": ["More"]}),
        ("SIG 44;TOWN PARK;ALDER;Rear;UNITS: E1;PHONE: 555-0142",
         {"address": "TOWN PARK, ALDER", "units": ["E1"], "phone": "555-0142"}),
        ("BOAT FIRE;37.71,-121.52;;Adrift", {"position": (37.71, -121.52)}),
        ("HOUSE FIRE;12 OAK ST;ALDER;Smoke (1/2) Reply STOP to opt out", FIRE | {"notes": ["Smoke"]}),
        ("Incident Type - HOUSE FIRE\nAddress - 12 OAK ST\nCity\tALDER", FIRE | {"notes": []}),
        ("[CALL] HOUSE FIRE [ADDR] 12 OAK ST [CITY] ALDER", FIRE | {"notes": []}),
        ("CALL: HOUSE FIRE / ADDR: 12 OAK ST / CITY: ALDER - ID: 7001", FIRE | {"notes": []}),
        ("CALL: FALL ADDR: 12 1/2 OAK ST 01/02/27 13:45", {"address": "12 1/2 OAK ST"}),
        ("CALL: FALL ADDR: 12 OAK ST https://maps.example/?q=1", {"address": "12 OAK ST"}),
        ("CALL: CALLER REPORTS HOUSE FIRE\nADDR: 900-1000 RP JONES RD",
         {"nature": "CALLER REPORTS HOUSE FIRE", "address": "900-1000 RP JONES RD"}),
        ("CALL: CO ALARM\nADDR: 12 N YSOLDE QUILL RD\nCALLER: Ysolde Quill",
         {"address": "12 N YSOLDE QUILL RD"}),
        ("CALL: CO ALARM\nADDR: 1 A ST\nCALLER: Alarm Co", {"nature": "CO ALARM"}),
        ("CALL: FALL\nADDR: MAIN ST & BROADWAY 209-555-0142", {"address": "MAIN ST & BROADWAY"}),
        ("Hello; the Neighbor called about a fire; please go; thanks", {"shape": "unread", "address": ""}),
        ("26-0107;HOUSE FIRE;12 OAK ST;ALDER", {"shape": "unread"}),
        ("Lunch. Place: the hall", {"shape": "unread", "notes": ["Lunch. Place: the hall"]}),
    ],
)  # fmt: skip
def test_each_shape_is_read_with_no_setup(text, expected):
    assert said(read(text), expected) == expected


@pytest.mark.parametrize(
    "caller",
    [
        "Ysolde Quill 209-555-0177", "(caller Ysolde Quill)", "RP Ysolde Quill 2095550177",
        "QUILL, YSOLDE +1 (209) 555 0177", "Ysolde Quill 555-0177", "- Ysolde Quill\nCALLER: QUILL, YSOLDE",
    ],
)  # fmt: skip
def test_the_caller_is_kept_out_of_whichever_public_field_held_them(caller):
    page = {
        "CALL": "HOUSE FIRE",
        "ADDR": "12 OAK ST NW APT 4",
        "CITY": "ALDER",
        "PLACE": "Mill",
        "X": "ELM ST",
    }
    for label in page:
        reading = read("\n".join(f"{one}: {page[one]} {caller if one == label else ''}" for one in page))
        shown = " ".join([reading.nature, reading.address, reading.place_name, reading.cross_streets])
        assert not re.search("ysolde|quill|0177", shown, re.I), label
        assert (reading.nature, reading.street) == (page["CALL"], page["ADDR"])
        assert "ysolde" in "".join(reading.notes).casefold()


def test_a_place_that_is_named_for_the_caller_is_only_in_the_notes():
    reading = read("CALL: FALL\nPLACE: Quill residence\nADDR: 1 Quill Rd\nCALLER: Ysolde Quill")
    assert (reading.place_name, reading.address, reading.notes) == (
        "",
        "1 Quill Rd",
        ["PLACE: Quill residence"],
    )


def wrapped(text, width):
    return "\n".join(textwrap.fill(line, width, break_on_hyphens=False) for line in text.split("\n"))


WRAPPINGS = {
    "gmail": "---------- Forwarded message ---------\nFrom: CAD <cad@example.org>\nDate: Mon, Jan 4\n"
     "Subject: Page\nTo: <a@example.org>\n\n\n{}",
    "outlook": "________________________________\nFrom: CAD\nSent: Monday\nTo: Station <a@example.org>;\n "
     "b@example.org\nSubject: CAD Page\n\n{}",
    "apple": "Sent from my iPhone\n\nBegin forwarded message:\n\n> From: CAD\n> Date: January 4\n> To: "
     "a@example.org\n> Subject: Page\n>\n{quoted}",
    "reply": "On Mon, Jan 4, CAD wrote:\n{quoted}",
    "banner": "CAUTION: This email originated from outside the county.\n\n{}",
    "disclaimer": f"{{}}\n\n{DISCLAIMER}",
    "disclaimer at once": f"{{}}\n{DISCLAIMER}",
    "gateway": "1 of 2\nFRM:cad@example.org\nMSG:{}\nTxt STOP to end",
}  # fmt: skip


@pytest.mark.parametrize("wrapping", WRAPPINGS)
def test_what_mail_puts_around_a_page_changes_nothing(wrapping):
    for page in (LABELED, LABELED.replace("\n", " "), SEMICOLONS):
        for width in (40, 60, 72):
            text = wrapped(page, width)
            reading = read(WRAPPINGS[wrapping].format(text, quoted=textwrap.indent(text, "> ")))
            assert said(reading, FIRE) == FIRE
            assert (" ".join(reading.notes).split(), reading.phone) == (INFO.split(), "")
            assert reading.units == ([] if page == SEMICOLONS else ["E1", "E2"])


def test_a_signature_gives_no_callback_number_and_a_forwarders_words_are_a_note():
    reading = read(
        f"Use the side road\n{WRAPPINGS['gmail'].format(LABELED)}\n-- \nCounty 911\nPhone: 555-0100"
    )
    assert (reading.phone, reading.notes) == ("", ["Use the side road", INFO, "County 911\nPhone: 555-0100"])


@pytest.mark.parametrize(
    ("subject", "text"),
    [
        ("Fwd: [EXTERNAL] HOUSE FIRE", "ADDR: 12 OAK ST\nCITY: ALDER"),
        ("CALL: HOUSE FIRE", "ADDR: 12 OAK ST\nCITY: ALDER"),
        ("HOUSE FIRE", "12 OAK ST;ALDER;"),
        ("HOUSE FIRE;12 OAK ST", "ALDER;"),
        ("HOUSE FIRE;12 OAK ST;ALDER;", ""),
        ("", "FRM:cad@example.org\nSUBJ:HOUSE FIRE\nMSG:ADDR: 12 OAK ST CITY: ALDER"),
        ("CAD Page", "HOUSE FIRE;12 OAK ST;ALDER;"),
    ],
)
def test_the_subject_may_hold_part_of_the_page(subject, text):
    assert said(read(text, subject), FIRE | {"notes": []}) == FIRE | {"notes": []}


def test_only_a_phrase_that_stands_alone_ends_a_call_or_makes_it_a_drill():
    ending = [
        "CANCEL",
        "**CANCELLED** FALL",
        "CANCEL FIRE ALARM",
        "FALL - CLEARED",
        "CALL CLOSED",
        "DISREGARD",
    ]
    tests = [
        "TEST",
        "TEST PAGE - DISREGARD",
        "WEEKLY PAGER TEST",
        "DRILL: HOUSE FIRE",
        "MVA (THIS IS A DRILL)",
    ]
    real = [
        *("CLEAR CREEK FLOODING", "CLOSED HEAD INJURY", "TREE DOWN - ROAD CLOSED", "FRACTURE, CLOSED"),
        *("HAND CAUGHT IN DRILL", "INJURY - DRILL", "DRILL RIG FIRE", "TEST LAB FIRE", "THIS IS NOT A DRILL"),
        *("FIRE ALARM - CANCEL REQUESTED", "CLEAR THE ROADWAY"),
    ]
    readings = {nature: read(f"CALL: {nature}\nADDR: 12 OAK ST") for nature in ending + tests + real}
    assert [nature for nature, reading in readings.items() if reading.ends_call] == ending
    assert [nature for nature, reading in readings.items() if reading.drill] == tests
    assert read("This is a test page. Please ignore.").drill
    assert read(LABELED + "\nSTATUS: Closed").ends_call


def test_natures_are_guessed():
    guesses = {
        "structure_fire": ["HOUSE FIRE", "FIRE-RESIDENTIAL", "STRUC FIRE", "SMOKE IN BLDG", "CHIMNEY FIRE"],
        "vehicle_fire": ["CAR FIRE", "FIRE/VEHICLE"],
        "outside_fire": ["BRUSH FIRE", "FIRE - GRASS", "ILLEGAL BURN"],
        "vehicle_crash": ["MVA W/INJ", "10-50 PI", "ACCIDENT W/INJURIES", "CAR VS STRUCTURE", "PED STRUCK"],
        "medical": ["CHEST PAINS", "DIFF BREATHING", "MEDICAL ALARM", "LIFT ASSIST", "UNRESPONSIVE"],
        "alarm": ["COMMERCIAL FIRE ALARM", "FIRE ALARM RESIDENTIAL", "CO DETECTOR", "STRUCTURE FIRE ALARM"],
        "hazmat": ["GAS LEAK", "ODOR OF GAS", "HAZ-MAT"],
        "rescue": ["WATER RESCUE", "STRUCTURE COLLAPSE", "TRAPPED IN ELEVATOR"],
        None: ["SIG 44", "WIRES DOWN", "FIRE", ""],
    }
    wanted = {nature: guess for guess, said in guesses.items() for nature in said}
    assert {nature: natures.guess(nature) for nature in wanted} == wanted


def test_a_list_of_units_is_split_however_it_is_written():
    assert values.unit_names("E1 E2/M3 TONE STA5") == ["E1", "E2", "M3", "TONE", "STA5"]
    assert values.unit_names("Engine 1 Medic 2 and AFD/L1") == ["Engine 1", "Medic 2", "AFD/L1"]
    assert values.unit_names("Birch Engine 1, Duty Officer,") == ["Birch Engine 1", "Duty Officer"]


@pytest.mark.parametrize(
    ("had", "sent", "new"),
    [
        (["Two cars. One is on its roof."], "Two cars. One is on\nits roof. Road closed.", "Road closed."),
        (["14:02 Two cars"], "14:05 One trapped\n14:02 Two cars", "14:05 One trapped"),
        (["Breathing"], "Not breathing", "Not breathing"),
        (["Not breathing. Breathing."], "Not breathing. Breathing. Not breathing.", "Not breathing."),
        (["TWO CARS IN DITCH", "… ONE TRAPPED"], "TWO CARS IN DITCH ONE TRAPPED WIRES DOWN", "… WIRES DOWN"),
        (["TWO CARS IN DITCH ONE TRAPPED"], "TWO CARS IN DITCH", ""),
        (["Patient is awake but confused"], "Fell. Patient is", "Fell. Patient is"),
    ],
)
def test_only_the_new_part_of_a_narrative_is_a_note(had, sent, new):
    assert narrative.new_note([sent], had) == new


FRAGMENTS = st.sampled_from([
    "CALL:", "ADDR:", "Loc:", "INFO:", "UNIT:", "ID:", "GPS:", "LAT:", "LON:", "X:", "APT:", "INC#", "=", ";",
    "|", "\t", "   ", "\n", "\n\n", "\r\n", "\0", "> ", "-- ", "From: a", "To: b", "Subject: c", "Thanks,",
    "12 OAK ST", "HOUSE FIRE", "CANCEL", "E1", "37.7", "-121.5", "209-555-0142", "N/A", "long " * 30,
    "Begin forwarded message:", DISCLAIMER, "Reply STOP to end",
])  # fmt: skip
PAGES = st.lists(FRAGMENTS | st.text(max_size=12), max_size=25).map(" ".join)
FORMATS = {
    "bars": teaching.infer([marked("{nature:FALL} | {street:40 ELM ST} | {units:E1} | {notes:Rear door}")]),
    "lines": teaching.infer([marked("{nature:FALL}\n{street:40 ELM ST}\t{phone:555-0142}")]),
    "columns": teaching.infer([marked("{nature:FALL}     {street:40 ELM ST}  {units:E1}")]),
    "spaces": teaching.infer([marked("{number:7001} {nature:FALL} {street:40 ELM ST} {city:ALDER}")]),
}


def words_of(*texts):
    return set(re.findall(r"[^\W_]+", " ".join(texts)))


@SEEDED
@given(PAGES, PAGES.map(lambda text: text[:40]), st.sampled_from([{}, FORMATS]))
def test_no_word_of_any_page_is_dropped_and_each_field_fits(text, subject, formats):
    reading = read(text, subject, formats)
    fields = [value for value in vars(reading).values() if isinstance(value, str)]
    kept = " ".join([*fields, *reading.notes, *reading.set_aside])
    assert [word for word in words_of(envelope.printable(f"{text} {subject}")) if word not in kept] == []
    assert all(len(value) <= 120 and "\n" not in value for value in (reading.address, *fields))
    if reading.shape == "unread":
        assert envelope.printable(text).strip() in "".join(reading.notes)
        assert reading.address == ""


PROSE = st.lists(st.from_regex(r"q[a-z]{2,8}[.,;:]?", fullmatch=True), min_size=1, max_size=30).map(" ".join)


@SEEDED
@given(PROSE, PROSE, st.sampled_from([LABELED, LABELED.replace("\n", " "), SEMICOLONS]), st.integers(40, 90))
def test_what_is_not_understood_reaches_the_notes_and_never_the_address(above, below, page, width):
    above = above.replace(";", "")
    reading = read(wrapped(f"{above}\n\n{page} {below}", width))
    assert said(reading, FIRE) == FIRE
    assert words_of(above, below) <= words_of(*reading.notes)


@pytest.mark.parametrize(
    "piece",
    [
        "a",
        " ",
        "\n",
        ";",
        ":",
        "X:",
        "CALL: ",
        "1",
        "1.",
        "> ",
        "From: a\nTo: b\n",
        "this email ",
        "a|",
        "(",
        "a ",
    ],
)
def test_the_work_on_a_hostile_page_is_bounded(piece, monkeypatch):
    """It counts the costly steps, and a pattern that backtracked would not finish on this much text."""
    steps = []
    for owner, name in ((layouts._Division, "_cost_of_value"), (labels, "_label")):
        original = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *a, do=original, **k: steps.append(1) or do(*a, **k))
    for start in ("", "CALL: FALL ADDR: "):
        assert read(start + piece * (70_000 // len(piece)), piece * 2000, FORMATS).notes
    assert len(steps) < 100_000
