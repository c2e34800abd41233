"""Adds up an event's scenes. The MCI counts are never added to the tagged patients (T6)."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import combinations
from typing import Any, NamedTuple

from patients.models import DifferentPatients, Estimate, Patient, Relocation, SceneGroup
from patients.scenes import linking
from patients.scenes.entities import EventEntity, EventPatientsEntity
from patients.statuses import PatientStatus

COLORS = ("red", "yellow", "green")
Record = Mapping[str, Any]


def added_up(counts: Iterable[Mapping[str, int]]) -> dict[str, int] | None:
    """None if there is nothing to add, since no count is not a count of zero (P4)."""
    given = list(counts)
    return {color: sum(count[color] for count in given) for color in COLORS} if given else None


def event(group: SceneGroup) -> EventEntity:
    scenes = list(linking.scenes_of(group).values_list("pk", "number", "address", "closed_at"))
    estimates = Estimate.objects.filter(incident__in=[pk for pk, *_ in scenes])
    counts: dict[int, Record] = {
        one["incident"]: one for one in estimates.values("incident", *COLORS, "by", "at")
    }
    return EventEntity.model_validate(
        {
            "id": EventEntity.KIND,
            "key": group.pk,
            "name": group.name,
            "scenes": [
                {
                    "incident": pk,
                    "number": number,
                    "address": address,
                    "closed": bool(closed_at),
                    "count": counts.get(pk),
                }
                for pk, number, address, closed_at in scenes
            ],
            "total": added_up(counts.values()),
            "uncounted": len(scenes) - len(counts),
        }
    )


class SharedTag(NamedTuple):
    tag: str
    first: Record
    second: Record

    @property
    def id(self) -> str:
        return f"{self.first['pk']}-{self.second['pk']}"

    def seen_from(self, incident_id: int) -> tuple[Record, Record] | None:
        """This scene's record and then the other, if either is this scene's."""
        orders = ((self.first, self.second), (self.second, self.first))
        return next((pair for pair in orders if pair[0]["incident"] == incident_id), None)


class Roster:
    """Every patient's record at these scenes, read once."""

    def __init__(self, scene_ids: list[int]) -> None:
        self.scene_ids = scene_ids
        rows = Patient.objects.filter(incident__in=scene_ids).order_by("pk")
        self._records: dict[int, Record] = {
            row["pk"]: row
            for row in rows.values(
                "pk", "incident", "tag", "tag_key", "tagged", "category", "status", "merged_into", "found_at",
                "hospital__name",
            )
        }  # fmt: skip
        self.shared_tags = list({pair.id: pair for pair in self._unanswered()}.values())

    def _unanswered(self) -> list[SharedTag]:
        pairs = list(self._sharing_a_tag())
        firsts = {pair.first["pk"] for pair in pairs}
        answered = set(DifferentPatients.objects.filter(first__in=firsts).values_list("first", "second"))
        return [pair for pair in pairs if (pair.first["pk"], pair.second["pk"]) not in answered]

    def _sharing_a_tag(self) -> Iterator[SharedTag]:
        by_tag = defaultdict(list)
        for record in self._records.values():
            by_tag[record["tag_key"]].append(record)
        for pair in (pair for records in by_tag.values() for pair in combinations(records, 2)):
            # Each scene gave out its own labels before they were linked, so those say nothing.
            if any(record["tagged"] for record in pair):
                first, second = sorted(record["merged_into"] or record["pk"] for record in pair)
                yield SharedTag(pair[0]["tag"], self._records[first], self._records[second])

    def seen_from(self, incident_id: int) -> EventPatientsEntity:
        people = [one for one in self._records.values() if one["status"] != PatientStatus.MERGED]
        at_scene = Counter(one["incident"] for one in people)
        waiting = Counter(one["incident"] for one in people if one["status"] == PatientStatus.ON_SCENE)
        return EventPatientsEntity.model_validate(
            {
                "id": EventPatientsEntity.KIND,
                "scenes": [
                    {"incident": pk, "patients": at_scene[pk], "waiting": waiting[pk]}
                    for pk in self.scene_ids
                ],
                "patients": len(people),
                "colors": Counter(one["category"] or "untriaged" for one in people),
                "in_doubt": len({pair.second["pk"] for pair in self.shared_tags}),
                "shared_tags": [
                    {"id": pair.id, "tag": pair.tag, "here": _sighting(both[0]), "there": _sighting(both[1])}
                    for pair in self.shared_tags
                    if (both := pair.seen_from(incident_id))
                ],
                "moved": list(self._moved_from(incident_id)),
            }
        )

    def _moved_from(self, incident_id: int) -> Iterator[dict[str, Any]]:
        for tag, pk in (
            Relocation.objects.filter(incident=incident_id).order_by("pk").values_list("tag", "patient")
        ):
            record = self._records.get(pk)
            if record and record["status"] == PatientStatus.ON_SCENE and record["incident"] != incident_id:
                yield {"tag": tag, "incident": record["incident"]}


def _sighting(record: Record) -> dict[str, Any]:
    return {**record, "category": record["category"] or None, "hospital_name": record["hospital__name"]}
