"""What was sent to whom, and what became of it."""

import uuid
from datetime import timedelta

from django.db import models

from agencies.constraints import one_of
from agencies.models import Person
from incidents.models import Incident
from paging.models.phones import Device
from paging.statuses import Channel, DeliveryStatus


class Page(models.Model):
    """One `Message`, however many people it goes to."""

    KEPT_FOR = timedelta(days=30)

    incident = models.ForeignKey(Incident, models.CASCADE, null=True, related_name="+")
    reason = models.CharField(max_length=20)
    title = models.TextField()
    body = models.TextField()
    path = models.TextField()
    topic = models.TextField(db_index=True)
    drill = models.BooleanField(default=False)
    ends_with_incident = models.BooleanField(default=False)
    created_at = models.DateTimeField(db_index=True)


class Delivery(models.Model):
    """One page to one person, on one device or at one address."""

    # Only the device is told the id, so it also proves who confirms receipt.
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    page = models.ForeignKey(Page, models.CASCADE, related_name="deliveries")
    person = models.ForeignKey(Person, models.CASCADE, related_name="+")
    channel = models.CharField(max_length=10, choices=Channel)
    device = models.ForeignKey(Device, models.SET_NULL, null=True, related_name="+")
    lane = models.CharField(max_length=60)
    # The push service, gateway or mail server that it goes through. See paging.delivery.courier.
    service = models.TextField()
    status = models.CharField(max_length=10, choices=DeliveryStatus, default=DeliveryStatus.WAITING)
    attempts = models.PositiveSmallIntegerField(default=0)
    # When to try next. During an attempt it is the end of the lease, after which the attempt counts as lost.
    due_at = models.DateTimeField()
    problem = models.TextField(blank=True)
    shown_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [one_of("channel", Channel), one_of("status", DeliveryStatus)]
        indexes = [models.Index(fields=["status", "lane", "due_at"], name="deliveries_to_make")]

    @classmethod
    def waiting(cls) -> "models.QuerySet[Delivery]":
        return cls.objects.filter(status=DeliveryStatus.WAITING)
