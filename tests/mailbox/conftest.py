import pytest

from cad.mailbox.imap import Folder
from cad.mailbox.models import Mailbox
from cad.mailbox.reader import Reader
from tests.support.dovecot import SENDER
from tests.support.office import administrator


class Reading:
    """Alder Fire's mailbox, read on the test's own thread, which alone can see the test's rows."""

    def __init__(self, office, inbox):
        self.office, self.inbox = office, inbox

    def turn_on(self, **more):
        self.office.post("mailbox/", **self.inbox.account | {"allow": SENDER, "on": True} | more)
        return self

    def reader(self):
        mailbox = Mailbox.objects.get()
        return Reader(mailbox.pk, mailbox.account)

    def catch_up(self, reader=None):
        """As a worker that has just started would. Gives the address of every call, oldest first."""
        reader = reader or self.reader()
        with Folder(reader.account) as folder:
            while not reader.look(folder):
                pass
        return [
            one["address"] for one in reversed(self.office.api.get("dispatch", "incidents/")["incidents"])
        ]

    def turned_away(self):
        return self.office.get("mailbox/turned-away/")["mail"]

    def alarms(self, user="dispatch"):
        return [alarm["kind"] for alarm in self.office.api.get(user, "incidents/")["mailbox_alarms"]]


@pytest.fixture
def office(api):
    return administrator(api)


@pytest.fixture
def reading(office, inbox):
    return Reading(office, inbox)
