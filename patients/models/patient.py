from datetime import datetime
from typing import Any, Self, get_args

from django.db import models

from accountability.models import Stay
from agencies.constraints import one_of
from agencies.models import Hospital
from agencies.prepared import prepared
from agencies.terms import AlertKind
from incidents.entities import Change
from incidents.models import Incident, Shown
from patients.entities import PatientEntity
from patients.protocols import Category
from patients.statuses import PatientStatus, TriageMethod

PRIVATE_FIELDS = (
    "name", "age", "sex", "description", "complaint", "mechanism", "injuries", "signs", "treatment", "burns",
)  # fmt: skip
# These are private too, and each has its own way of being written.
PRIVATE_RECORDS = ("earlier_names", "key_facts", "vitals", "replies", "outcome", "photos")
LIVING = ("red", "yellow", "green", "gray")
URGENT = ("red", "yellow")
MOST_URGENT_FIRST = ("red", "yellow", "gray", "green", "black", "")
# The bed that each patient takes. The expectant need a red's, and the untriaged may (H3).
BED = {"red": "red", "yellow": "yellow", "green": "green", "gray": "red", "": "red"}


def bed_for(category: str, alert: str) -> str | None:
    """The bed that a patient takes. An alert with no color takes a red, unless it is a routine kind."""
    return "yellow" if not category and alert in ("general", "behavioral") else BED.get(category)


class Trip(models.Model):
    """One departure of a vehicle that has no stay on the incident, such as a private car."""

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="+")
    vehicle = models.CharField(max_length=200)
    departed_at = models.DateTimeField()


class Patient(Shown):
    RELATED = ("hospital", "stay__unit__agency")

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="patients")
    tag = models.CharField(max_length=120)
    tag_key = models.TextField()
    tagged = models.BooleanField(default=True)
    category = models.CharField(max_length=6, blank=True)
    # One column, so a patient is in exactly one place (T6).
    status = models.CharField(max_length=10, choices=PatientStatus, default=PatientStatus.ON_SCENE)
    area = models.CharField(max_length=120, blank=True)
    hospital = models.ForeignKey(Hospital, models.PROTECT, null=True, related_name="patients")
    former_hospitals = models.ManyToManyField(Hospital, related_name="+")
    # What carries them: a unit's stay on the incident, or else a trip. `vehicle` is its name, for display.
    stay = models.ForeignKey(Stay, models.PROTECT, null=True, related_name="patients")
    trip = models.ForeignKey(Trip, models.SET_NULL, null=True, related_name="patients")
    vehicle = models.CharField(max_length=200, blank=True)
    walk_in = models.BooleanField(default=False)
    alert = models.CharField(max_length=20, blank=True)
    bed = models.CharField(max_length=120, blank=True)
    merged_into = models.ForeignKey("self", models.PROTECT, null=True, related_name="duplicates")
    status_before_merge = models.CharField(max_length=10, choices=PatientStatus, blank=True)

    found_at = models.DateTimeField()
    departed_at = models.DateTimeField(null=True)
    eta = models.DateTimeField(null=True)
    eta_estimated = models.BooleanField(default=False)  # Muster worked it out, because nobody gave one.
    # At the hospital's door. They stay en route, in the crew's care, until they are received.
    arrived_at = models.DateTimeField(null=True)
    received_at = models.DateTimeField(null=True)

    # What the action in progress has done to this record. Neither is stored.
    just_created = False
    just_left: Hospital | None = None

    class Meta:
        constraints = [
            models.UniqueConstraint("incident", "tag_key", name="one_patient_per_tag"),
            one_of("status", PatientStatus),
            one_of("status_before_merge", PatientStatus, blank=True),
            one_of("category", get_args(Category), blank=True),
            one_of("alert", get_args(AlertKind), blank=True),
        ]
        indexes = [
            models.Index(fields=["incident", "status", "category"]),
            models.Index(fields=["hospital", "status", "received_at"]),
        ]

    def __str__(self) -> str:
        return f"tag {self.tag}" if self.tagged else f"untagged patient {self.tag}"

    @classmethod
    def for_snapshot(cls, incident: Incident | int) -> models.QuerySet[Self]:
        return cls.on(incident).prefetch_related("assessments", "former_hospitals")

    def history(self) -> list["Assessment"]:
        """Every triage of this patient, oldest first."""
        return list(self.assessments.all()) if self._prefetched("assessments") else _assessments(self.pk)

    def former_hospital_codes(self) -> list[str]:
        if self._prefetched("former_hospitals"):
            return sorted(hospital.code for hospital in self.former_hospitals.all())
        return sorted(_former_hospital_codes(self.pk))

    def _prefetched(self, relation: str) -> bool:
        return relation in getattr(self, "_prefetched_objects_cache", ())

    def carried(self) -> str:
        """What people call a patient on an ordinary run, who has no tag to go by."""
        return f"{self.vehicle}'s patient" if self.alert and self.vehicle and not self.tagged else str(self)

    def send_to(self, hospital: Hospital | None) -> None:
        """Changes their hospital. Their arrival and their bed belonged to the last one."""
        if hospital != self.hospital:
            self.hospital, self.arrived_at, self.bed = hospital, None, ""

    def receive(self, at: datetime) -> None:
        self.status, self.received_at, self.area = PatientStatus.RECEIVED, at, ""
        if self.arrived_at and self.arrived_at >= at:
            self.arrived_at = None  # It was recorded afterward, so the wait is unknown (P4).

    def leave_vehicle(self) -> None:
        self.stay, self.trip, self.vehicle = None, None, ""

    def change(self) -> Change:
        """Tells a hospital once that the patient has left its view, and nothing of them afterwards (H9)."""
        left = [self.just_left.code] if self.just_left else []
        return {**super().change(), "was": {"former_hospitals": left}}

    def entity(self) -> PatientEntity:
        return self.shaped(
            PatientEntity,
            category=self.category or None,
            alert=self.alert or None,
            hospital=self.hospital.code if self.hospital else None,
            former_hospitals=self.former_hospital_codes(),
            unit=self.stay.unit.key if self.stay else None,
            merged_into=self.merged_into_id,
            assessments=[
                {"category": made.category or None, "method": made.method, "by": made.by, "at": made.at}
                for made in self.history()
            ],
            **dict.fromkeys((*PRIVATE_FIELDS, *PRIVATE_RECORDS)),
        )


@prepared
def _former_hospital_codes(patient_id: int) -> models.QuerySet[Any, str]:
    links = Patient.former_hospitals.through.objects.filter(patient=patient_id)
    return links.values_list("hospital__code", flat=True)


class AlertCall(models.Model):
    """Marks an incident that Muster opened for a crew's alert, and so closes afterward."""

    incident = models.OneToOneField(Incident, models.CASCADE, primary_key=True, related_name="+")


class Assessment(models.Model):
    """One triage of a patient. Every one is kept (T4)."""

    INCIDENT_PATH = "patient__incident"

    patient = models.ForeignKey(Patient, models.CASCADE, related_name="assessments")
    # Whose record it was made on, so that a merge can be undone.
    origin = models.ForeignKey(Patient, models.CASCADE, related_name="+")
    category = models.CharField(max_length=6, blank=True)
    method = models.CharField(max_length=10, choices=TriageMethod)
    findings = models.JSONField(default=dict)
    by = models.CharField(max_length=150)
    at = models.DateTimeField()

    class Meta:
        ordering = ["at", "pk"]
        constraints = [one_of("method", TriageMethod), one_of("category", get_args(Category), blank=True)]


@prepared
def _assessments(patient_id: int) -> models.QuerySet[Assessment]:
    return Assessment.objects.filter(patient=patient_id)


class Identity(models.Model):
    """Who a patient is and what is wrong. It is kept outside the log, so that it can be erased (H9)."""

    patient = models.OneToOneField(Patient, models.CASCADE, primary_key=True, related_name="identity")
    details = models.JSONField(default=dict)
    earlier_names = models.JSONField(default=list)
    # By an event's `seq`, those two as they stood before it, for an undo.
    before = models.JSONField(default=dict)
