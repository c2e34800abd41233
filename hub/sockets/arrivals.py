"""A hospital's patients and notices across all of its incidents, on one socket."""

from agencies.models import Person
from hub.sockets.changes import ChangesSocket, Rows
from overview import arrivals


class ArrivalsSocket(ChangesSocket):
    KIND = "arrivals"

    def admit(self, person: Person) -> None:
        self.reader = arrivals.Reader.of(person)

    @staticmethod
    def views(readers: set[arrivals.Reader]) -> dict[arrivals.Reader, Rows]:
        now = arrivals.Arrivals(readers)
        return {reader: now.view(reader) for reader in readers}
