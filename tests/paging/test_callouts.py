"""Whom a dispatch pages, what they answer, and what follows when too few do."""

import pytest

from agencies import lookups
from cad import replay
from incidents.act import acting
from notifications.errors import Undelivered
from paging.callouts import call_out, relay_cancellation
from paging.delivery import push
from paging.models import Delivery, Preferences
from tests.support import volunteers
from tests.support.callouts import E1, E2, MEMBERS, T1, birch, call
from tests.support.office import administrator
from tests.support.riding import pair_tablet, ride
from tests.support.scene import Scene, ago, codes


@pytest.fixture
def department(under, pagers):
    def set_up(*unreachable, **rules):
        api = under(**rules)
        api.load(birch())
        pagers.give("dispatch", *MEMBERS - {*unreachable})
        return api

    return set_up


@pytest.fixture
def fire(department, pagers):
    """Everyone has been paged for an engine that has no crew."""
    fire = call(department())
    fire.send()
    assert pagers.take().keys() == MEMBERS
    return fire


def titles(pages):
    return {username: [page["title"] for page in theirs] for username, theirs in pages.items()}


def go_off_duty(username):
    Preferences.objects.create(person=lookups.person(username), off_duty=True)


def test_units_with_no_crew_page_each_member_once_and_say_nothing_that_was_typed(department, pagers):
    fire = call(
        department(), cross_streets="Elm St", nature="FIRE AT MRS EXAMPLE'S", place_name="Example home"
    )
    fire.act("dispatch", "call.note", text="Pat Example is on oxygen")
    fire.act("dispatch", "incident.alarm", level=1)
    first = pagers.take()
    fire.send(T1)
    assert (first.keys(), pagers.take()) == (MEMBERS, {})
    [page] = first["probie"]
    assert (page["title"], page["path"]) == ("Structure fire, 12 Oak St", f"/call/{fire.id}")
    assert page["body"] == "Engine 21 and Engine 22 dispatched. Cross streets: Elm St. Are you coming?"
    assert "example" not in str(first).casefold()


def test_a_staffed_unit_pages_only_its_riders_and_its_tablet(department, pagers):
    api = department()
    tablet = api.get(pair_tablet(administrator(api, "BVFD"), "E21")["token"], "session/")["me"]["username"]
    pagers.give(tablet)
    ride(api, E1, "captain", "driver")
    fire = call(api)
    fire.send()
    assert pagers.take().keys() == {"captain", "driver", tablet}
    fire.send(E2)
    assert pagers.take().keys() == {"birchchief", "emt", "probie"}
    fire.act("dispatch", "unit.cancel", unit=E2)
    assert titles(pagers.take()) == {
        one: ["Canceled: Structure fire, 12 Oak St"] for one in MEMBERS - {"captain", "driver"}
    }
    fire.act("captain", "unit.respond", unit=E1)
    assert (fire.turnout()["driver"], fire.stage()) == ("with_unit", "enough")


@pytest.mark.parametrize(
    ("setting", "riders", "paged"),
    [("everyone", ["captain"], MEMBERS), ("crews", [], MEMBERS - {"birchchief"})],
)
def test_an_agency_chooses_whom_a_dispatch_pages(department, pagers, setting, riders, paged):
    api = department(dispatch_pages=setting)
    if riders:
        ride(api, E1, *riders)
    call(api).send()
    assert pagers.take().keys() == paged


def test_p4_those_off_duty_unreachable_or_working_elsewhere_are_counted_apart(department, pagers):
    api = department("probie")
    go_off_duty("emt")
    call(api, "9 Elm St").act("dispatch", "unit.arrive", unit=E2, crew=["driver"])
    assert pagers.take() == {}  # A unit that simply arrives pages nobody.
    fire = call(api)
    fire.send()
    assert pagers.take().keys() == {"birchchief", "captain"}
    assert fire.turnout() == {
        "birchchief": "no_answer", "captain": "no_answer", "emt": "off_duty", "probie": "unreachable"
    }  # fmt: skip


def test_an_agency_that_nobody_can_page_has_no_callout_and_no_alarm(api):
    api.load(birch())
    fire = call(api)
    assert (fire.send()["text"], fire.all("callout")) == ("Engine 21 dispatched.", [])
    with acting(fire.id, "test") as act:
        call_out(act, lookups.agency("BVFD"))
    api.wait(300)
    assert (fire.all("callout"), fire.all("dispatch_item")) == ([], [])
    fire.answer("driver")
    api.wait(300)
    assert (fire.turnout(), fire.all("dispatch_item")) == ({"driver": "station"}, [])


def test_paperwork_an_ambulances_own_run_and_a_stray_call_sign_page_nobody(department, pagers):
    api = department()
    pagers.give("medic1", "medic2", "ems1")
    fire = call(api, at=ago(hours=2))
    assert codes(fire.send(at=ago(hours=1))) == ["not_paged"]
    fire.act("dispatch", "unit.add", callsign="Gas company", on_scene=False)
    api.open("medical", "3 Elm St", "AEMS").act("medic1", "unit.dispatch", unit="AEMS/M1")
    assert pagers.take() == {}


def test_a_cad_an_aid_answer_and_a_reassignment_all_page(department, pagers):
    api = department()
    api.load({"people": [{"username": "cad", "role": "cad", "agency": "BVFD"}]})
    sent = {
        "type": "alarm",
        "address": "5 Elm St",
        "units": [{"callsign": "E22", "dispatched_at": ago(seconds=5)}],
    }
    for _ in range(2):
        first = api.call("cad", "PUT", "cad/incidents/77/", sent).json()["id"]
    assert titles(pagers.take()) == {one: ["Alarm, 5 Elm St"] for one in MEMBERS}

    crash = api.open()
    crash.act("dispatch", "aid.request", agency="BVFD", kind="engine", count=1)
    pagers.take()
    crash.act("captain", "aid.answer", id=crash.one("aid")["id"], count=1, units=[E1])
    assert pagers.take().keys() == MEMBERS - {"captain"}

    type(crash)(api, first).act("dispatch", "unit.arrive", unit=E2, crew=["driver"])
    call(api).act("dispatch", "unit.reassign", unit=E2)
    told = titles(pagers.take())
    assert told["driver"] == ["Structure fire, 12 Oak St"]
    assert told["emt"] == ["No longer needed: Alarm, 5 Elm St"]


def test_a_call_with_no_unit_pages_once_and_page_again_skips_those_who_answered(department, pagers):
    fire = call(department(callout_needed=0))
    for _ in range(2):
        with acting(fire.id, "test") as act:
            call_out(act, lookups.agency("BVFD"))
    assert titles(pagers.take()) == {one: ["Structure fire, 12 Oak St"] for one in MEMBERS}
    fire.answer("emt", "not_coming")
    assert codes(fire.act("dispatch", "callout.page")) == ["just_paged"]
    assert fire.refused("probie", "callout.page") == "403 not_an_officer"
    assert fire.refused("captain", "callout.page", agency="AFD") == "403 not_an_officer"
    assert fire.refused("dispatch", "callout.page", agency="AFD") == "409 not_on_incident"
    fire.api.wait(600)
    assert pagers.take() == {}
    fire.act("captain", "callout.page")
    assert pagers.take().keys() == {"birchchief", "driver", "probie"}


def test_a_crew_that_let_a_page_go_by_is_paged_when_its_own_unit_is_sent(department, pagers):
    fire = call(department(callout_needed=0))
    fire.send()
    ride(fire.api, E2, "driver", "emt")
    fire.answer("emt", "not_coming")
    fire.api.wait(90)
    pagers.take()
    fire.send(E2)
    assert (pagers.take().keys(), fire.turnout()["emt"]) == ({"driver", "emt"}, "no_answer")


def test_a_guest_is_sent_nothing_of_a_callout(fire):
    fire.act("dispatch", "pass.issue")
    knock = {"code": fire.get("pass/")["code"], "callsign": "T7", "agency": "Cedar", "count": 2}
    guest = fire.api.call(None, "POST", "join/", knock).json()["token"]
    fire.act("dispatch", "guest.admit", id=fire.one("guest")["id"])
    fire.api.wait(30)
    answered = fire.answer("probie")["seq"]
    fire.act("dispatch", "log.correct_time", seq=answered, time=ago(seconds=10))
    fire.act("dispatch", "aid.request", agency="AFD", kind="engine", count=1)
    seen = [fire.api.get(guest, "incidents/"), fire.state(guest), fire.events(guest)]
    assert "12 Oak St" in str(seen[0])
    assert "engine1" not in str(seen[0])
    assert "Engine 21 dispatched." in str(seen[2])
    assert "probie" not in str(seen).casefold()


def test_a_higher_alarm_pages_the_silent_again(department, pagers):
    fire = call(department(callout_needed=0))
    fire.act("dispatch", "incident.alarm", level=1)
    fire.answer("driver")
    fire.api.wait(90)
    pagers.take()
    fire.act("dispatch", "incident.alarm", level=2)
    assert titles(pagers.take()) == {
        one: ["2nd alarm: Structure fire, 12 Oak St"] for one in MEMBERS - {"driver"}
    }


def test_s8_a_drill_pages_only_when_asked_to_and_says_drill(department, pagers):
    api = department()
    call(api, "9 Elm St").act("dispatch", "unit.arrive", unit=E2, crew=["driver"])
    drill = call(api, drill=True)
    drill.send()
    drill.act("dispatch", "mayday.declare")
    drill.act("dispatch", "aid.request", agency="BVFD", kind="engine", count=1)
    api.work()
    assert pagers.take() == {}
    assert drill.refused("captain", "callout.page", confirmed=[]) == "409 page_for_drill"
    drill.act("captain", "callout.page", confirmed=["page_for_drill"])
    assert titles(pagers.take()) == {
        one: ["DRILL: Structure fire, 12 Oak St"] for one in ("birchchief", "emt", "probie")
    }
    api.wait(300)
    assert (drill.stage(), "dispatch" in pagers.take()) == ("too_few", False)


def test_s4_the_newer_answer_stands_and_a_double_tap_adds_nothing(fire):
    first = fire.answer("driver")
    assert fire.answer("driver")["seq"] == first["seq"]
    fire.api.wait(30)
    fire.answer("driver", "scene")
    assert codes(fire.answer("driver", "not_coming", at=ago(seconds=10))) == ["late_entry"]
    driver = fire.one("callout_member", id="driver")
    assert (driver["answer"], driver["qualifications"]) == ("scene", ["driver", "interior"])


def test_p1_an_officer_or_dispatch_records_an_answer_that_came_by_radio(fire):
    fire.answer("captain", person="emt")
    fire.answer("dispatch", "not_coming", person="probie")
    assert [one["id"] for one in fire.all("callout_member", recorded_by="Birch Captain")] == ["emt"]
    assert fire.turnout()["probie"] == "not_coming"
    assert fire.refused("driver", "callout.answer", answer="scene", person="emt") == "403 not_recorder"
    assert fire.refused("captain", "callout.answer", answer="scene", person="engine1") == "403 not_recorder"
    assert fire.refused("dispatch", "callout.answer", answer="scene") == "400 not_a_responder"
    assert (
        fire.refused("dispatch", "callout.answer", answer="scene", person="engine1") == "409 not_on_incident"
    )


def test_s1_coming_is_not_on_scene_and_ends_on_a_crew(fire):
    fire.answer("driver", "scene")
    fire.answer("emt")
    assert (fire.unit(E1)["crew"], fire.unit(E1)["headcount"]) == ([], None)
    arrival = fire.act("dispatch", "unit.arrive", unit=E1, crew=["driver", "emt"])
    assert fire.turnout()["driver"] == "with_unit"
    fire.act("dispatch", "log.undo", seq=arrival["seq"])
    assert fire.turnout()["driver"] == "scene"
    fire.act("dispatch", "unit.arrive", unit=E1, crew=["driver", "emt"])
    fire.act("dispatch", "crew.leave", person="emt")
    assert (fire.turnout()["emt"], codes(fire.answer("emt", "scene"))) == ("with_unit", ["on_a_crew"])


def test_s3_an_undone_dispatch_is_called_off_and_old_answers_do_not_answer_the_next(department, pagers):
    fire = call(department())
    sent = fire.send()
    fire.answer("driver")
    fire.answer("emt", "not_coming")
    pagers.take()
    go_off_duty("driver")
    fire.act("dispatch", "log.undo", seq=sent["seq"])
    assert titles(pagers.take()) == {
        one: ["Canceled: Structure fire, 12 Oak St"] for one in MEMBERS - {"emt"}
    }
    assert codes(fire.answer("probie")) == ["stood_down"]
    fire.api.wait(300)
    assert pagers.take() == {}
    fire.send()
    assert pagers.take().keys() == MEMBERS - {"driver"}
    assert codes(fire.answer("captain", at=ago(seconds=60), seen=sent["seq"])) == ["late_entry"]
    assert {*fire.turnout().values()} == {"no_answer", "off_duty"}


def test_taking_another_engine_or_correcting_its_call_sign_cancels_nobody(fire, pagers):
    fire.act("dispatch", "unit.arrive", unit=E2, crew=["driver"])
    fire.act("dispatch", "unit.cancel", unit=E1)
    fire.act("dispatch", "unit.swap", unit=E2, to=T1)
    assert (pagers.take(), fire.turnout()["emt"]) == ({}, "no_answer")


def test_a_new_address_and_a_cancellation_reach_those_who_may_be_on_the_way(fire, pagers):
    fire.answer("driver")
    fire.answer("emt", "not_coming")
    fire.act("dispatch", "incident.describe", district="Hills")
    assert pagers.take() == {}
    fire.act("dispatch", "incident.describe", address="21 Oak St")
    assert titles(pagers.take()) == {
        one: ["New address: Structure fire, 21 Oak St"] for one in MEMBERS - {"emt"}
    }
    fire.act("dispatch", "incident.close", override_reason="False alarm")
    fire.api.wait(300)
    assert titles(pagers.take()) == {
        one: ["Canceled: Structure fire, 21 Oak St"] for one in MEMBERS - {"emt"}
    }
    assert codes(fire.answer("probie")) == ["stood_down"]


def test_a_centers_cancellation_is_passed_on_and_stops_the_repeat_though_the_unit_stays(fire, pagers):
    with acting(fire.id, "test") as act:
        relay_cancellation(act)
    fire.api.wait(300)
    assert titles(pagers.take()) == {one: ["Canceled: Structure fire, 12 Oak St"] for one in MEMBERS}


def test_the_silent_are_not_woken_when_a_long_call_ends(fire, pagers):
    fire.answer("driver")
    fire.answer("emt")
    fire.api.wait(2 * 3600)
    fire.act("dispatch", "incident.close", override_reason="False alarm")
    assert pagers.take().keys() == {"driver", "emt"}


def test_too_few_repeats_to_the_silent_and_then_alarms_dispatch_until_enough_come(fire, pagers):
    def alarm():
        [summary] = fire.api.get("dispatch", "incidents/")["incidents"][0]["callouts"]
        return summary["too_few"]

    fire.answer("driver")
    fire.answer("emt", "not_coming")
    fire.api.wait(110)
    assert pagers.take() == {}
    fire.api.wait(15)
    assert (pagers.take().keys(), alarm()) == ({"birchchief", "captain", "probie"}, None)
    fire.api.wait(120)
    assert titles(pagers.take()) == {"dispatch": ["Too few coming: Structure fire, 12 Oak St"]}
    assert "1 of the 2 needed is coming" in alarm() == fire.one("dispatch_item", status="open")["text"]
    fire.answer("probie", "scene")
    assert (alarm(), fire.one("dispatch_item")["status"]) == (None, "done")

    fire.answer("driver", "not_coming")
    assert pagers.take().keys() == {"birchchief", "captain"}
    fire.api.wait(125)
    assert (pagers.take().keys(), fire.stage()) == ({"dispatch"}, "too_few")


def test_paging_again_settles_the_alarm_and_too_few_raises_another(fire):
    fire.api.wait(245)
    fire.act("dispatch", "callout.page")
    fire.api.wait(125)
    assert [item["status"] for item in fire.all("dispatch_item")] == ["done", "open"]


def test_a_unit_en_route_is_enough(fire, pagers):
    fire.act("captain", "unit.respond", unit=E1)
    fire.api.wait(300)
    assert (pagers.take(), fire.stage(), fire.all("dispatch_item")) == ({}, "enough", [])


def test_with_no_dispatcher_the_officers_are_told_and_a_failed_page_is_not_silence(fire, pagers):
    dispatcher = lookups.person("dispatch")
    Preferences.objects.create(person=dispatcher, push=False)
    fire.api.wait(125)
    pagers.take()
    Delivery.objects.filter(person__username="probie").update(status="failed")
    fire.api.wait(120)
    assert (pagers.take().keys(), fire.turnout()["probie"]) == ({"birchchief", "captain"}, "unreachable")


@pytest.mark.parametrize("both_paged", [False, True])
def test_a_merge_keeps_the_answers_and_gives_the_new_address(fire, pagers, both_paged):
    survivor = call(fire.api, "14 Oak St")
    fire.answer("driver")
    if both_paged:
        survivor.send(E2)
        survivor.answer("emt", "scene")
    pagers.take()
    fire.act("dispatch", "incident.merge", into=survivor.id)
    assert titles(pagers.take())["driver"] == ["New address: Structure fire, 14 Oak St"]
    fire.answer("probie", "not_coming")
    assert fire.all("callout_member") == []
    assert [survivor.turnout()[one] for one in ("driver", "probie")] == ["station", "not_coming"]


@pytest.mark.parametrize("survivors", ["no page", "only an answer", "a later page"])
@pytest.mark.parametrize("merged_after_s", [60, 130, 250])
def test_a_merge_neither_stops_nor_delays_the_alarm_for_too_few(fire, pagers, survivors, merged_after_s):
    fire.api.wait(merged_after_s)
    survivor = call(fire.api, "14 Oak St")
    if survivors == "only an answer":
        survivor.answer("probie", "not_coming")
    elif survivors == "a later page":
        survivor.send(E2)
    fire.act("dispatch", "incident.merge", into=survivor.id)
    fire.api.wait(251 - merged_after_s)
    [listed] = [
        one for one in fire.api.get("dispatch", "incidents/")["incidents"] if one["id"] == survivor.id
    ]
    assert listed["callouts"][0]["too_few"].startswith("Too few from Birch")
    survivor.answer("driver")
    survivor.answer("emt")
    assert (survivor.stage(), survivor.all("dispatch_item", status="open")) == ("enough", [])


@pytest.mark.parametrize(("failing", "stage"), [({"probie"}, "paged"), (MEMBERS, "too_few")])
def test_a_page_that_fails_shows_at_once(department, monkeypatch, failing, stage):
    def prepare(device, *_, **__):
        fails = device.person.username in failing
        return lambda: Undelivered("it was refused", permanent=True) if fails else None

    fire = call(department())
    monkeypatch.setattr(push, "prepare", prepare)
    fire.send()
    fire.api.work()
    fire.api.wait(3)
    assert fire.turnout() == {one: "unreachable" if one in failing else "no_answer" for one in MEMBERS}
    [entry] = [event["text"] for event in fire.events() if event["type"] == "callout.failures"]
    assert ("Birch Probie" in entry, fire.stage()) == (True, stage)
    for username in ("probie", "driver"):
        own = fire.api.get(username, "paging/")
        expected = (True, "it was refused") if username in failing else (False, "")
        assert (own["failing"], own["channels"][0]["failure"]) == expected


def test_paging_only_those_who_have_no_phone_does_not_deny_the_first_page(department):
    fire = call(department("birchchief"))
    fire.act("birchchief", "callout.page")
    assert fire.send()["warnings"][0]["detail"].startswith("Nobody else at Birch")


def test_s8_a_replay_pages_nobody_however_recent_its_calls(department, pagers, tmp_path):
    api, opened = department(), []
    (file := tmp_path / "cad.csv").write_text(f"Incident,Unit,Dispatched\n1,E21,{ago(seconds=60)}")
    replay.play(replay.read(file, lookups.agency("BVFD"), None), None, opened.append)
    assert Scene(api, opened[0]).unit(E1)["dispatched_at"]
    api.wait(300)
    assert pagers.take() == {}


def test_a_held_entry_pages_nobody_until_command_applies_it(api, pagers):
    fire = volunteers.commanded(api)
    pagers.give()
    tablet = volunteers.Tablet(fire)
    tablet.tap("unit.dispatch", unit=volunteers.E1)
    fire.hand_over()
    assert tablet.reconnect() == ["command_changed"]
    assert pagers.take() == {}
    fire.act("deputy", "held.apply", ids=[fire.all("held_entry", "deputy")[0]["id"]])
    assert pagers.take().keys() == {"captain", "probie"}
