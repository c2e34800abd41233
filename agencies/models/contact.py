import hashlib

from django.core.exceptions import ValidationError
from django.db import models

from agencies import contacts, terms
from agencies.models.agency import Agency
from agencies.models.hospital import Hospital


class Contact(models.Model):
    """One way to reach a hospital or an agency. Those with no team are tried in order."""

    hospital = models.ForeignKey(Hospital, models.CASCADE, null=True, blank=True, related_name="contacts")
    agency = models.ForeignKey(Agency, models.CASCADE, null=True, blank=True, related_name="contacts")
    order = models.PositiveSmallIntegerField(default=1)
    kind = models.CharField(max_length=30, choices=contacts.choices)
    address = models.CharField(max_length=500)
    secret = models.CharField(max_length=200, blank=True, help_text="Signs each webhook.")
    team = models.CharField(
        max_length=10,
        blank=True,
        choices=terms.choices(terms.Team),
        help_text="A team's contact gets only that team's pages.",
    )
    label = models.CharField(max_length=120, blank=True, help_text='Such as "Interventional cardiologist".')

    class Meta:
        ordering = ["order", "id"]

    def __str__(self) -> str:
        return f"{self.kind} {self.order}"

    @property
    def address_key(self) -> str:
        """It outlasts the row, which a reload of the directory replaces, and gives away no secret."""
        return hashlib.sha256(f"{self.kind} {self.address}".encode()).hexdigest()

    def clean(self) -> None:
        if problem := contacts.address_problem(self.kind, self.address):
            raise ValidationError({"address": problem})
        if self.team and self.agency is not None:
            raise ValidationError({"team": "Only a hospital's contact can be on a team."})
