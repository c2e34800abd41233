from functools import cache
from statistics import mode
from typing import get_args
from zoneinfo import available_timezones

from django.contrib.auth.models import AbstractUser
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.db.models.functions import Upper

from agencies import callsigns, contacts, terms
from agencies.errors import BadInput
from agencies.profiles import library
from agencies.profiles.schema import Profile

validate_code = RegexValidator(r"\A[\w.-]+\Z", "Use letters, digits, dots, dashes and underscores only.")
TRAUMA_LEVELS = [MinValueValidator(1), MaxValueValidator(5)]
MOST_STAFFING = 50
HIGHEST_ALARM = 9
LONGEST_OFFLOAD_TARGET = 240
MOST_BED_NAMES, LONGEST_BED_NAME = 60, 24

time_zones = cache(available_timezones)


def validate_time_zone(name: str) -> None:
    if name not in time_zones():
        raise ValidationError(f'"{name}" is not a time zone. Use a name such as America/Chicago.')


def validate_words(value: object) -> None:
    if not isinstance(value, list) or not all(isinstance(word, str) for word in value):
        raise ValidationError('Give a list of words, such as ["paramedic"].')


def _validate_terms(value: object, vocabulary: object) -> None:
    known = get_args(vocabulary)
    if not isinstance(value, list) or any(term not in known for term in value):
        raise ValidationError(f"Give a list with any of these: {', '.join(known)}.")


def validate_services(value: object) -> None:
    _validate_terms(value, terms.Service)


def validate_alert_kinds(value: object) -> None:
    _validate_terms(value, terms.AlertKind)


def validate_bed_names(value: object) -> None:
    if not isinstance(value, list) or not all(isinstance(name, str) and name.strip() for name in value):
        raise ValidationError('Give a list of names, such as ["Trauma 1", "Bed 12"].')
    if len(value) > MOST_BED_NAMES or any(len(name) > LONGEST_BED_NAME for name in value):
        raise ValidationError(
            f"Give up to {MOST_BED_NAMES} names, each of up to {LONGEST_BED_NAME} characters."
        )


def usual_alarm_kinds() -> list[str]:
    return ["stemi", "stroke", "trauma", "sepsis", "cardiac_arrest", "obstetric"]


class LocalProfile(models.Model):
    """A profile that an agency wrote for itself."""

    name = models.SlugField(unique=True)
    source = models.TextField("TOML", help_text="Start from a copy of a shipped profile.")

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if self.name in library.shipped():
            raise ValidationError({"name": f"{self.name} is a shipped profile. Give the copy its own name."})
        try:
            library.read(self.source, self.name)
        except BadInput as refusal:
            raise ValidationError({"source": refusal.detail}) from None

    @classmethod
    def sources(cls) -> dict[str, str]:
        """The text of every profile, shipped or local, by name."""
        return library.shipped() | dict(cls.objects.values_list("name", "source"))


class Agency(models.Model):
    code = models.CharField(max_length=20, unique=True, validators=[validate_code])
    name = models.CharField(max_length=120)
    radio_name = models.CharField(max_length=40, blank=True, help_text='A short name, such as "Birch".')
    kind = models.CharField(max_length=10, choices=terms.choices(terms.AgencyKind))
    timezone = models.CharField("time zone", max_length=60, default="UTC", validators=[validate_time_zone])
    sop = models.CharField("profile", max_length=50, default=library.DEFAULT)
    sop_overrides = models.JSONField(
        "profile overrides", default=dict, blank=True, help_text='For example {"par_interval_s": 900}.'
    )

    listed = models.BooleanField(default=True, editable=False)  # A guest's agency is not.

    class Meta:
        ordering = ["code"]
        verbose_name_plural = "agencies"

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        self.sop_overrides = self.sop_overrides or {}
        try:
            self.profile()
        except BadInput as refusal:
            raise ValidationError(refusal.detail) from None

    def profile(self) -> Profile:
        return library.resolve(self.sop, LocalProfile.sources(), self.sop_overrides)

    @classmethod
    def county_timezone(cls) -> str:
        """The zone that most agencies are in."""
        zones = cls.objects.filter(listed=True).values_list("timezone", flat=True)
        return str(mode(list(zones) or ["UTC"]))


class Hospital(models.Model):
    code = models.CharField(max_length=20, unique=True, validators=[validate_code])
    name = models.CharField(max_length=120)
    lat = models.FloatField(null=True, blank=True, validators=[MinValueValidator(-90), MaxValueValidator(90)])
    lon = models.FloatField(
        null=True, blank=True, validators=[MinValueValidator(-180), MaxValueValidator(180)]
    )
    phone = models.CharField(max_length=40, blank=True)
    timezone = models.CharField(
        "time zone",
        max_length=60,
        blank=True,
        validators=[validate_time_zone],
        help_text="Leave it blank for the zone that most agencies are in.",
    )
    trauma_level = models.PositiveSmallIntegerField(null=True, blank=True, validators=TRAUMA_LEVELS)
    pediatric_trauma_level = models.PositiveSmallIntegerField(null=True, blank=True, validators=TRAUMA_LEVELS)
    burn = models.BooleanField("burn care", null=True, blank=True)
    helipad = models.BooleanField(null=True, blank=True)
    beds = models.PositiveIntegerField(null=True, blank=True)
    drills = models.BooleanField("takes part in drills", default=False, help_text="Drills page its contacts.")
    services = models.JSONField(null=True, blank=True, validators=[validate_services])  # Null is unknown.

    # Its own staff also set these three, on their screen.
    offload_target_minutes = models.PositiveSmallIntegerField(
        default=30,
        validators=[MinValueValidator(1), MaxValueValidator(LONGEST_OFFLOAD_TARGET)],
        help_text="Dispatch and EMS supervisors see any ambulance that waits longer than this.",
    )
    alarm_kinds = models.JSONField(
        "alerts that sound an alarm", default=usual_alarm_kinds, blank=True, validators=[validate_alert_kinds]
    )
    bed_names = models.JSONField(default=list, blank=True, validators=[validate_bed_names])

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    def offers(self, service: terms.Service) -> bool | None:
        """None if nobody has said. Every hospital in the directory has an emergency department."""
        implied = {
            "ed": True,
            "trauma": self.trauma_level or self.pediatric_trauma_level,
            "pediatric": self.pediatric_trauma_level,
            "burn": self.burn,
        }.get(service)
        if implied or service in (self.services or ()):
            return True
        return None if self.services is None and implied is None else False

    def offered(self) -> dict[terms.Service, bool | None]:
        return {service: self.offers(service) for service in get_args(terms.Service)}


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

    def clean(self) -> None:
        if problem := contacts.address_problem(self.kind, self.address):
            raise ValidationError({"address": problem})
        if self.team and self.agency is not None:
            raise ValidationError({"team": "Only a hospital's contact can be on a team."})


class Unit(models.Model):
    agency = models.ForeignKey(Agency, models.PROTECT, related_name="units")
    callsign = models.CharField("call sign", max_length=40)
    kind = models.CharField(max_length=12, choices=terms.choices(terms.UnitKind), default="other")
    staffing = models.PositiveSmallIntegerField(
        "usual staffing",
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(MOST_STAFFING)],
        help_text="How many people usually ride it.",
    )
    in_service = models.BooleanField(default=True)
    listed = models.BooleanField(default=True, help_text="Off for a unit added on the spot or by a drill.")

    class Meta:
        ordering = ["agency__code", "callsign"]
        constraints = [
            models.UniqueConstraint(
                "agency",
                Upper("callsign"),
                name="one_unit_per_callsign",
                violation_error_message="The agency already has a unit with this call sign.",
            )
        ]

    def __str__(self) -> str:
        return self.key

    @property
    def key(self) -> str:
        return f"{self.agency.code}/{self.callsign}"

    @property
    def spoken(self) -> str:
        return callsigns.spoken(self.callsign, self.kind)


class Person(AbstractUser):
    first_name = None  # type: ignore[assignment]
    last_name = None  # type: ignore[assignment]
    name = models.CharField(max_length=120, blank=True)
    role = models.CharField(max_length=10, choices=terms.choices(terms.Role), default="dispatcher")
    agency = models.ForeignKey(Agency, models.PROTECT, null=True, blank=True, related_name="people")
    hospital = models.ForeignKey(Hospital, models.PROTECT, null=True, blank=True, related_name="people")
    unit = models.ForeignKey(
        Unit, models.SET_NULL, null=True, blank=True, related_name="riders", verbose_name="usual unit"
    )
    rank = models.CharField(max_length=10, choices=terms.choices(terms.Rank), default="member")
    qualifications = models.JSONField(
        default=list, blank=True, validators=[validate_words], help_text='For example ["paramedic"].'
    )
    reunifies = models.BooleanField(
        "may search for patients", default=False, help_text="Across all hospitals, to reunite families."
    )
    listed = models.BooleanField(default=True, help_text="Off for a person added on the spot or by a drill.")

    expires_at = models.DateTimeField(null=True, editable=False)  # When a guest's access ends.
    # A hospital's wall display has an account of its own, and is no person. See hospitals.displays.
    is_display = models.BooleanField(default=False, db_default=False, editable=False)
    hides_names = models.BooleanField(default=False, db_default=False, editable=False)

    REQUIRED_FIELDS = []

    class Meta:
        ordering = ["username"]
        verbose_name_plural = "people"

    def __str__(self) -> str:
        return self.name or self.username

    def clean(self) -> None:
        super().clean()
        self.qualifications = self.qualifications or []
        if self.role in ("responder", "cad") and self.agency_id is None:
            who = "A CAD account" if self.role == "cad" else "A responder"
            raise ValidationError({"agency": f"{who} needs an agency."})
        if self.role == "hospital" and self.hospital_id is None:
            raise ValidationError({"hospital": "Hospital staff need a hospital."})

    def qualified_in(self, skill: str) -> bool:
        return skill.casefold() in (word.casefold() for word in self.qualifications)

    def get_full_name(self) -> str:
        return str(self)

    def get_short_name(self) -> str:
        return str(self)


class Token(models.Model):
    """A bearer token. Only its hash is kept."""

    person = models.ForeignKey(Person, models.CASCADE, related_name="tokens")
    digest = models.CharField(max_length=64, unique=True, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"Token of {self.person}"


class RunCard(models.Model):
    """The units that go on one alarm, to one type of incident in one district or mutual-aid zone (R1)."""

    agency = models.ForeignKey(Agency, models.CASCADE, related_name="run_cards")
    type = models.CharField(max_length=20, choices=terms.choices(terms.IncidentType))
    district = models.CharField(
        "district or zone",
        max_length=120,
        blank=True,
        help_text="Blank covers any place with no card of its own.",
    )
    alarm = models.PositiveSmallIntegerField(
        default=1,
        validators=[MinValueValidator(1), MaxValueValidator(HIGHEST_ALARM)],
        help_text="List only the units that this alarm adds.",
    )
    stations = models.CharField(max_length=200, blank=True)
    units = models.ManyToManyField(Unit, related_name="+")

    class Meta:
        ordering = ["agency__code", "type", "district", "alarm"]
        constraints = [
            models.UniqueConstraint(
                "agency",
                "type",
                Upper("district"),
                "alarm",
                name="one_card_per_alarm",
                violation_error_message="The agency already has a card for this type, district and alarm.",
            )
        ]

    def __str__(self) -> str:
        level = f", {terms.ordinal(self.alarm)} alarm" if self.alarm > 1 else ""
        return f"{self.get_type_display()}, {self.district or 'any district'}{level}"
