"""Who may open each socket, and what closes one."""

import json
import socket as tcp
from contextlib import ExitStack, suppress

import pytest
from websockets.exceptions import ConnectionClosed, InvalidStatus

from hub.sockets import routes
from tests.support.alerts import send_alert
from tests.support.counties import two_counties
from tests.support.office import administrator
from tests.support.remote import events_until, frame
from tests.support.riding import pair_tablet
from tests.support.sweep import ANY_AGENCY, ANYONE, INSIDERS, KNOW_NAMES, SIGNED_IN
from tests.support.waiting import PATIENCE_S, eventually
from tests.support.world import PATIENT_NAME, World

ALL_HOSPITALS = {role for role in ANYONE if "hospital" in role} | {"display"}
SOCKETS = {
    "ws/v1/incidents/<int:id>/": INSIDERS,
    "ws/v1/overview/": SIGNED_IN,
    "ws/v1/arrivals/": ALL_HOSPITALS,
    "ws/v1/hospitals/": SIGNED_IN - {"guest", "waiting_guest", "cad"},
    "ws/v1/station/": ANY_AGENCY - {"dispatcher", "other_dispatcher"},
}
EMPTY_FRAME = b"\x81\x80mask"


def closing_code(socket):
    with pytest.raises(ConnectionClosed):
        frames(socket, 30)
    return socket.close_code


def frames(socket, count):
    return [frame(socket) for _ in range(count)]


def test_each_socket_has_an_entry():
    assert {str(route.pattern) for route in routes.routes} == SOCKETS.keys()


def test_each_socket_admits_those_listed_and_tells_nobody_else_a_name(live):
    world = World(live).pair_devices()
    for route, allowed in SOCKETS.items():
        path = route.removeprefix("ws/v1/").replace("<int:id>", str(world.scene.id))
        heard = {}
        for role in ANYONE:
            try:
                with live.socket(world.users[role], path) as socket:
                    heard[role] = json.dumps(frame(socket))
            except InvalidStatus as refusal:
                assert refusal.response.status_code == 403  # noqa: PT017
        assert heard.keys() == allowed
        named = {role for role, text in heard.items() if PATIENT_NAME in text}
        assert named == (KNOW_NAMES & allowed if "incidents" in route or "arrivals" in route else set())
        if "overview" in route:
            assert {role for role, text in heard.items() if "393 Front St" in text} == INSIDERS - {"display"}


def test_a_hospitals_socket_sends_everything_once_and_then_only_what_changed(live):
    def changes_until(socket, wanted):
        heard = []
        while not any(map(wanted, heard)):
            heard += frame(socket).get("changes", ())
        return heard

    waiting, moving = send_alert(live, hospital="KIDS"), send_alert(live, hospital="KIDS", unit="AEMS/M2")
    for run in (waiting, moving):
        eventually(lambda run=run: run.one("notice")["status"] == "delivered", "the delivery")
    with live.socket("kids", "arrivals/") as socket:
        first = frame(socket)
        patients = [change["data"]["vehicle"] for change in first["changes"] if change["kind"] == "patient"]
        assert (first["reset"], first["more"], patients) == (True, False, ["Medic 1", "Medic 2"])
        moving.do("medic2", "redirect", hospital="VALLEY")
        heard = changes_until(socket, lambda change: change["kind"] == "patient" and change["data"] is None)
        assert {change["id"].partition("/")[0] for change in heard} == {str(moving.id)}


def test_losing_access_closes_open_sockets_and_no_others(live):
    scene = live.open()
    people = {name: {"username": name, "role": "responder", "agency": "AFD"} for name in ("a", "b", "c", "d")}
    live.load({"people": list(people.values())})
    with ExitStack() as stack:
        paths = (f"incidents/{scene.id}/", "overview/")
        sockets = {name: [stack.enter_context(live.socket(name, path)) for path in paths] for name in people}
        live.call("a", "DELETE", "session/")
        live.load({"people": [people["b"] | {"agency": "APD"}, people["c"] | {"password": "a new password"}]})
        assert [closing_code(socket) for name in "abc" for socket in sockets[name]] == [4403] * 6
        seq = scene.act("dispatch", "log.note", text="For those who remain")["seq"]
        events_until(sockets["d"][0], lambda event: event["seq"] == seq)


def test_a_tablet_is_shown_as_on_and_its_sockets_close_when_it_is_moved_or_revoked(live):
    office, scene = administrator(live), live.open()
    paired = pair_tablet(office, "L1")
    route = f"tablets/{paired['id']}/"
    with live.socket(paired["token"], "overview/") as socket:
        eventually(lambda: office.get("tablets/?q=L1")["tablets"][0]["on"], "it to be shown as on")
        office.post(route, unit="E2")
        assert closing_code(socket) == 4403
    with live.socket(paired["token"], f"incidents/{scene.id}/") as socket:
        office.delete(route)
        assert closing_code(socket) == 4403


def test_a_dispatchers_open_sockets_follow_an_agencys_change_of_center(live):
    def lists(socket, wanted):
        for _ in range(30):
            if "incidents" in (heard := frame(socket)):
                return (scene.id in [one["id"] for one in heard["incidents"]]) == wanted
        return False

    scene = live.open()
    live.load(two_counties(AFD=["ECC", "DCC"]))
    path = f"incidents/{scene.id}/"
    with (
        live.socket("dogwood.dispatch", "overview/") as overview,
        live.socket("dogwood.dispatch", path) as lost,
        live.socket("dispatch", path) as kept,
    ):
        assert lists(overview, True)
        live.load({"agencies": two_counties()["agencies"]})
        assert lists(overview, False)
        assert closing_code(lost) == 4403
        live.load({"agencies": two_counties(AFD=[])["agencies"]})
        assert lists(overview, True)
        seq = scene.act("dispatch", "log.note", text="For those who remain")["seq"]
        events_until(kept, lambda event: event["seq"] == seq)


def test_a_socket_that_sends_more_than_a_kilobyte_is_closed(live):
    with live.socket("dispatch", "overview/") as socket:
        socket.send("x" * 2000)
        assert closing_code(socket) in (1006, 1009)


def test_a_body_that_is_too_large_is_refused_before_it_is_sent(live):
    with tcp.create_connection(("127.0.0.1", live.server.port), timeout=PATIENCE_S) as line:
        line.sendall(b"POST /api/v1/incidents/ HTTP/1.1\r\nHost: x\r\nContent-Length: 999999999\r\n\r\n")
        head, _, body = line.recv(4096).partition(b"\r\n\r\n")
    assert (head.split()[1], json.loads(body)["code"]) == (b"413", "too_large")


def test_a_reader_that_stops_reading_is_dropped_and_holds_up_nobody(serve):
    api = serve(MUSTER_METRICS_TOKEN="token", MUSTER_RATE_LIMIT="0")
    scene = api.open()

    def dropped():
        metrics = api.send("GET", "/metrics", None, {"Authorization": "Bearer token"}).text
        return "muster_slow_sockets_dropped_total 1.0" in metrics

    path = f"incidents/{scene.id}/"
    with api.deaf_socket("dispatch", path) as deaf, api.socket("dispatch", path, max_queue=None) as healthy:
        deaf.recv(1, tcp.MSG_PEEK)  # It may speak only after the handshake.
        for _ in range(20):
            for _ in range(25):
                # It answers no ping. Unless it speaks, a slow machine closes it for that before it fills.
                with suppress(ConnectionError):
                    deaf.sendall(EMPTY_FRAME)
                seq = scene.act("dispatch", "log.note", text="🔥" * 2000)["seq"]
            if dropped():
                break
        assert eventually(dropped, "the reader to be dropped")
        assert len(events_until(healthy, lambda event: event["seq"] == seq)) == seq
