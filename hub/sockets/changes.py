"""A socket that sends a list once, and after that only the rows that change."""

from typing import Any

from hub.sockets.across_incidents import AcrossIncidents, frame

ROWS_IN_A_FRAME = 50  # Daphne drops a message over 1 MiB.

# Each row as JSON data, by its kind and id.
Rows = dict[tuple[str, str], dict[str, Any]]


class ChangesSocket(AcrossIncidents):
    """A subclass sets `reader` in `admit`, and gives each reader's `Rows` in `views`."""

    @staticmethod
    def frames(sent: Rows | None, view: Rows) -> list[str]:
        was = sent or {}
        changed = [key for key in was | view if was.get(key) != view.get(key)]
        if sent is not None and not changed:
            return []
        changes = [{"kind": kind, "id": id, "data": view.get((kind, id))} for kind, id in changed]
        starts = range(0, len(changes) or 1, ROWS_IN_A_FRAME)
        return [
            frame(
                changes=changes[start : start + ROWS_IN_A_FRAME],
                reset=sent is None and start == 0,
                more=start != starts[-1],
            )
            for start in starts
        ]
