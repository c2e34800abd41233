"""Who was paged for a call and what they answered, and the station displays that show it."""

from django.db import models

from agencies.constraints import one_of
from agencies.models import Agency, Hospital, Person, Unit
from agencies.models.device import PairedDevice
from incidents.models import DispatchItem, Incident, Shown
from paging.entities import CalloutEntity, CalloutMemberEntity, Turnout
from paging.statuses import Answer, Reach, Scope, Stage


class Callout(Shown):
    """The paging of one agency for one incident."""

    RELATED = ("agency",)

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="callouts")
    agency = models.ForeignKey(Agency, models.PROTECT, related_name="+")
    scope = models.CharField(max_length=10, choices=Scope, default=Scope.CREWS)
    stage = models.CharField(max_length=10, choices=Stage, default=Stage.UNTIMED)
    # The agency's own rules, as they were when it was first paged (P5).
    needed = models.PositiveSmallIntegerField()
    answer_s = models.FloatField()
    paged_at = models.DateTimeField(null=True)
    check_at = models.DateTimeField(null=True)
    # Counts the checks that have been scheduled. The job of any but the last does nothing.
    checks = models.PositiveIntegerField(default=0)
    ended_at = models.DateTimeField(null=True)
    alarm = models.ForeignKey(DispatchItem, models.SET_NULL, null=True, related_name="+")
    alarms_officers = models.BooleanField(default=False)  # No dispatcher could be paged.

    class Meta:
        constraints = [
            models.UniqueConstraint("incident", "agency", name="one_callout_per_agency"),
            one_of("scope", Scope),
            one_of("stage", Stage),
        ]

    def members(self) -> list["CalloutMember"]:
        return list(CalloutMember.on(self.incident_id).filter(agency=self.agency_id))

    def entity(self) -> CalloutEntity:
        return self.shaped(CalloutEntity, id=self.agency.code, agency_name=self.agency.name)


class CalloutMember(Shown):
    """One person's part in a callout. Coming is not being on scene, so no count reads this (S1)."""

    RELATED = ("agency", "person")

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="+")
    agency = models.ForeignKey(Agency, models.PROTECT, related_name="+")
    person = models.ForeignKey(Person, models.PROTECT, related_name="+")
    # Copies, so that a change to the directory never puts a snapshot out of step with the log.
    name = models.CharField(max_length=150)
    rank = models.CharField(max_length=10)
    qualifications = models.JSONField(default=list)

    reach = models.CharField(max_length=12, choices=Reach, default=Reach.NOT_PAGED)
    paged_at = models.DateTimeField(null=True)
    address = models.CharField(max_length=200)  # As they were last told it.
    answer = models.CharField(max_length=10, choices=Answer, blank=True)
    answered_at = models.DateTimeField(null=True)
    recorded_by = models.CharField(max_length=150, blank=True)
    stood_down = models.BooleanField(default=False)

    unit = models.ForeignKey(Unit, models.PROTECT, null=True, related_name="+")  # Paged as its crew.
    unit_label = models.CharField(max_length=200, blank=True)
    # The event that named them on a crew. They do not go back to "coming" when they leave it.
    crewed_in = models.PositiveIntegerField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint("incident", "person", name="called_out_once"),
            one_of("reach", Reach),
            one_of("answer", Answer, blank=True),
        ]

    @classmethod
    def of(cls, callout: Callout, person: Person) -> "CalloutMember":
        incident = callout.incident
        member = cls(incident=incident, agency=callout.agency, person=person, address=incident.address)
        member.name, member.rank, member.qualifications = str(person), person.rank, person.qualifications
        return member

    @property
    def turnout(self) -> Turnout:
        """Silence is no answer, and never "not coming" (P4)."""
        if self.crewed_in:
            return "with_unit"
        if self.stood_down:
            return "stood_down"
        if self.answer == Answer.NOT_COMING:
            return "not_coming"
        if self.unit_label:
            return "with_unit"
        if self.answer:
            return "station" if self.answer == Answer.STATION else "scene"
        if self.reach == Reach.OFF_DUTY:
            return "off_duty"
        return "unreachable" if self.reach == Reach.UNREACHABLE else "no_answer"

    def entity(self) -> CalloutMemberEntity:
        return self.shaped(
            CalloutMemberEntity,
            id=self.person.username,
            agency=self.agency.code,
            tablet=self.person.is_tablet,
            answer=self.answer or None,
        )


class HospitalPage(models.Model):
    """A page that went to a hospital's staff. The next ones are judged against it, so that they are few."""

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="+")
    hospital = models.ForeignKey(Hospital, models.CASCADE, related_name="+")
    patient = models.PositiveBigIntegerField(null=True)  # Null for an MCI alert.
    alert = models.CharField(max_length=20, blank=True)
    count = models.PositiveIntegerField(default=0)  # An MCI alert's total.
    at = models.DateTimeField()


class StationDisplay(PairedDevice):
    """A screen on a station's wall. Its account belongs to no agency, so it can read nothing else."""

    agency = models.ForeignKey(Agency, models.CASCADE, related_name="+")

    def __str__(self) -> str:
        return str(self.account)
