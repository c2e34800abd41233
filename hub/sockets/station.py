"""A station's wall. Each frame has the server's time, and whichever parts have changed."""

from agencies.models import Person
from hub.sockets.across_incidents import AcrossIncidents, View, changed_parts
from paging.callouts import station


class StationSocket(AcrossIncidents):
    KIND = "station"

    def admit(self, person: Person) -> None:
        self.reader = station.agency_for(person)

    @staticmethod
    def views(readers: set[int]) -> dict[int, View]:
        return {agency_id: station.wall(agency_id).model_dump(mode="json") for agency_id in readers}

    @staticmethod
    def frames(sent: View | None, view: View) -> list[str]:
        return changed_parts(sent, view)
