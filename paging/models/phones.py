"""How each person can be reached."""

from typing import Self

from django.db import models
from django.utils import timezone

from agencies.constraints import one_of
from agencies.models import Agency, Hospital, Person, Token
from paging.statuses import Provider


class Preferences(models.Model):
    """What one person chose. Someone who has chosen nothing has no row."""

    person = models.OneToOneField(Person, models.CASCADE, primary_key=True, related_name="paging")
    # Null leaves a channel to its default. See paging.reach.
    push = models.BooleanField(null=True)
    text = models.BooleanField(null=True)
    email = models.BooleanField(null=True)
    off_duty = models.BooleanField(default=False)
    off_until = models.DateTimeField(null=True)  # Null is until they come back.
    tested_at = models.DateTimeField(null=True)

    @property
    def is_off_duty(self) -> bool:
        return self.off_duty and (self.off_until is None or self.off_until > timezone.now())


class Device(models.Model):
    """One browser's push subscription. It belongs to one person."""

    person = models.ForeignKey(Person, models.CASCADE, related_name="push_devices")
    label = models.CharField(max_length=120)
    endpoint = models.CharField(max_length=2000, unique=True)
    p256dh = models.CharField(max_length=100)
    auth = models.CharField(max_length=30)
    cookie_digest = models.CharField(max_length=64, unique=True)
    # A browser that signs in with a token loses its pages with that token.
    token = models.ForeignKey(Token, models.CASCADE, null=True, related_name="+")
    times_signed_out = models.PositiveIntegerField()  # The person's, when they subscribed.
    seen_at = models.DateTimeField()
    # The row outlives its subscription, so that the browser can renew it and an administrator can see why.
    gone_at = models.DateTimeField(null=True)

    @classmethod
    def owned(cls) -> models.QuerySet[Self]:
        """Leaves out those whose person has been deactivated, or signed out everywhere (S9)."""
        unchanged = models.F("person__times_signed_out")
        return cls.objects.filter(person__is_active=True, times_signed_out=unchanged).order_by("pk")


class PushKey(models.Model):
    """The server's signing key for push. It has one row, so every process and every backup has the same."""

    private = models.CharField(max_length=64)


class Gateway(models.Model):
    """The service that sends an agency's or a hospital's text pages."""

    agency = models.OneToOneField(Agency, models.CASCADE, null=True, related_name="+")
    hospital = models.OneToOneField(Hospital, models.CASCADE, null=True, related_name="+")
    provider = models.CharField(max_length=10, choices=Provider)
    sender = models.CharField(max_length=40, blank=True)
    url = models.TextField()  # An Apprise URL with a place for the number. It is a secret.

    class Meta:
        constraints = [one_of("provider", Provider)]

    def __str__(self) -> str:
        return (
            f"{self.get_provider_display()}, from {self.sender}"
            if self.sender
            else self.get_provider_display()
        )
