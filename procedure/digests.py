"""Keeps the derived entities in step with each action, inside its transaction."""

from collections.abc import Iterator

from incidents import hooks
from incidents.entities import Entity
from incidents.models import Command, Digest, Incident
from incidents.pipeline import Act
from procedure import worksheets
from procedure.due import SECTIONS
from procedure.entities import DueEntity, RulesEntity
from procedure.models import Tick
from procedure.picture import Picture

FUNCTIONS = ("incident", "ems")


def observe(act: Act) -> None:
    for milestone, function in act.milestones:
        _, new = Tick.objects.get_or_create(
            incident=act.incident, function=function, key=milestone, defaults={"at": act.at}
        )
        if new:
            act.touched.add(Tick)
    changes = [entity.change() for entity in _affected(act)]
    if not changes:
        return
    kept = Digest.on(act.incident).filter(kind__in={change["kind"] for change in changes})
    digests = {(digest.kind, digest.key): digest for digest in kept}
    for change in changes:
        kind, key = change["kind"], change["id"]
        digest = digests.get((kind, key)) or Digest(incident=act.incident, kind=kind, key=key, data={})
        if digest.data != change["data"]:
            _warn_of_new_strain(
                act, digest.data.get("prompts", []), (change["data"] or {}).get("prompts", [])
            )
            digest.data = change["data"]
            act.save(digest)


def _affected(act: Act) -> Iterator[Entity]:
    incident, picture = act.incident, Picture(act.incident)
    if Incident in act.touched:
        yield from (RulesEntity(id=function, profile=incident.rules_for(function)) for function in FUNCTIONS)
    if act.touched & {Incident, Command, Tick}:
        yield from (worksheets.worksheet(picture, function) for function in FUNCTIONS)
    for section in SECTIONS:
        if Incident in act.touched or act.touched & section.reads:
            silent = incident.closed_at and not section.after_close
            yield DueEntity(id=section.name, prompts=[] if silent else list(section.prompts(picture)))


def _warn_of_new_strain(act: Act, before: list[dict[str, str]], after: list[dict[str, str]]) -> None:
    """Whoever causes a danger hears of it in the answer, and not only on the board."""
    for prompt in after:
        if prompt["warns"] and prompt not in before:
            act.warn(prompt["code"], prompt["text"])


hooks.observers.append(observe)
