"""Shows an event's totals at each of its scenes.

An action refreshes only its own scene, and so never waits for another's lock. The others follow by a job when
what hospitals see has changed, and otherwise when they are next read.
"""

from collections.abc import Collection, Iterator
from functools import cache
from typing import Any

from incidents import jobs
from incidents.act import Act, acting
from incidents.entities import Entity, rfc3339
from incidents.models import Digest, Incident, Job
from incidents.rules.radio import sentence
from patients.models import DifferentPatients, Estimate, Patient, Scene, SceneGroup
from patients.scenes import linking, mci_notices, totals
from patients.scenes.entities import EventEntity, EventPatientsEntity

REFRESH = "scenes.refresh"
READS = {Incident, Estimate, Scene, Patient, DifferentPatients}


def follow_action(act: Act) -> None:
    if act.name == REFRESH or not (act.touched & READS and (group := linking.group_of(act.incident))):
        return
    if _refresh(act, group):
        tell_other_scenes(act)


def tell_other_scenes(act: Act, *, announce: bool = False) -> None:
    """With `announce`, one of them also sends the hospitals the new total."""
    for place, incident_id in enumerate(linking.other_scene_ids(act.incident)):
        act.enqueue(REFRESH, on=incident_id, announce=announce and place == 0)


@jobs.job(REFRESH)
def refresh(job: Job) -> None:
    with jobs.finishing(job) as act:
        _bring_up_to_date(act)
        if job.arguments["announce"]:
            mci_notices.announce(act)
            tell_other_scenes(act)


def catch_up(incident_ids: Collection[int], only_watched: bool) -> None:
    """Only a scene that is behind is locked."""
    scenes = Scene.objects.filter(incident__in=incident_ids).select_related("group").order_by("pk")
    read = cache(_read)
    for scene in scenes:
        event, roster = read(scene.group)
        if any(_outdated(scene.incident_id, event, roster.seen_from(scene.incident_id))):
            with acting(scene.incident_id, REFRESH) as act:
                _bring_up_to_date(act)


def _bring_up_to_date(act: Act) -> None:
    if group := linking.locked_group_of(act.incident):
        mci_notices.withdraw_replaced(act)
        if group.scenes.count() > 1:
            _refresh(act, group)
        else:
            linking.leave(act)
            act.say(f"{group.name} has no other scene now, so this incident stands alone.", to_hospitals=True)


def _read(group: SceneGroup) -> tuple[EventEntity, totals.Roster]:
    event = totals.event(group)
    return event, totals.Roster([scene.incident for scene in event.scenes])


def _outdated(incident_id: int, *entities: Entity) -> Iterator[tuple[Digest, dict[str, Any]]]:
    """Each digest that differs from its entity, with what it should hold."""
    stored = {digest.kind: digest for digest in Digest.on(incident_id).filter(kind__in=linking.KINDS)}
    for entity in entities:
        digest = stored.get(entity.KIND) or Digest(
            incident_id=incident_id, kind=entity.KIND, key=entity.id, data={}
        )
        data = entity.model_dump(mode="json", exclude={"revised_at"})
        if not data.items() <= digest.data.items():
            yield digest, data


def _refresh(act: Act, group: SceneGroup) -> bool:
    """Says whether what hospitals see has changed."""
    event, roster = _read(group)
    changed = list(_outdated(act.incident.pk, event, roster.seen_from(act.incident.pk)))
    for digest, data in changed:
        if digest.kind == EventEntity.KIND:
            data["revised_at"] = rfc3339(act.now)
        elif act.name.startswith("patient."):
            _warn_of_shared_tags(act, digest.data, data)
        digest.data = data
        act.save(digest)
    return any(digest.kind == EventEntity.KIND for digest, _ in changed)


def _warn_of_shared_tags(act: Act, before: dict[str, Any], after: dict[str, Any]) -> None:
    """The entry is recorded, and its author is told that the tag is in use elsewhere (P2, S6)."""
    known = {pair["id"] for pair in before.get("shared_tags", ())}
    named = {
        change["data"]["tag"] for change in act.changes() if change["kind"] == "patient" and change["data"]
    }
    pairs = EventPatientsEntity.model_validate(after).shared_tags
    for tag in dict.fromkeys(pair.tag for pair in pairs if pair.id not in known and pair.here.tag in named):
        also = sentence(f"tag {tag} is also recorded at another scene of this event")
        act.warn("shared_tag", f"{also} EMS Command is asked whether they are one person.", rule="S6")
