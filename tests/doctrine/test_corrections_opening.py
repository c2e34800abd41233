"""Numbers, a second call at one address, and reopening."""

from datetime import UTC, datetime

import pytest
import time_machine

from agencies import tokens
from agencies.models import Person
from incidents.rules.addresses import same_place
from tests.support.corrections import logs_verify
from tests.support.scene import Scene, ago, codes


def post(api, user="dispatch", **body):
    return api.call(user, "POST", "incidents/", {"agency": "AFD", "type": "alarm"} | body)


def test_numbers_run_by_the_leads_year_and_drills_and_a_cad_use_none_up(api):
    agency = Person.objects.get(username="engine1").agency
    api.tokens["cad"] = tokens.issue(Person.objects.create_user("cad", role="cad", agency=agency))

    def opened(**more):
        return post(api, address="1 Oak St", **more).json()["number"]

    with time_machine.travel(datetime(2031, 1, 1, 7, 30, tzinfo=UTC)) as clock:  # 23:30 in the county.
        assert (opened(), opened(drill=True)) == ("30-0001", "D30-0001")
        assert post(api, address="1 Oak St", confirmed=[]).status_code == 409
        call = api.call("cad", "PUT", "cad/incidents/30-0003/", {"type": "alarm", "address": "5 Elm St"})
        assert Scene(api, call.json()["id"]).one("incident")["number"] == "30-0003"
        assert (opened(), opened()) == ("30-0002", "30-0004")
        clock.shift(3600)
        scene = api.open()
        scene.estimate(hospitals=["MERCY"])
        assert [one["number"] for one in api.get("mercy", "incidents/")["incidents"]] == ["31-0001"]
        assert "(#31-0001)" in scene.one("notice")["text"]


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        ("12 Oak St", "12 OAK STREET.", True),
        ("12 Oak St", "12 oak", True),
        ("12 N. Oak St, Alder", "12 North Oak Street Apt 4", True),
        ("Corner Market, 12 Oak St", "12 Oak St at Elm", True),
        ("Oak St & 5th Ave", "Fifth Avenue and Oak Street", True),
        ("I-80 / Elm Rd", "Elm Road at Interstate 80", True),
        ("4 O'Neil Cañon Rd", "4 Oneil Canon Road", True),
        ("12 Oak St", "14 Oak St", False),
        ("12 Oak St", "12 Oak Ave", False),
        ("12 N Oak St", "12 S Oak St", False),
        ("Oak St & Elm St", "Oak St & Pine St", False),
        ("Oak St & Elm St", "Oak St", False),
        ("12 North St", "12 South St", False),
        ("???", "...", False),
    ],
)
def test_addresses_are_compared_loosely(one, other, same):
    assert same_place(one, other) == same_place(other, one) == same


def test_a_second_call_at_one_address_asks_a_person_and_warns_a_program(api):
    first = api.open("hazmat", "12 Oak St")
    number = first.one("incident")["number"]
    asked = post(api, address="12 oak street", confirmed=[])
    assert (asked.status_code, asked.json()) == (409, {
        "code": "same_address", "question": True, "confirm": "Open another incident", "incident": first.id,
        "number": number, "detail": asked.json()["detail"],
    })  # fmt: skip
    assert "Hazmat" in asked.json()["detail"]
    outsider = post(api, "birchchief", agency="BVFD", address="12 Oak St", confirmed=[]).json()
    assert (outsider["number"], "Hazmat" in outsider["detail"]) == (number, False)
    assert len(api.get("dispatch", "incidents/")["incidents"]) == 1
    assert codes(post(api, address="12 Oak St", drill=True, confirmed=[]).json()) == []
    assert codes(post(api, address="12 Oak St", confirmed=["same_address"]).json()) == []
    assert codes(post(api, address="12 Oak St").json()) == ["same_address"]
    api.open(address="9 Elm St").act("dispatch", "incident.close")
    assert post(api, address="9 Elm St", confirmed=[]).status_code == 201


def test_a_closed_incident_is_reopened_with_a_reason_and_command_starts_again(api, scene):
    scene.led("birchchief", "medic1").triage("1")
    scene.act("dispatch", "patient.transport", tag="1", hospital="MERCY", unit="AEMS/M1")
    scene.act("engine1", "pass.issue")
    assert scene.refused("engine1", "incident.reopen", reason="Rekindle") == "409 not_closed"
    scene.act("engine1", "command.terminate", function="incident", override_reason="Done")
    closed = ago(seconds=0)
    assert scene.refused("dispatch", "unit.dispatch", unit="AFD/E2") == "409 incident_closed"
    assert "Reopen it" in scene.detail
    assert scene.refused("engine1", "incident.reopen", reason=" ") == "400 invalid"
    for user in ("engine1ff", "birchchief"):
        assert scene.refused(user, "incident.reopen", reason="Rekindle") == "403 not_commander"
    other = api.open(address="5 Front St").arrive("rescue1")
    other.establish("rescue1")
    other.estimate("rescue1", hospitals=["MERCY"])
    other.act("mercy", "hospital.capacity", red=4, yellow=4, green=4)

    assert "Reason: Rekindle." in scene.act("engine2", "incident.reopen", reason="rekindle")["text"]
    assert (scene.one("incident")["status"], scene.command()["status"]) == ("open", "terminated")
    assert scene.events("mercy")[-1]["text"] == "The incident is reopened."
    assert scene.one("hospital")["remaining"]["red"] == 3
    assert scene.one("pass")["revoked"]
    assert other.refused("dispatch", "unit.dispatch", unit="AEMS/M1") == "409 unit_committed"
    assert "late_entry" in codes(scene.act("dispatch", "incident.close", at=closed, override_reason="Late"))
    scene.led()
    assert (other.command()["name"], scene.command()["name"]) == (
        "Front Street Command",
        "393 Front Street Command",
    )
    assert scene.one("clocks")["next_par_at"]
    assert logs_verify()


def test_a_past_incident_is_found_by_its_number_or_its_address(api):
    scenes = [api.open(address=address) for address in ("1 Oak St", "2 Elm St")]
    for scene in scenes:
        scene.act("dispatch", "incident.close")
    number = scenes[1].one("incident")["number"]
    for query in (f"search=%23{number}", f"search={number[-4:]}", "search=elm", "address=elm"):
        assert [one["number"] for one in api.get("engine1", f"past-incidents/?{query}")["incidents"]] == [
            number
        ]
