"""Tells a hospital when a patient is sent to it, changes, or goes elsewhere (H4, H5)."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from agencies.models import Hospital
from incidents.act import Act
from incidents.entities import rfc3339
from notifications.actions import CLOCK_SLACK, mark_acknowledged
from notifications.models import Notice
from notifications.outbox import follow_up, notify
from notifications.statuses import NoticeKind, NoticeStatus
from patients import identity
from patients.models import Patient
from patients.statuses import PatientStatus


@dataclass(frozen=True)
class Inbound:
    """Everything that the notice of a patient who is en route is made from."""

    hospital: Hospital
    facts: dict[str, Any]
    private: dict[str, Any]


def inbound(patient: Patient) -> Inbound | None:
    if patient.status != PatientStatus.EN_ROUTE or patient.hospital is None:
        return None
    return Inbound(patient.hospital, facts(patient), identity.of(patient))


def facts(patient: Patient) -> dict[str, Any]:
    """What a notice stores of a patient. It holds no identity and no clinical note (H9)."""
    return {
        "id": str(patient.pk),
        "tag": patient.tag,
        "category": patient.category or None,
        "alert": patient.alert or None,
        "unit": patient.vehicle or None,
        "eta": rfc3339(patient.eta) if patient.eta else None,
    }


def notify_of_change(act: Act, patient: Patient, was: Inbound | None) -> None:
    """Sends the cancellation, the new notice or the update that a change to the patient calls for."""
    if was and (patient.hospital != was.hospital or patient.status == PatientStatus.MERGED):
        # In the words that it already had, so that it learns nothing new (H9).
        by = _by(was.facts) if was.facts["alert"] else ""
        text = f"No longer coming to you: {_named(patient, was.facts)}{by}."
        send(act, was.hospital, NoticeKind.CANCELLATION, was.facts, text)
    now = inbound(patient)
    if now is None or now == was:
        return
    if patient.alert and act.name == "log.undo" and act.actor.hospital == now.hospital:
        return  # The hospital took back its own "Care transferred", and needs no alarm about that.
    same_hospital = was is not None and was.hospital == now.hospital
    news = f"{'Update' if same_hospital else 'Inbound'}: {_named(patient, now.facts)}{_by(now.facts)}"
    minutes = max(0, round((patient.eta - act.now).total_seconds() / 60)) if patient.eta else None
    text = f"{news}, ETA {'unknown' if minutes is None else f'{minutes} min'}."
    if was and same_hospital and _only_follows_up(act, was, now):
        follow_up(act, now.hospital, patient.pk, text, {"patients": [now.facts]}, lasting_text=f"{news}.")
    else:
        send(act, now.hospital, NoticeKind.PATIENT, now.facts, text, lasting_text=f"{news}.")


def _named(patient: Patient, about: dict[str, Any]) -> str:
    """The kind of an alert is a clinical detail, so the words that email and SMS carry leave it out (H9)."""
    if not about["alert"]:
        return f"{about['category'] or 'untriaged'}, {patient}"
    tag = str(patient) if patient.tagged else None
    return ", ".join(filter(None, ["ambulance alert", about["category"], tag]))


def _by(about: dict[str, Any]) -> str:
    return f", by {about['unit']}" if about["unit"] else ""


def _only_follows_up(act: Act, was: Inbound, now: Inbound) -> bool:
    """Whether the change is one that a nurse expects on the way, and must not be alarmed for again."""
    expected = now.facts["alert"] or act.name in ("patient.eta", "patient.vitals", "patient.strike_vitals")
    return bool(expected) and {**was.facts, "eta": None} == {**now.facts, "eta": None}


def acknowledge_if_hospital(act: Act, patient: Patient, seen: int | None) -> None:
    """A hospital that acts on a patient has read the notices of them that were on its screen (S5)."""
    if act.actor.role == "hospital":
        acknowledge(act, patient, seen, str(act.actor))


def acknowledge(act: Act, patient: Patient, seen: int | None, who: str, own: Collection[int] = ()) -> bool:
    """Answers the patient's notices that the actor had seen (S3), and returns whether there were any.

    `own` has the `seq` of each entry that the actor had made by then, however late it reached the server.
    """
    known = [
        notice
        for notice in _unanswered(act, patient)
        if notice.seq in own
        or (notice.created_at <= act.at + CLOCK_SLACK and (seen is None or notice.seq <= seen))
    ]
    for notice in known:
        mark_acknowledged(act, notice, who, quietly=True)
    return bool(known)


def withdraw(act: Act, patient: Patient) -> None:
    """Ends the wait for an answer about a patient who has been handed over."""
    for notice in _unanswered(act, patient):
        notice.moot, notice.superseded, notice.escalate_at = True, True, None
        act.save(notice)


def _unanswered(act: Act, patient: Patient) -> list[Notice]:
    about = Notice.on(act.incident).filter(kind=NoticeKind.PATIENT, about_id=patient.pk, moot=False)
    return list(about.filter(hospital=patient.hospital).exclude(status=NoticeStatus.ACKNOWLEDGED))


def send(
    act: Act, hospital: Hospital, kind: NoticeKind, about: dict[str, Any], text: str, lasting_text: str = ""
) -> None:
    """Sends the notice, and gives the hospital's log the same line. `about` comes from `facts`."""
    notify(act, hospital, kind, int(about["id"]), text, {"patients": [about]}, lasting_text=lasting_text)
    act.tell(hospital, text)


def no_longer_inbound(notice: Notice) -> bool:
    """Whether the notice's patient is no longer en route to its hospital."""
    return not Patient.objects.filter(
        pk=notice.about_id, status=PatientStatus.EN_ROUTE, hospital=notice.hospital
    ).exists()
