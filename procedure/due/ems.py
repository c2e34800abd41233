"""The medical side: EMS Command, triage, and the hospitals."""

from collections.abc import Iterator

from django.db.models import Count, Max, Q, QuerySet

from accountability.models import Rider
from agencies.prepared import first, prepared
from agencies.terms import listed
from incidents.models import Command
from notifications.models import Notice
from notifications.statuses import NoticeKind, NoticeStatus
from patients.models import Estimate, Message, Patient
from patients.statuses import PatientStatus
from procedure import worksheets
from procedure.due.sections import command_prompt, establish_prompt, section
from procedure.entities import Prompt
from procedure.models import LandingZone, Tick
from procedure.rules import ems
from procedure.situation import Situation


@section(Command, Rider, Patient, Estimate, LandingZone)
def medical(situation: Situation) -> Iterator[Prompt]:
    """Prompts for EMS Command, START triage and the MCI alert to hospitals (E2, E3, H1)."""
    incident, rules = situation.incident, situation.incident.medical_rules
    estimate = first(Estimate.all_on(incident))
    tagged = first(_tagged(incident.pk)) or 0
    if "ems" not in situation.commands and not incident.commands.filter(function="ems").exists():
        yield from _ems_command(situation, max(tagged, estimate.total if estimate else 0))
    trauma = incident.type in rules.start_prompt_types or (incident.trauma and rules.start_prompt_types)
    many = incident.type in rules.mass_casualty_types
    if (trauma or many) and not tagged and situation.units(present=True):
        text = f"{'Expect many patients' if many else 'This is a trauma incident'}. Triage with START."
        yield Prompt(
            code="start_triage",
            rule="E3",
            text=text,
            function="ems",
            button="Triage",
            action="patient.triage",
            ask=True,
        )
    if estimate is None and (many or "ems" in situation.commands or 0 < rules.ems_command_patients <= tagged):
        text = "The hospitals have not had an MCI alert from the scene."
        yield Prompt(
            code="rough_count",
            text=text,
            function="ems",
            button="MCI alert",
            rule="H1",
            action="casualties.estimate",
            ask=True,
        )


@prepared
def _tagged(incident_id: int) -> QuerySet[Patient, int]:
    patients = Patient.objects.filter(incident=incident_id).exclude(status=PatientStatus.MERGED)
    return patients.values("incident").annotate(count=Count("pk")).values_list("count", flat=True)


def _ems_command(situation: Situation, patients: int) -> Iterator[Prompt]:
    """Prompts the first qualified medic to take EMS Command, and says why (E1, E2)."""
    incident, rules = situation.incident, situation.incident.medical_rules
    scale = ems.Scale(
        type=incident.type,
        vehicles=incident.vehicles or 0,
        patients=patients,
        ambulances=situation.units(kind="ambulance"),
        units=situation.units(),
        extrication=incident.extrication,
        helicopter=bool(situation.units(kind="helicopter")) or LandingZone.on(incident).exists(),
    )
    due, suggested = ems.triggers(rules, scale), ems.suggestions(rules, scale)
    if not (due or suggested) or not (patients or situation.units(present=True)):
        return
    needed = rules.ems_command_qualification
    people = situation.people if needed else situation.people.filter(person__agency__kind="ems")
    if command := situation.commands.get("incident"):
        people = people.exclude(person=command.holder)
    medic = next((rider for rider in people if not needed or rider.person.qualified_in(needed)), None)
    text = f"EMS Command is due: {listed(due)}." if due else f"Consider EMS Command: {listed(suggested)}."
    yield establish_prompt(
        "ems", medic, code="ems_command", rule="E2", text=text, urgency="due" if due else "suggested"
    )


@section(Command, Tick, stored_as="first_duties")
def first_steps(situation: Situation) -> Iterator[Prompt]:
    """Asks whether more units are needed, and shows the next worksheet line that is due at once (E5, E8)."""
    for function, command in situation.commands.items():
        undeclared = "resources_declared" not in situation.ticks(function)
        if situation.incident.rules_for(function).declare_resources and undeclared:
            text = "Need more units?"
            yield command_prompt(
                command, "declare_resources", text, "Answer", "resources.declare", rule="E8", ask=True
            )
        lines = worksheets.worksheet(situation, function).lines
        for line in [line for line in lines if line.at_once and not line.done_at][:1]:
            text = f"Check off: {line.title}."
            yield command_prompt(
                command, "worksheet", text, "Done", "worksheet.tick", rule="E5", title=line.title
            )


@section(Notice, Message, after_close=True)
def hospitals(situation: Situation) -> Iterator[Prompt]:
    """Prompts a call to whoever has not answered a notice, and shows hospitals' unread messages (H2)."""
    unanswered = {notice.recipient: notice for notice in _unanswered(situation.incident.pk)}
    unreachable = {notice.recipient: notice for notice in _unreachable(situation.incident.pk)}
    for notice in (unreachable | unanswered).values():
        overdue = notice.status == NoticeStatus.UNANSWERED
        yield Prompt(
            code="telephone" if overdue else "unreachable",
            text=notice.call_prompt(),
            urgency="alarm" if overdue else "due",
            function="ems" if notice.hospital else "incident",
            button="Reached them",
            rule="H2",
            action="notice.telephoned",
            fields={"id": str(notice.pk)},
        )
    for message in _unread(situation.incident.pk):
        yield Prompt(
            code="hospital_message",
            text=f"{message.hospital}: {message.text}",
            function="ems",
            button="Copy",
            action="hospital.message_read",
            fields={"id": str(message.pk)},
        )


@prepared
def _unanswered(incident_id: int) -> QuerySet[Notice]:
    """The notices that went unanswered, except for aid requests that were since canceled."""
    return _latest(
        incident_id, Q(status=NoticeStatus.UNANSWERED, moot=False) & ~Q(kind=NoticeKind.AID, superseded=True)
    )


@prepared
def _unreachable(incident_id: int) -> QuerySet[Notice]:
    """The notices that reached no contact, so that nobody waits for their answer (S5)."""
    waiting = Q(
        status__in=(NoticeStatus.PENDING, NoticeStatus.DELIVERED), escalate_at__isnull=False, superseded=False
    )
    return _latest(incident_id, waiting & Q(reachable=False))


def _latest(incident_id: int, which: Q) -> QuerySet[Notice]:
    """The latest to each recipient, and any of the same moment."""
    notices = Notice.on(incident_id).filter(which)
    latest = notices.values("hospital", "agency").annotate(at=Max("created_at")).values("at")
    return notices.filter(created_at__in=latest).order_by("hospital_id", "agency_id", "created_at")


@prepared
def _unread(incident_id: int) -> QuerySet[Message]:
    return Message.on(incident_id).filter(from_hospital=True, read=False)
