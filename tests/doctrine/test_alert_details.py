"""The vitals and key facts that follow an alert, and who may read them."""

import re

import pytest

from agencies.errors import BadInput
from agencies.profiles import library
from incidents.models import Event
from tests.support.alerts import send_alert
from tests.support.receivers import Webhook, hl7_server, mail_server
from tests.support.scene import ago, codes


@pytest.fixture
def run(api):
    return send_alert(api, kind="stroke", at=ago(minutes=20))


def test_vitals_are_a_trend_in_the_order_that_they_were_taken(run):
    run.do("medic1", "vitals", systolic=60, diastolic=30, pulse=190, confirmed=[])
    run.do("medic1", "vitals", systolic=110, diastolic=70, at=ago(minutes=10))
    run.do("medic1", "vitals", systolic=0, diastolic=0, pulse=0, respirations=0, confirmed=[])
    trend = run.patient("univ")["vitals"]
    assert [taken["systolic"] for taken in trend] == [110, 60, 0]
    run.do("medic1", "strike_vitals", set=trend[2]["id"])
    assert [taken["systolic"] for taken in run.patient("univ")["vitals"]] == [110, 60]


@pytest.mark.parametrize(
    "slip",
    [{"spo2": 980}, {"pulse": 888}, {"gcs": 2}, {"temperature": 37.0}, {"systolic": 80, "diastolic": 120}],
)
def test_an_impossible_reading_is_questioned_and_never_refused(run, slip):
    assert (
        run.refused("medic1", "patient.vitals", tag=run.tag, confirmed=[], **slip) == "409 impossible_vitals"
    )
    run.do("medic1", "vitals", confirmed=["impossible_vitals"], **slip)
    assert slip.items() <= run.patient()["vitals"][0].items()


def test_an_empty_set_of_vitals_is_refused(run):
    assert run.refused("medic1", "patient.vitals", tag=run.tag) == "400 invalid"


def test_s4_each_key_fact_keeps_its_newest_answer(run):
    well = ago(hours=2)
    run.do("medic1", "key_facts", facts={"lams": 4, "blood_thinners": "Unknown"})
    late = run.do("medic1", "key_facts", facts={"lams": 1, "last_known_well": well}, at=ago(minutes=5))
    run.do("medic1", "key_facts", facts={"blood_thinners": ""})
    assert codes(late) == ["late_entry"]
    assert [(one["label"], one["text"] or one["time"]) for one in run.patient("univ")["key_facts"]] == [
        ("Last known well", well.replace("+00:00", "Z")),
        ("LAMS", "4"),
    ]


@pytest.mark.parametrize(
    ("facts", "cause"),
    [
        ({"lams": 6}, "LAMS should be from 0 to 5"),
        ({"blood_thinners": "Maybe"}, "should be Yes or No"),
        ({"last_known_well": "noon"}, "RFC 3339"),
        ({"last_known_well": "2999-01-01T00:00:00Z"}, "in the future"),
        ({"last_known_well": "9999-12-31T23:59:59-23:00"}, "in the future"),
        ({"shoe_size": 9}, 'no key fact "shoe_size"'),
    ],
)
def test_a_bad_key_fact_is_refused_with_its_cause(run, facts, cause):
    assert run.refused("medic1", "patient.key_facts", tag=run.tag, facts=facts) == "400 invalid"
    assert cause in run.detail


def test_p5_an_agency_replaces_one_kinds_facts_and_keeps_the_rest():
    race = {"key": "race", "label": "RACE", "asks": "number", "most": 9}
    rules = library.resolve("nims", library.shipped(), {"alerts": {"stroke": [race]}})
    assert ([fact.key for fact in rules.alerts["stroke"]], rules.alerts["stemi"][0].key) == (
        ["race"],
        "onset",
    )
    for wrong, cause in (([race, race], "listed twice"), ([{"key": "a", "label": "A"}], "needs its choices")):
        with pytest.raises(BadInput, match=cause):
            library.resolve("nims", library.shipped(), {"alerts": {"stroke": wrong}})


def test_s6_a_merged_record_keeps_the_vitals_of_both(run):
    run.triage("9")
    run.act("medic1", "patient.vitals", tag="9", pulse=120, at=ago(minutes=9))
    run.do("medic1", "vitals", pulse=80)
    run.act("medic1", "patient.merge", tag="9", into=run.tag)
    assert [taken["pulse"] for taken in run.patient("univ")["vitals"]] == [120, 80]


def tell_everything(run):
    run.do("medic1", "update", name="Secret Name")
    run.do("medic1", "vitals", glucose=1234, spo2=777)
    run.do("medic1", "key_facts", facts={"aspirin": "Not given"})
    run.do("medic1", "reply", text="Secret words")
    run.api.wait(100)


def test_h9_the_log_and_dispatch_have_none_of_it(api):
    run = send_alert(api, complaint="Secret complaint")
    tell_everything(run)
    run.do("univ", "receive")
    run.do("univ", "outcome", text="Secret outcome")
    stored = str(list(Event.objects.values_list("text", "hospital_text", "warnings", "undo")))
    for text in (stored, str(run.state("dispatch")["patient"])):
        assert not any(secret in text for secret in ("Secret", "glucose", "Not given", "Aspirin"))
    assert "Secret" not in str(list(Event.objects.values_list("changes")))


def test_h9_email_carries_no_identity_no_clinical_detail_and_no_home_address(under, settings, exits, client):
    settings.MUSTER_SMTP_URL, inbox = exits.enter_context(mail_server())
    api = under(contacts={"UNIV": [{"kind": "email", "address": "charge@univ.example"}]})
    api.open("medical", "12 Home St").arrive("medic1")
    run = send_alert(api, complaint="Secret complaint", age=61, sex="female")
    tell_everything(run)
    run.do("medic1", "change_alert", kind="behavioral")
    api.wait(100)
    run.do("medic1", "cancel_alert", reason="deceased")
    api.wait(100)
    page = client.get(re.search(r"/n/\S+", inbox[0].get_content())[0]).content.decode()
    assert ("Medical call" in page, "Home St" in page) == (True, False)
    lines = [message.get_content().splitlines()[0] for message in inbox]
    assert lines == [
        "Inbound: ambulance alert, by Medic 1, ETA 9 min.",
        "Update: ambulance alert, by Medic 1, ETA 7 min.",
        "No longer coming to you: ambulance alert, by Medic 1.",
    ]
    assert {(message["Subject"][:12], len(message.get_content().splitlines())) for message in inbox} == {
        ("Medical call", 2)
    }


def test_h9_a_text_message_or_a_push_carries_none_of_it_either(under, exits):
    gateway = exits.enter_context(Webhook())
    api = under(contacts={"UNIV": [{"kind": "apprise", "address": f"json://{gateway.address}/"}]})
    api.open("medical", "12 Home St").arrive("medic1")
    tell_everything(send_alert(api, complaint="Secret complaint", age=61, sex="female"))
    [body] = gateway.bodies
    words = f"{body['title']} {body['message']}".partition("http")[0]
    assert re.fullmatch(r" Inbound: ambulance alert, by Medic 1, ETA 9 min. Medical call \(#[\d-]+\) ", words)


def test_a_hospitals_own_systems_get_what_follows(under, exits):
    hook = exits.enter_context(Webhook())
    contact, messages = exits.enter_context(hl7_server())
    api = under(
        contacts={
            "UNIV": [hook.contact],
            "MERCY": [contact],
        }
    )
    for run in (send_alert(api), send_alert(api, "medic2", unit="AEMS/M2", hospital="MERCY")):
        api.work()
        run.do("medic1", "vitals", pulse=48)
        api.work()
        assert [one["kind"] for one in run.all("notice") if not one["superseded"]].count("patient") == 1
    first, following = hook.bodies
    assert (first["patients"][0]["alert"], following["kind"], following["update"]) == (
        "stemi",
        "follow_up",
        True,
    )
    assert following["patients"][0]["vitals"][0]["pulse"] == 48
    assert ("ADT^A08" in str(messages[1]), "pulse 48" in str(messages[1])) == (True, True)
