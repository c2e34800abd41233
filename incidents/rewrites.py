"""Helps an action that rewrites many rows at once, such as a merge."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.apps import apps
from django.db.models import Model

from incidents import reading
from incidents.act import Act
from incidents.models import Digest, Incident, Shown


@contextmanager
def showing_differences(act: Act) -> Iterator[None]:
    """Puts in the event each entity that the block adds, changes or takes away, however it does so.

    Any deletion must be inside the block, which works out the whole of the event's changes again.
    """
    before = {(change["kind"], change["id"]): change for change in reading.entities(act.incident)}
    yield
    shown = act.take_back_shown()
    for model in apps.get_models():
        if issubclass(model, Shown):
            for row in [act.incident] if model is Incident else model.snapshot_of(act.incident):
                change = row.change()
                was = before.pop((change["kind"], change["id"]), None)
                if model is not Digest and (change != was or (model, row.pk) in shown):
                    act.show(row)
    for gone in before.values():
        act.withdraw(gone)


def path_to_incident(model: type[Model]) -> str | None:
    """The lookup that leads from a model's rows to their incident, if they belong to one."""
    named = getattr(model, "INCIDENT_PATH", None)
    return named or next((one.name for one in model._meta.fields if one.name == "incident"), None)


def repoint(old: Model, new: Model) -> None:
    """Whatever referred to one row now refers to the other."""
    for relation in old._meta.get_fields(include_hidden=True):
        if relation.one_to_many and relation.related_model:
            column = relation.remote_field.name  # type: ignore[union-attr]
            relation.related_model._default_manager.filter(**{column: old}).update(**{column: new})
