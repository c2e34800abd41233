import signal
import threading
import time

from incidents import jobs
from tests.support.county import county
from tests.support.receivers import Webhook, mail_server
from tests.support.remote import events_until
from tests.support.servers import ROLES
from tests.support.waiting import eventually


def test_an_answered_action_survives_kill_9_of_everything_and_its_notices_and_clocks_go_on(serve):
    with Webhook() as mercy:
        api = serve(county(contacts={"MERCY": [mercy.contact]}, par_interval_s=3, par_answer_s=1))
        api.server.freeze_worker()
        scene = api.open().led()
        count = {"red": 1, "yellow": 2, "green": 3}
        answer = scene.post("engine1", "casualties.estimate", count, key="k").json()
        api.server.kill()
        assert mercy.bodies == []

        api.server.start()
        assert scene.post("engine1", "casualties.estimate", count, key="k").json() == answer
        eventually(lambda: scene.all("notice", "mercy", status="delivered"), "the notice")
        assert mercy.bodies[0]["estimate"] == count
        eventually(
            lambda: scene.all("par", status="overdue", reason="timed"), "a PAR to come due and go overdue"
        )


def test_a_hospital_that_hangs_delays_no_other_and_a_worker_killed_mid_delivery_sends_the_same_id(serve):
    with Webhook("hang") as mercy, Webhook() as univ:
        api = serve(county(contacts={"MERCY": [mercy.contact], "UNIV": [univ.contact]}))
        scene, worker = api.open(), api.server.child("worker")
        scene.estimate(hospitals=["MERCY", "UNIV"])
        eventually(lambda: mercy.bodies and univ.bodies, "both deliveries to begin")
        worker.kill()
        eventually(lambda: scene.all("notice", "mercy", status="delivered"), "the notice")
    assert len(mercy.bodies) > 1
    assert {body["id"] for body in mercy.bodies} == {scene.one("notice", "mercy")["id"]}


def test_a_mail_server_that_takes_longer_than_a_jobs_lease_is_sent_the_notice_once(serve):
    answering = threading.Event()
    with mail_server(gate=answering) as (url, inbox):
        contacts = {"MERCY": [{"kind": "email", "address": "charge@mercy.example"}]}
        scene = serve(county(contacts=contacts), MUSTER_SMTP_URL=url).open()
        scene.estimate(hospitals=["MERCY"])
        time.sleep(jobs.LEASE.total_seconds() + 3)
        answering.set()
        eventually(lambda: scene.all("notice", "mercy", status="delivered"), "the notice")
    assert (len(inbox), len(scene.one("notice", "mercy")["attempts"])) == (1, 1)


def test_a_release_goes_on_whichever_step_the_worker_is_killed_at_and_no_step_happens_twice(serve, exits):
    home = exits.enter_context(Webhook())
    api = serve(county(contacts={"AFD": [home.contact]}, release_signoffs=["Supply"]))
    scene = api.open().led("engine2")
    steps = [
        ("engine1", "unit.release", {}, "sign_off"),
        ("engine1", "unit.sign_off", {"signoff": "Supply"}, "confirm"),
        ("engine2", "unit.confirm_release", {"count": 1}, "return"),
        ("engine2", "unit.return", {"in_service": True}, "done"),
    ]
    for user, action, fields, reached in steps:
        worker = api.server.freeze_worker()
        scene.act(user, action, unit="AFD/E2", **fields)
        worker.kill()
        eventually(lambda worker=worker: api.server.child("worker") != worker, "a new worker")
        eventually(lambda reached=reached: scene.unit("engine2")["release"]["step"] == reached, reached)
    eventually(
        lambda: {notice["status"] for notice in scene.all("notice")} == {"delivered"},
        "the home agency's notice",
    )
    assert [event["type"] for event in scene.events()].count("release.tell_home") == 1


def test_with_valkey_frozen_actions_succeed_and_boards_update_and_notices_follow_its_restart(serve):
    api = serve()
    scene, valkey = api.open(), api.server.child("valkey")
    with api.socket("dispatch", f"incidents/{scene.id}/") as socket:
        valkey.send_signal(signal.SIGSTOP)
        seq = scene.estimate(hospitals=["MERCY"])["seq"]
        events_until(socket, lambda event: event["seq"] == seq)
        assert scene.one("notice")["status"] == "pending"
        valkey.kill()
        eventually(lambda: scene.one("notice")["status"] == "delivered", "the notice", 120)


def test_serve_starts_again_each_child_that_dies(serve):
    api = serve()
    scene, children = api.open(), {role: api.server.child(role) for role in ROLES}
    for child in children.values():
        child.kill()
    for role, child in children.items():
        eventually(lambda role=role, child=child: api.server.child(role) != child, f"a new {role}")
    scene.estimate(hospitals=["MERCY"])
    eventually(lambda: scene.one("notice")["status"] == "delivered", "the notice")
    assert api.server.output.count("Starting it again") == 4
