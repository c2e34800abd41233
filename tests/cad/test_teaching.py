"""Formats that are taught from marked samples. Every page here is invented."""

import random

import pytest

from cad.pages.reading import teaching
from cad.pages.reading.reader import read
from tests.support.pages import marked

# The samples that are taught, and then other pages with the marks that they should be given.
FORMATS = {
    "another order, with blanks": (
        ["{number:26-0107};{street:12 OAK ST};;{nature:HOUSE FIRE};01/04/2027 14:02;{units:E1,E2};"
         "{notes:Smoke}",
         "{number:26-0108};{street:40 ELM ST};{apartment:2B};{nature:FALL};01/04/2027 15:10;{units:M1};"],
        ["{number:26-0109};{street:MILL RD / PINE ST};;{nature:MVA W/INJ};01/05/2027 01:00;;"
         "{notes:Two cars; one over}",
         "{number:26-0110};{street:TOWN PARK};{apartment:LOT 9};{nature:SIG 44};;{units:E1 STA5};"
          "{notes:Rear}"],
    ),
    "stars": (
        ["Dispatch ** 14:33 ** {nature:BARN FIRE} ** {street:6 MILL RD} ** {place_name:Hill Farm} ** "
         "{caller:The Owner} ** {phone:(209) 555-0142} ** {notes:Hay inside}"],
        ["Dispatch ** 09:01 ** {nature:FALL (ELDERLY)} ** {street:40 ELM ST} **  ** {caller:A Son} ** "
         "{phone:209-555-0143} ** {notes:Key under\nthe mat}"],
    ),
    "lines": (
        ["(County 911) AFD\n{nature:Chest Pain}\n{street:40 ELM ST}\n{district:312}\n{units:E1}\n"
         "{notes:Awake}"],
        ["(County 911) AFD\n{nature:Wires Down}\n{street:MILL RD / PINE ST}\n{district:9}\n{units:E1 E2}\n"
         "{notes:Arcing\nRoad blocked}",
         "(County 911) AFD\n{nature:Alarm}\n{street:12 OAK ST}\n{district:4}\n{units:L1}"],
    ),
    "a sentence": (
        ["{units:E1} respond to {nature:HOUSE FIRE} at {street:12 OAK ST} in {city:ALDER}. "
         "{notes:Smoke showing}"],
        ["{units:E1, M2} respond to {nature:PERSON STUCK IN ELEVATOR} at {street:400 N MAIN ST} in "
         "{city:BIRCH FALLS}. {notes:Meet staff at the door. Floor 2}"],
    ),
    "its own labels, some optional": (
        ["Sit: {nature:FALL} Scene: {street:40 ELM ST} Door: {apartment:2} Rigs: {units:M1}",
         "Sit: {nature:CAR FIRE} Scene: {street:6 MILL RD} Nr: {cross_streets:PINE ST} Rigs: {units:E1}"],
        ["Sit: {nature:ALARM} Scene: {street:12 OAK ST} Door: {apartment:9} Nr: "
         "{cross_streets:ELM ST / ASH CT} Rigs: {units:E1 L1}",
         "Sit: {nature:SIG 44} Scene: {street:1200 COUNTY\nROAD 9} Rigs: {units:E2}"],
    ),
    "dashes, which values also hold": (
        ["{nature:FALL} - {street:40 ELM ST}, {city:ALDER} - {units:M1} #{number:7001}"],
        ["{nature:FIRE - RESIDENTIAL} - {street:12 OAK ST}, {city:BIRCH} - {units:E1, E2} #{number:7002}",
         "{nature:MVA} - {street:I-5 AT EXIT 12}, {city:ALDER} - {units:R1} #{number:7003}"],
    ),
    "only spaces": (
        ["{number:26-0107} {nature:HOUSE FIRE} {street:12 OAK ST} {city:ALDER} {units:E1 E2}"],
        ["{number:26-0108} {nature:FALL} {street:4000 OLD MILL POND RD} {city:BIRCH FALLS} {units:M1}",
         "{number:26-0109} {nature:MVA WITH INJURIES} {street:7 PINE AVE} {city:ALDER} {units:E1 R1 M2}"],
    ),
    "fixed columns": (
        ["{nature:FALL}        {street:40 ELM ST}        {apartment:2}    {units:M1}"],
        ["{nature:GARAGE FIRE} {street:1200 OLD MILL RD}      {units:E1 E2}",
         "{nature:SIG 44}      {street:TOWN PARK}        {apartment:LOT9}"],
    ),
    "the subject": (
        ["Subject: Call {number:7001} / {nature:FALL}\n{street:40 ELM ST} | {position:37.71,-121.52}"],
        ["Subject: Call {number:7002} / {nature:CAR FIRE}\n{street:6 MILL RD} | {position:37.72,-121.53}"],
    ),
}  # fmt: skip


@pytest.mark.parametrize("name", FORMATS)
def test_a_taught_format_reads_other_pages_of_its_kind(name):
    taught, others = ([*map(marked, texts)] for texts in FORMATS[name])
    formats = {name: teaching.infer(taught)}
    for page in taught + others:
        body, subject = teaching.parts_of(page.text)
        reading = read(f"{body}\n\nCONFIDENTIALITY NOTICE: Do not share.", subject, formats)
        wanted = dict.fromkeys(("apartment", "place_name", "cross_streets"), "")
        wanted |= {mark.field: page.value(mark) for mark in page.spans}
        found = {field: getattr(reading, field) for field in wanted}
        found |= {
            "units": " ".join(reading.units),
            "notes": " ".join(reading.notes[-1].split()) if reading.notes else "",
            "position": reading.position and "{},{}".format(*reading.position),
        }
        wanted["units"] = " ".join(wanted.get("units", "").replace(",", " ").split())
        assert (reading.format_name, {field: found[field] for field in wanted}) == (name, wanted)


VALUES = {
    "nature": ["FALL", "MVA W/INJ", "HOUSE FIRE", "SIG 44", "Wires Down", "10-50 PI"],
    "street": ["12 OAK ST", "MILL RD & PINE ST", "4000 County Road 9", "I-5 NB MM 12"],
    "city": ["ALDER", "BIRCH FALLS", ""],
    "place_name": ["Corner Market", "ST. MARY'S HALL", ""],
    "number": ["26-0107", "F27000123"],
    "cross_streets": ["ELM ST", "ASH CT AND 5TH AVE", ""],
    "phone": ["209-555-0142", "(209) 555-0143", ""],
    "unmarked": ["01/04/2027 14:02", "P1", "MAP 12 B"],
}


@pytest.mark.parametrize("separator", [";", " | ", "\t", "\n", " // ", "~", ", ", "*", " - "])
def test_one_sample_teaches_any_order_of_separated_fields(separator):
    chance = random.Random(separator)
    for _ in range(5):
        order = ["nature", "street", *chance.sample([*VALUES][2:], chance.randint(1, 5))]
        chance.shuffle(order)
        first = {field: chance.choice([*filter(None, VALUES[field])]) for field in order}
        sample = [first[field] if field == "unmarked" else f"{{{field}:{first[field]}}}" for field in order]
        formats = {"taught": teaching.infer([marked(separator.join([*sample, "{notes:Rear door}"]))])}
        for _ in range(3):
            page = {field: chance.choice(VALUES[field]) for field in order}
            page[order[0]] = first[order[0]]  # A blank first line could not be told from no line.
            text = separator.join([*page.values(), "Smoke showing, all out"])
            reading = read(text, "", formats)
            page.pop("unmarked", None)
            assert {field: getattr(reading, field) for field in page} == page, (sample, text)
            assert reading.notes[-1] == "Smoke showing, all out"


def test_no_taught_format_takes_a_page_of_a_built_in_shape_or_prose():
    formats = {name: teaching.infer([*map(marked, taught)]) for name, (taught, _) in FORMATS.items()}
    pages = {
        "CALL: FALL\nADDR: 40 ELM ST\nCITY: ALDER\nUNIT: E1\nINFO: Awake": "labeled",
        "CALL: FALL ADDR: 40 ELM ST CITY: ALDER": "labeled",
        "FALL;40 ELM ST;ALDER;Awake - alert, in the kitchen": "semicolons",
        "Hello all\nThe meeting is moved\nto Tuesday at 7, in the hall - thanks": "unread",
    }
    assert {text: read(text, "", formats).shape for text in pages} == pages


@pytest.mark.parametrize(
    ("samples", "reason"),
    [
        (["FALL | 40 ELM ST"], "Mark the nature and the address"),
        (["{nature:FALL} | {street:40 ELM ST}", "{nature:FALL} | 6 MILL RD"], "Mark the address on page 2"),
        (["{nature:FALL} | {street:40 ELM ST}", "{street:6 MILL RD} | {nature:FALL}"],
         "Page 1 has the nature before the address"),
        (["{street:40 ELM ST}|{city:ALDER}|X", "{street:6 MILL RD}|{place_name:BIRCH}|X"], "you marked"),
    ],
)  # fmt: skip
def test_samples_that_disagree_say_how(samples, reason):
    with pytest.raises(teaching.Disagreement, match=reason):
        teaching.infer([*map(marked, samples)])
