"""The regional board of hospitals."""

from agencies.models import Person
from hospitals.access import Reader
from hospitals.board import Board
from hub.sockets.changes import ChangesSocket, Rows


class HospitalsSocket(ChangesSocket):
    KIND = "hospitals"

    def admit(self, person: Person) -> None:
        self.reader = Reader.of(person)

    @staticmethod
    def views(readers: set[Reader]) -> dict[Reader, Rows]:
        board = Board()
        return {reader: _rows(board, reader) for reader in readers}


def _rows(board: Board, reader: Reader) -> Rows:
    view = board.view(reader)
    hospitals = {("hospital", row["code"]): row for row in view["hospitals"]}
    return hospitals | {("late_offload", row["id"]): row for row in view["late_offloads"]}
