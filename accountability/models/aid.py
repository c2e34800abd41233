from django.db import models

from accountability.entities import AidEntity, GuestEntity, PassEntity
from agencies.models import Agency, Person, Unit
from incidents.models import Incident, Shown


class AidRequest(Shown):
    RELATED = ("agency",)

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="aid_requests")
    agency = models.ForeignKey(Agency, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=12)
    count = models.PositiveIntegerField()
    status = models.CharField(max_length=10, default="requested")
    offered = models.PositiveIntegerField(null=True)
    eta = models.DateTimeField(null=True)
    note = models.CharField(max_length=200, blank=True)
    requested_at = models.DateTimeField()

    def entity(self) -> AidEntity:
        return self.shaped(AidEntity, agency=self.agency.code, agency_name=self.agency.name)


class Pass(Shown):
    """The code by which a crew with no account asks to join one incident. The code stays out of the log."""

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="passes")
    code = models.CharField(max_length=8, unique=True)
    expires_at = models.DateTimeField()
    revoked = models.BooleanField(default=False)

    def entity(self) -> PassEntity:
        return self.shaped(PassEntity)


class Guest(Shown):
    RELATED = ("unit__agency", "person")

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="guests")
    issued = models.ForeignKey(Pass, models.PROTECT, related_name="guests")
    person = models.OneToOneField(Person, models.PROTECT, related_name="+")
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    count = models.PositiveIntegerField()
    status = models.CharField(max_length=10, default="waiting")
    request_digest = models.CharField(max_length=64, blank=True)

    def __str__(self) -> str:
        return f"{self.unit.agency} {self.unit.spoken}"

    def entity(self) -> GuestEntity:
        return self.shaped(GuestEntity, unit=self.unit.key, label=str(self))
