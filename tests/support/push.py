"""Phones for tests.

`pagers` shows who was paged with what, in this process and with no network. `push_service` is a real
receiver, which works with a real server too.
"""

import secrets
from dataclasses import replace

import pytest
from django.utils import timezone

from agencies.models import Agency, Person
from incidents import jobs
from incidents.act import acting
from paging import sending
from paging.delivery import push
from paging.message import Message
from paging.models import Device
from tests.support.push_service import PushService, subscription

CALL = Message("dispatch", "Structure fire", "12 Oak St, cross Elm St", "/incidents/1", "call.1")
TWILIO = {
    "provider": "twilio",
    "account": f"AC{'1' * 32}",
    "secret": "5ec2e7" * 5 + "00",
    "sender": "202-555-0100",
}


def people(*usernames):
    return list(Person.objects.filter(username__in=usernames))


def crowd(size):
    """Adds this many members to Alder Fire, and gives their usernames."""
    agency = Agency.objects.get(code="AFD")
    members = [Person(username=f"member{n:03}", role="responder", agency=agency) for n in range(size)]
    return [person.username for person in Person.objects.bulk_create(members)]


def page(scene, *usernames, **changes):
    """Pages them as an action would, and gives the usernames of those for whom one was queued."""
    with acting(scene.id, "test") as act:
        return [person.username for person in sending.page(act, people(*usernames), replace(CALL, **changes))]


def make_reachable(*usernames, service="127.0.0.1:9"):
    """Gives each a device in this process's database."""

    keys = subscription("")["keys"]
    Device.objects.bulk_create(
        Device(
            person=person,
            label="Phone",
            endpoint=f"http://{service}/{secrets.token_hex(8)}",
            cookie_digest=secrets.token_hex(32),
            times_signed_out=person.times_signed_out,
            seen_at=timezone.now(),
            **keys,
        )
        for person in people(*usernames)
    )


class Pagers:
    """Stands in for the push service. The pages go when the test calls `api.work()` or `take()`."""

    def __init__(self, monkeypatch):

        self.inbox = []
        monkeypatch.setattr(push, "prepare", self._prepare)

    def _prepare(self, device, content, **_):
        sent = device.person.username, content
        return lambda: self.inbox.append(sent)

    def give(self, *usernames):
        """With no names, everyone gets one."""

        make_reachable(*usernames or Person.objects.values_list("username", flat=True))

    def take(self):
        """The pushes since the last call, by username. Each has reason, title, body, path and topic."""

        while owed := jobs.due().filter(kind="page.send").first():
            jobs.run(owed.pk)
        found = {}
        for username, content in self.inbox:
            found.setdefault(username, []).append(content)
        self.inbox.clear()
        return found


@pytest.fixture
def pagers(db, monkeypatch):
    return Pagers(monkeypatch)


@pytest.fixture(scope="session")
def push_service():
    with PushService() as service:
        yield service
