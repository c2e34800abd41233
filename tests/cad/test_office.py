"""The office's side of dispatch pages."""

import pytest

from agencies.models import AuditEntry, Unit
from cad import vocabulary
from cad.models import Nature
from hub import housekeeping
from incidents.models import Incident
from tests.support.office import administrator
from tests.support.pages import Gateway, marked
from tests.support.scene import ago

SAMPLE = marked("{number:7001} | {nature:FALL} | {street:40 ELM ST} | {caller:The Daughter}")
SAMPLES = [{"text": SAMPLE.text, "marks": [mark._asdict() for mark in SAMPLE.marks]}]
OTHER = "7002 | CAR FIRE | 6 MILL RD | A Driver"


@pytest.fixture
def office(api):
    return administrator(api)


@pytest.fixture
def cad(api):
    return Gateway(api)


def test_an_unread_page_is_listed_and_a_format_taught_from_it_reads_the_next(office, cad, settings):
    cad.page(f"{SAMPLE.text}\n\nCONFIDENTIALITY NOTICE: Do not share.")
    [listed] = office.get("pages/")["received"]
    assert (listed["shape"], listed["outcome"]) == ("unread", "opened")
    assert office.get(f"pages/{listed['id']}/")["sample"] == SAMPLE.text
    preview = office.post("pages/formats/preview/", samples=[*SAMPLES, {"text": f"> {OTHER}"}])
    assert [one["reading"]["address"] for one in preview["samples"]] == ["40 ELM ST", "6 MILL RD"]
    office.post("pages/formats/", name="County", samples=SAMPLES)
    assert "Daughter" not in str(list(AuditEntry.objects.values()))
    settings.MUSTER_RETAIN_IDENTITY_DAYS = 0
    housekeeping.tidy()
    [kept] = office.get("pages/formats/")["formats"]
    assert (kept["samples"], kept["fields"]) == ([], ["number", "nature", "street", "caller"])
    call = cad.page(OTHER)
    assert (call.facts("type", "number"), call.one("caller")["name"]) == (
        ("vehicle_fire", "7002"),
        "A Driver",
    )


def test_marks_that_make_no_format_are_refused_with_the_reason(office):
    beyond = [{"text": "FALL", "marks": [{"field": "street", "first": 0, "last": 9}]}]
    refused = office.call("POST", "pages/formats/", {"name": "County", "samples": beyond}).json()
    problem = office.post("pages/formats/preview/", samples=beyond)["problem"]
    assert (refused["code"], refused["detail"]) == ("samples_disagree", problem)
    assert problem.startswith("The marks on page 1 do not fit it.")


def test_trying_a_page_opens_no_call_and_lists_no_word(office):
    tried = office.post("pages/try/", text="CALL: MVA W/INJ\nADDR: 6 MILL RD\nUNIT: ENG01 X9")
    assert (tried["type"], [unit["means"] for unit in tried["units"]]) == (
        "vehicle_crash",
        [["Engine 1"], []],
    )
    assert (Incident.objects.count(), office.get("pages/natures/")["total"]) == (0, 0)


def test_a_nature_is_listed_when_seen_and_the_agencys_table_wins(office, cad, monkeypatch):
    assert cad.page("SIG 44;1 A ST;;").warnings == ["unknown_nature"]
    [seen] = office.get("pages/natures/")["natures"]
    assert (seen["word"], seen["mapped"], seen["type"]) == ("SIG 44", False, None)
    office.post("pages/natures/", word="sig-44", type="hazmat")
    office.post("pages/natures/", word="GAS LEAK", type="other", drill=True)
    assert cad.page("SIG 44;2 A ST;;").facts("type", "drill") == ("hazmat", False)
    assert cad.put("9", nature="Gas leak", address="3 A St").facts("type", "drill") == ("other", True)
    monkeypatch.setattr(vocabulary, "MOST_UNMAPPED", 1)
    for nature in ("SIG 1", "SIG 2"):
        cad.page(f"{nature};2 A ST;;")
    assert sorted(Nature.objects.values_list("word", flat=True)) == ["GAS LEAK", "SIG 2", "sig-44"]
    office.delete(f"pages/natures/{seen['id']}/")
    assert cad.page("SIG 44;4 A ST;;").facts("type") == ("other",)


def test_a_test_page_is_listed_as_a_drill_and_a_cancellation_is_not_listed(office, cad):
    for nature in ("TEST PAGE", "CANCEL"):
        cad.page(f"{nature};1 A ST;;")
    assert [(one["word"], one["drill"]) for one in office.get("pages/natures/")["natures"]] == [
        ("TEST PAGE", True)
    ]


def test_a_neighbors_unit_on_our_run_card_is_known_by_its_call_sign_alone(cad):
    call = cad.page("CALL: MVA\nADDR: 6 MILL RD\nUNIT: E1 MED1 M3")
    assert (sorted(call.units()), call.warnings) == (["AEMS/M1", "AFD/E1"], ["unknown_unit"])


def test_a_unit_name_means_several_units_a_neighbors_unit_or_nothing(api, office, cad):
    refused = office.call("POST", "pages/unit-names/", {"word": "AMB7", "units": ["AEMS/M3"]})
    assert refused.json()["code"] == "not_shared"
    ems = administrator(api, "AEMS")
    office.post("neighbors/", agency="AEMS")
    ems.post(f"neighbors/{ems.post('neighbors/', agency='AFD')['id']}/", add_units=["AEMS/M3"])
    office.post("pages/unit-names/", word="AMB7", units=["AEMS/M3"])
    office.post("pages/unit-names/", word="STA5", units=["AFD/E2", "AFD/R1"])
    office.post("pages/unit-names/", word="E1")
    call = cad.page("CALL: MVA\nADDR: 6 MILL RD\nUNIT: STA05 AMB7 E1 X9")
    assert (sorted(call.units()), call.warnings) == (["AEMS/M3", "AFD/E2", "AFD/R1"], ["unknown_unit"])
    listed = [(one["word"], one["known"]) for one in office.get("pages/unit-names/")["unit_names"]]
    assert (listed[0], len(listed)) == (("X9", False), 4)
    units = [{"callsign": name, "dispatched_at": ago(minutes=1)} for name in ("E1", "STA5")]
    drill = cad.put("8", type="alarm", address="1 A St", drill=True, units=units)
    assert (sorted(drill.units()), Unit.objects.filter(listed=False).count()) == (["AFD/E2", "AFD/R1"], 0)
