"""Which channels a page to each person would take, and what stands in the way of the others."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

from django.db.models import Q

from agencies.models import Person
from notifications import smtp
from notifications.channels import email
from paging import phone_numbers
from paging.models import Device, Gateway, Preferences
from paging.statuses import Channel


@dataclass
class Reach:
    person: Person
    preferences: Preferences
    devices: list[Device]  # With those whose subscription has gone.
    gateway: Gateway | None

    @cached_property
    def live_devices(self) -> list[Device]:
        return [device for device in self.devices if device.gone_at is None]

    @cached_property
    def channels(self) -> list[Channel]:
        """Those that are chosen and can be used."""
        return [channel for channel in Channel if self.chose(channel) and not self.obstacle(channel)]

    def chose(self, channel: Channel) -> bool:
        """Until they choose, people get push once they turn it on, and responders also get texts.

        Dispatchers and hospital staff work shifts at a screen, so their own phones are left alone.
        """
        chosen: bool | None = getattr(self.preferences, channel)
        usual = channel == Channel.PUSH or (channel == Channel.TEXT and self.person.role == "responder")
        return usual if chosen is None else chosen

    def obstacle(self, channel: Channel) -> str:
        """Why the channel cannot be used, as a sentence. It is empty if it can."""
        if channel == Channel.PUSH:
            return self._push_obstacle()
        return self._text_obstacle() if channel == Channel.TEXT else self._email_obstacle()

    def _push_obstacle(self) -> str:
        if self.live_devices:
            return ""
        return (
            "Push has stopped working on every device." if self.devices else "No device has push turned on."
        )

    def _text_obstacle(self) -> str:
        if self.gateway is None:
            return "No text service is set up. An administrator can add one in the office."
        try:
            phone_numbers.normalized(self.person.phone)
        except phone_numbers.NotTextable as problem:
            return str(problem)
        return ""

    def _email_obstacle(self) -> str:
        if not smtp.is_set_up():
            return "This server cannot send email."
        return "" if email.ADDRESS.accepts(self.person.email) else "There is no email address."


def of_all(people: Collection[Person]) -> dict[int, Reach]:
    """By each person's id. It takes three queries, however many they are."""
    ids = [person.pk for person in people]
    chosen = {one.pk: one for one in Preferences.objects.filter(person__in=ids)}
    devices = defaultdict(list)
    for device in Device.owned().filter(person__in=ids):
        devices[device.person_id].append(device)
    agencies, hospitals = zip(*map(_employer, people), strict=True) if people else ((), ())
    theirs = Gateway.objects.filter(Q(agency__in=set(agencies)) | Q(hospital__in=set(hospitals)))
    gateways = {(gateway.agency_id, gateway.hospital_id): gateway for gateway in theirs}
    return {
        person.pk: Reach(
            person,
            chosen.get(person.pk) or Preferences(person_id=person.pk),
            devices[person.pk],
            gateways.get(_employer(person)),
        )
        for person in people
    }


def of(person: Person) -> Reach:
    return of_all([person])[person.pk]


def _employer(person: Person) -> tuple[int | None, int | None]:
    return (None, person.hospital_id) if person.role == "hospital" else (person.agency_id, None)
