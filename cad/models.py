from django.db import models

from agencies import terms
from agencies.models import Agency, Unit
from cad.mailbox.models import Mail, Mailbox  # noqa: F401 (Django finds an app's models here.)
from incidents.models import Incident


class CadCall(models.Model):
    """What a CAD system has already said about one of its calls."""

    agency = models.ForeignKey(Agency, models.PROTECT, related_name="+")
    # Empty if its pages gave none, or if the CAD has since used it for another call.
    number = models.CharField(max_length=120)
    incident = models.ForeignKey(Incident, models.CASCADE, related_name="+")
    # As its interface last gave them, and as its pages did. The caller's are only digests.
    facts = models.JSONField()
    paged_facts = models.JSONField(default=dict)
    entered = models.JSONField(default=list)

    class Meta:
        db_table = "hub_cadcall"
        constraints = [
            models.UniqueConstraint(
                "agency", "number", condition=~models.Q(number=""), name="one_incident_per_call"
            )
        ]


class ReceivedPage(models.Model):
    """A page as it came, and what was made of it. Retention erases its text."""

    call = models.ForeignKey(CadCall, models.CASCADE, related_name="pages")
    taken_at = models.DateTimeField()
    sent_at = models.DateTimeField()
    subject = models.TextField(blank=True)
    text = models.TextField(blank=True)
    # Equal for two pages that say the same, however each was wrapped or forwarded.
    digest = models.CharField(max_length=64, db_index=True)
    shape = models.CharField(max_length=12)
    format_name = models.CharField(max_length=120, blank=True)
    outcome = models.CharField(max_length=12)
    warnings = models.JSONField(default=list)


class PageFormat(models.Model):
    """A shape of page that an administrator taught. It goes on working once retention erases its samples."""

    agency = models.ForeignKey(Agency, models.CASCADE, related_name="page_formats")
    name = models.CharField(max_length=120)
    layout = models.JSONField()
    samples = models.JSONField(default=list)
    taught_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint("agency", "name", name="one_page_format_per_name")]

    def __str__(self) -> str:
        return self.name


class CadWord(models.Model):
    """One of a CAD's own words. It is listed once it is seen, so that the agency can give its meaning."""

    agency = models.ForeignKey(Agency, models.CASCADE, related_name="+")
    word = models.CharField(max_length=200)
    key = models.TextField()  # The word without its case and punctuation.
    mapped = models.BooleanField(default=False)
    last_seen_at = models.DateTimeField(null=True)

    class Meta:
        abstract = True
        constraints = [models.UniqueConstraint("agency", "key", name="one_%(class)s_per_key")]

    def __str__(self) -> str:
        return self.word


class Nature(CadWord):
    type = models.CharField(max_length=20, blank=True, choices=terms.choices(terms.IncidentType))
    drill = models.BooleanField(default=False)


class UnitName(CadWord):
    """One that is mapped to no unit and no agency is ignored."""

    units = models.ManyToManyField(Unit, related_name="+")
    calls_out = models.ManyToManyField(Agency, related_name="+")
