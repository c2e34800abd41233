import pytest
from hl7apy.consts import VALIDATION_LEVEL
from hl7apy.parser import parse_message

from notifications.hl7 import names
from tests.support.receivers import hl7_server

AWKWARD = "Tëst O|Name^&~\\"


@pytest.fixture
def inbound(under, exits):
    def send(*ack_codes):
        contact, messages = exits.enter_context(hl7_server(*ack_codes))
        scene = under(contacts={"UNIV": [contact]}).open()
        scene.estimate(hospitals=["UNIV"])
        scene.triage("007", name=AWKWARD, sex="female", injuries="Leg\nArm", burns=True)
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
    fields = [messages[0][f"PID.{place}"] for place in ("F5.R1.C2", "F5.R1.C1", "F3.R2.C1", "F8")]
    assert fields == [*AWKWARD.split(), "007", "F"]
    assert "BURNS^Burns^L||yes|" in str(messages[0])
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


def kinds(messages):
    return [message["MSH.F9.R1.C2"] for message in messages]


@pytest.fixture
def two_systems(under, exits):
    """A patient whose notice has gone to a first contact, and is not yet answered."""

    def start(first=(), second=()):
        (one, had_one), (two, had_two) = (
            exits.enter_context(hl7_server(*codes)) for codes in (first, second)
        )
        scene = under(contacts={"UNIV": [one, two]}, notice_escalate_s=100).open()
        scene.triage("007")
        scene.act("dispatch", "patient.transport", tag="007", hospital="UNIV")
        scene.api.work()
        return scene, had_one, had_two

    return start


def acknowledge(scene):
    for notice in scene.all("notice"):
        if notice["hospital"] == "UNIV" and notice["status"] != "acknowledged":
            scene.act("dispatch", "notice.telephoned", id=notice["id"])


def redirect(scene, hospital="MERCY"):
    scene.act("dispatch", "patient.redirect", tag="007", hospital=hospital)
    scene.api.work()


def test_a_contact_that_is_brought_in_after_an_update_starts_with_a_pending_admit(two_systems):
    scene, first, second = two_systems()
    scene.triage("007", "yellow")
    scene.api.wait(110)
    assert (kinds(first), kinds(second)) == (["A14", "A08"], ["A14"])


def test_every_contact_that_has_the_patient_gets_each_update_and_the_cancellation_once(two_systems):
    scene, first, second = two_systems()
    scene.api.wait(110)
    acknowledge(scene)
    scene.act("dispatch", "patient.eta", tag="007", eta_minutes=30)
    scene.api.work()
    redirect(scene)
    scene.api.wait(300)
    assert kinds(first) == kinds(second) == ["A14", "A08", "A27"]
    redirect(scene, "UNIV")
    assert (kinds(first)[3:], kinds(second)[3:]) == (["A14"], ["A14"])


def test_a_contact_that_never_had_the_patient_gets_no_cancellation_and_is_not_said_to_know(two_systems):
    scene, first, second = two_systems(first=["AE"])
    acknowledge(scene)
    redirect(scene)
    scene.api.wait(300)
    assert (kinds(first), kinds(second)) == (["A14"], ["A14", "A27"])
    assert [one["ok"] for one in scene.one("notice", kind="cancellation")["attempts"]] == [False, True]


def test_a_pending_admit_whose_ack_was_lost_is_still_canceled(two_systems):
    scene, first, second = two_systems(first=["silent"])
    redirect(scene)
    scene.api.wait(30)
    assert (kinds(first), second) == (["A14", "A27"], [])


def test_a_retry_never_follows_the_cancellation_or_a_newer_eta(two_systems):
    scene, first, _ = two_systems(first=["AR", "AA", "AR"])
    for minutes in (30, 40):
        scene.act("dispatch", "patient.eta", tag="007", eta_minutes=minutes)
        scene.api.wait(0 if minutes == 40 else 5)
    redirect(scene)
    scene.api.wait(30)
    assert kinds(first) == ["A14", "A14", "A08", "A27"]


def test_a_system_that_is_down_for_half_an_hour_still_gets_its_cancellation(two_systems):
    scene, first, _ = two_systems(first=["AA", *["AR"] * 12])
    redirect(scene)
    scene.api.wait(3600)
    attempts = scene.one("notice", kind="cancellation")["attempts"]
    assert (set(kinds(first)[1:]), len(first), attempts[-1]["ok"]) == ({"A27"}, 14, True)


@pytest.mark.parametrize(
    ("segment", "reason"),
    [
        (
            "ERR||PID^1^3|204^Unknown key identifier^HL70357|E||||Ask admitting \\T\\ retry",
            "Unknown key identifier in PID-3; Ask admitting & retry",
        ),
        ("ERR|PV1^1^2^103&Table value not found&HL70357", "Table value not found in PV1-2"),
        ("ERR|||207|E|||No match for TËST, with leg arm", "207; No match for ***, with ***"),
    ],
)
def test_the_receivers_reason_is_shown_without_the_patients_name_or_notes(inbound, segment, reason):
    scene, _ = inbound(f"AE\r{segment}")
    [attempt] = scene.one("notice", kind="patient")["attempts"]
    assert attempt["detail"] == f"the receiving system refused it (ACK code AE): {reason}"
    assert attempt.keys() == {"at", "channel", "ok", "detail"}


@pytest.mark.parametrize(
    ("name", "parts"),
    [
        ("Jane Doe", "Doe^Jane"),
        ("Doe, Jane Q", "Doe^Jane^Q"),
        ("Dr. John Paul Doe, Jr.", "Doe^John^Paul^Jr.^Dr."),
        ("Doe Jr, John", "Doe^John^^Jr"),
        ("Maria de la Cruz", "de la Cruz^Maria"),
        ("Van Doe", "Doe^Van"),
        ("Jane", "Jane"),
        ("Jr", "Jr"),
        (" , ", ""),
    ],
)
def test_a_name_is_split_into_its_parts(name, parts):
    assert "^".join(names.split(name)).rstrip("^") == parts
