import pytest
from hl7apy.consts import VALIDATION_LEVEL
from hl7apy.parser import parse_message

from tests.support.receivers import hl7_server

AWKWARD = "Tëst O|Name^&~\\"


@pytest.fixture
def inbound(under, exits):
    def send(*ack_codes):
        contact, messages = exits.enter_context(hl7_server(*ack_codes))
        scene = under(contacts={"UNIV": [contact]}).open()
        scene.estimate(hospitals=["UNIV"])
        scene.triage("007", name=AWKWARD, sex="female", injuries="Leg\nArm")
        scene.act("dispatch", "patient.transport", tag="007", hospital="UNIV")
        scene.api.work()
        return scene, messages

    return send


def test_a_patient_is_a_pending_admit_then_updated_then_cancelled_all_strictly_valid(inbound):
    scene, messages = inbound()
    scene.triage("007", "yellow")
    scene.api.work()
    scene.act("dispatch", "patient.redirect", tag="007", hospital="MERCY")
    scene.api.work()
    assert [str(message.segment("MSH")[9]) for message in messages] == [
        "ADT^A14^ADT_A05",
        "ADT^A08^ADT_A01",
        "ADT^A27^ADT_A21",
    ]
    for message in messages:
        assert parse_message(str(message), validation_level=VALIDATION_LEVEL.STRICT).validate()
    assert (messages[0]["PID.F5"], messages[0]["PID.F3.R2.C1"], messages[0]["PID.F8"]) == (
        AWKWARD,
        "007",
        "F",
    )
    assert "Leg Arm" in str(messages[0])
    assert "Tëst" not in str(messages[2])


@pytest.mark.parametrize(
    ("code", "sent", "status"),
    [("AR", 2, "delivered"), ("CE", 2, "delivered"), ("AE", 1, "pending"), ("CA", 1, "delivered")],
)
def test_the_acks_code_is_honoured(inbound, code, sent, status):
    scene, messages = inbound(code)
    scene.api.wait(30)
    assert (len(messages), scene.one("notice", kind="patient")["status"]) == (sent, status)
    assert len({message["MSH.F10"] for message in messages}) == 1


def test_an_update_to_something_that_never_arrived_is_sent_as_new(inbound):
    scene, messages = inbound("AE")
    scene.triage("007", "yellow")
    scene.api.work()
    assert str(messages[-1].segment("MSH")[9]) == "ADT^A14^ADT_A05"
