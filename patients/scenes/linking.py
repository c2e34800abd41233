"""Which event an incident is a scene of.

An event's row is locked only after an incident's, and no incident is locked after it. So two scenes that act
at once cannot deadlock, and the second one's notices count what the first one changed.
"""

from django.db.models import QuerySet

from agencies.prepared import first, prepared
from incidents.act import Act
from incidents.models import Digest, Incident
from patients.models import Relocation, Scene, SceneGroup
from patients.scenes.entities import EventEntity, EventPatientsEntity

KINDS = (EventEntity.KIND, EventPatientsEntity.KIND)


@prepared
def _groups(incident_id: int) -> QuerySet[SceneGroup]:
    return SceneGroup.objects.filter(scenes__incident=incident_id)


def group_of(incident: Incident) -> SceneGroup | None:
    return first(_groups(incident.pk))


def locked_group_of(incident: Incident) -> SceneGroup | None:
    group = group_of(incident)
    return group and SceneGroup.objects.select_for_update(no_key=True).get(pk=group.pk)


def scenes_of(group: SceneGroup) -> QuerySet[Incident]:
    return Incident.objects.filter(pk__in=group.scenes.values("incident")).order_by("pk")


def other_scene_ids(incident: Incident) -> list[int]:
    others = Scene.objects.filter(group__scenes__incident=incident).exclude(incident=incident)
    return list(others.order_by("pk").values_list("incident", flat=True))


def join(act: Act, group: SceneGroup) -> None:
    Scene.objects.create(incident=act.incident, group=group)
    act.touched.add(Scene)


def leave(act: Act) -> None:
    Scene.objects.filter(incident=act.incident).delete()
    for digest in Digest.on(act.incident).filter(kind__in=KINDS):
        act.delete(digest)


def label_is_taken(incident: Incident, tag_key: str) -> bool:
    """Whether a label means someone at another scene, who may share an ambulance or a hospital (T5)."""
    others = Incident.objects.filter(pk__in=other_scene_ids(incident), patients__tag_key=tag_key)
    return others.exists() or Relocation.objects.filter(incident=incident, tag_key=tag_key).exists()
