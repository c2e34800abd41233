import json
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import httpx
import pytest
from websockets.exceptions import ConnectionClosed, InvalidStatus

from tests.support.alerts import STEMI
from tests.support.remote import PASSWORD, events_until, frame
from tests.support.scene import REPORT, Scene, fold
from tests.support.waiting import PATIENCE_S


def at_once(calls):
    with ThreadPoolExecutor(len(calls)) as pool:
        return list(pool.map(lambda call: call(), calls))


def test_twenty_claims_at_once_give_one_commander_and_nineteen_clear_refusals(live):
    officers = [f"officer{number}" for number in range(20)]
    live.load({"people": [{"username": name, "role": "responder", "agency": "AFD"} for name in officers]})
    scene = live.open()
    scene.act("dispatch", "unit.arrive", unit="AFD/E1", crew=officers)
    claim = {"function": "incident", "report": REPORT}
    answers = at_once([lambda name=name: scene.post(name, "command.establish", claim) for name in officers])
    assert Counter((answer.status_code, answer.json().get("code")) for answer in answers) == {
        (200, None): 1,
        (409, "command_taken"): 19,
    }
    assert answers[officers.index(scene.command()["holder"])].status_code == 200


def test_a_unit_sent_to_two_incidents_at_once_ends_up_on_one(live):
    scenes = [live.open(address=f"{number} Oak St") for number in range(6)]
    answers = at_once(
        [lambda scene=scene: scene.post("dispatch", "unit.dispatch", {"unit": "AFD/E2"}) for scene in scenes]
    )
    [winner] = [scene for scene in scenes if scene.all("unit")]
    assert Counter(answer.json().get("incident") for answer in answers) == {None: 1, winner.id: 5}


def test_copies_of_one_page_at_once_open_one_incident_with_one_note(live):
    live.load({"people": [{"username": "gateway", "role": "cad", "agency": "AFD"}]})
    page = b"FALL;40 Elm St;Alder;Fell from a chair"
    answers = at_once([lambda: live.call("gateway", "POST", "cad/pages/", page).json()] * 6)
    [opened] = [answer["id"] for answer in answers if answer["created"]]
    assert {answer["id"] for answer in answers} == {opened}
    assert len(Scene(live, opened).all("call_note")) == 1


def test_two_medics_at_one_tag_make_one_patient_and_one_key_sent_at_once_acts_once(live):
    scene = live.open().arrive("medic1", "medic2")
    triage = {"tag": "1", "category": "red"}
    answers = at_once(
        [
            lambda user=user: scene.post(user, "patient.triage", triage, key="same")
            for user in ["medic1", "medic2"] * 4
        ]
    )
    assert len({answer.json()["seq"] for answer in answers}) == len(scene.one("patient")["assessments"]) == 2


def test_partners_who_send_one_alert_at_once_open_one_call_with_one_patient(live):
    alert = STEMI | {"confirmed": []}
    answers = at_once(
        [lambda user=user: live.call(user, "POST", "alerts/", alert) for user in ["medic1", "medic2"] * 3]
    )
    assert Counter(answer.json().get("code") for answer in answers) == {None: 1, "already_alerted": 5}
    calls = [one for one in live.get("dispatch", "incidents/")["incidents"] if one["status"] == "open"]
    assert [call["patients"] for call in calls] == [1]


def test_a_socket_opened_amid_writes_gets_every_event_once_and_in_order(live):
    scene = live.open()
    snapshot = scene.get("")
    with ThreadPoolExecutor(4) as pool:
        writes = [pool.submit(scene.triage, str(tag)) for tag in range(30)]
        with live.socket("dispatch", f"incidents/{scene.id}/?after={snapshot['seq']}") as socket:
            last = max(write.result()["seq"] for write in writes)
            events = events_until(socket, lambda event: event["seq"] == last)
    assert [event["seq"] for event in events] == list(range(snapshot["seq"] + 1, last + 1))
    assert fold(snapshot["state"], events) == scene.state()


def test_an_idle_socket_gets_heartbeats_and_then_only_what_its_reader_may_see(live):
    scene = live.open()
    seq = scene.act("dispatch", "hospital.capacity", hospital="MERCY", red=1, yellow=1, green=1)["seq"]
    with live.socket("mercy", f"incidents/{scene.id}/?after={seq}") as socket:
        assert [frame(socket) for _ in range(3)] == [{"events": [], "head": seq}] * 3  # Ten idle seconds.
        for hospital in ("UNIV", "MERCY"):
            last = scene.act("dispatch", "patient.transport", tag=f"for-{hospital}", hospital=hospital)["seq"]
        seen = json.dumps(events_until(socket, lambda event: event["seq"] == last))
    assert ("for-MERCY" in seen, "for-UNIV" in seen) == (True, False)


def test_a_socket_is_refused_to_strangers_and_to_other_sites(live):
    path = f"incidents/{live.open().id}/"
    with httpx.Client(base_url=live.server.url, trust_env=False, timeout=PATIENCE_S) as browser:
        credentials = {"username": "engine1", "password": PASSWORD}
        assert browser.post("/api/v1/session/", json=credentials).json()["code"] == "csrf_failed"
        browser.get("/")
        assert browser.post(
            "/api/v1/session/", json=credentials, headers={"X-CSRFToken": browser.cookies["csrftoken"]}
        ).is_success
        cookie = {"additional_headers": {"Cookie": f"sessionid={browser.cookies['sessionid']}"}}
    with live.socket(None, path, origin=live.server.url, **cookie) as socket:
        assert frame(socket)["events"]
    for user, query, options in (
        (None, "", {}),
        ("patrol1", "", {}),
        (None, f"?token={live.tokens['dispatch']}", {}),
        (None, "", cookie | {"origin": "https://other.example"}),
    ):
        with pytest.raises(InvalidStatus):
            live.socket(user, path + query, **options)


def test_revoking_a_pass_closes_its_sockets(live):
    scene = live.open().led()
    scene.act("engine1", "pass.issue")
    knock = {"code": scene.get("pass/")["code"], "callsign": "T7", "agency": "Cedar", "count": 2}
    guest = live.call(None, "POST", "join/", knock).json()["token"]
    seq = scene.tap("engine1", "guest")["seq"]
    with live.socket(guest, f"incidents/{scene.id}/?after={seq}") as socket:
        frame(socket)
        scene.act("engine1", "pass.revoke")
        with pytest.raises(ConnectionClosed):
            events_until(socket, lambda event: True)


def test_incidents_that_are_opened_at_once_get_one_number_each(live):
    body = {"agency": "AFD", "type": "alarm", "address": "1 Race St"}
    answers = at_once([lambda: live.call("dispatch", "POST", "incidents/", body | {"confirmed": []})] * 6)
    assert Counter(answer.status_code for answer in answers) == {201: 1, 409: 5}
    answers += at_once([lambda: live.call("dispatch", "POST", "incidents/", body)] * 6)
    serials = sorted(int(answer.json()["number"][3:]) for answer in answers if answer.status_code == 201)
    assert serials == list(range(serials[0], serials[0] + 7))


def test_two_incidents_that_are_merged_into_each_other_at_once_lose_nothing(live):
    for _ in range(3):
        one, other = scenes = [live.open(address=f"{number} Merge St") for number in (1, 2)]
        merges = [(one, "incident.merge", {"into": other.id}), (other, "incident.merge", {"into": one.id})]
        triages = [(scenes[n % 2], "patient.triage", {"tag": f"{n}", "category": "red"}) for n in range(6)]
        calls = [*triages[:2], *merges, *triages[2:]]
        answers = at_once([lambda call=call: call[0].post("dispatch", *call[1:]) for call in calls])
        assert Counter(answer.json().get("code") for answer in answers) == {None: 7, "incident_closed": 1}
        [survivor] = [scene for scene in scenes if scene.one("incident")["status"] == "open"]
        assert sorted(patient["tag"] for patient in survivor.all("patient")) == list("012345")
        for scene in scenes:
            state = scene.state()
            assert fold({kind: {} for kind in state}, scene.events()) == state
