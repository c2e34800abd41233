"""The picture across incidents. Each frame has the server's time, and whichever parts have changed."""

from agencies.models import Person
from agencies.nearby import Extent
from hospitals.screens import mark_watching
from hub.sockets.across_incidents import AcrossIncidents, View, changed_parts
from incidents import feed
from overview import region


class OverviewSocket(AcrossIncidents):
    KIND = "overview"

    def admit(self, person: Person) -> None:
        self.reader = region.Reader.of(person, self.query(Extent).nearby)

    @staticmethod
    def views(readers: set[region.Reader]) -> dict[region.Reader, View]:
        with feed.logging_faults():  # With a full disk this fails, and the boards must still be read.
            mark_watching({reader.hospital for reader in readers if reader.hospital})
        return region.Region().views(readers)

    @staticmethod
    def frames(sent: View | None, view: View) -> list[str]:
        return changed_parts(sent, view)
