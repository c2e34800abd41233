"""Everything that one hospital may see of all its recent incidents, for its wall display."""

from dataclasses import dataclass, field
from typing import Any, ClassVar

from django.db.models import Q
from django.utils import timezone

from agencies.errors import Forbidden
from agencies.models import Person
from incidents import audiences, permissions, reading
from incidents.entities import kinds
from incidents.models import Incident
from overview.region import LINGER

# By kind and `INCIDENT/ID`. Beside the entities, each incident has a `head` and its `permissions`.
# The one `kinds` row names every kind of entity, so that a client can tell "none" from "not sent".
Rows = dict[tuple[str, str], dict[str, Any]]


@dataclass(frozen=True)
class Reader:
    audience: audiences.Audience
    person: Person

    @classmethod
    def of(cls, person: Person) -> "Reader":
        audience = audiences.audience_of(person)
        if audience.hospital is None:
            raise Forbidden("wrong_role", "Only a hospital has arrivals. Use the list of incidents instead.")
        return cls(audience, person)


@dataclass(frozen=True)
class Seen:
    chain: str
    rows: Rows = field(repr=False)


class Arrivals:
    """The rows now, for these readers. An incident is read again only when its log grows."""

    _known: ClassVar[dict[tuple[int, Reader], Seen]] = {}

    def __init__(self, readers: set[Reader]) -> None:
        recent = Incident.objects.filter(
            Q(closed_at=None) | Q(touched_at__gt=timezone.now() - LINGER),
            hospitals__in={reader.person.hospital_id for reader in readers},
        )
        seen: dict[tuple[int, Reader], Seen] = {}
        for pk, chain, hospital in recent.order_by("pk").values_list("pk", "chain", "hospitals"):
            for reader in (one for one in readers if one.person.hospital_id == hospital):
                known = Arrivals._known.get((pk, reader))
                seen[pk, reader] = known if known and known.chain == chain else Seen(chain, _rows(pk, reader))
        self._seen = Arrivals._known = seen

    def view(self, reader: Reader) -> Rows:
        own = (seen.rows for (_, whose), seen in self._seen.items() if whose == reader)
        return {("kinds", "all"): {"names": list(kinds())}} | {
            key: data for rows in own for key, data in rows.items()
        }


def _rows(incident_id: int, reader: Reader) -> Rows:
    incident = Incident.on(incident_id).get()
    snapshot = reading.snapshot(incident, reader.audience)
    entities = {
        (kind, f"{incident_id}/{key}"): data
        for kind, of_kind in snapshot["state"].items()
        for key, data in of_kind.items()
    }
    head = {"seq": snapshot["seq"], "log": _last_undoable(incident, reader)}
    return entities | {
        ("head", str(incident_id)): head,
        ("permissions", str(incident_id)): permissions.of(incident, reader.person).model_dump(),
    }


def _last_undoable(incident: Incident, reader: Reader) -> list[dict[str, Any]]:
    """A hospital has no log on its screen to undo a slip from, so it is sent its latest such entry."""
    struck = incident.events.exclude(strikes=None).values("strikes")
    own = incident.events.filter(actor=reader.person.username, undo__isnull=False).exclude(seq__in=struck)
    return [
        event | {"changes": []} for event in audiences.show_events(own.order_by("-seq")[:1], reader.audience)
    ]
