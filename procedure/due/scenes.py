"""A hospital's own MCI alert, and tags that are in use at two scenes of one event."""

from collections.abc import Iterator

from agencies.terms import by_color
from incidents.models import Command, Digest
from patients.models import Estimate, RaisedAlert
from patients.scenes.entities import EventPatientsEntity
from procedure.due.sections import section
from procedure.entities import Prompt
from procedure.situation import Situation


@section(RaisedAlert)
def raised_alerts(situation: Situation) -> Iterator[Prompt]:
    """An alarm for dispatch, until it has acknowledged a hospital's MCI alert (H1)."""
    for alert in RaisedAlert.all_on(situation.incident):
        if not (alert.dispatch_acknowledged_by or alert.called_off_at):
            count = f": {by_color(alert.count)}" if alert.count else ""
            yield Prompt(
                code="raised_alert",
                text=f"MCI alert from {alert.hospital}. Patients are arriving on their own{count}.",
                urgency="alarm",
                function="dispatch",
                button="Acknowledge",
                rule="H1",
                action="mci.acknowledge",
                fields={"id": str(alert.pk)},
            )


@section(Command, Estimate)
def scene_count(situation: Situation) -> Iterator[Prompt]:
    """A hospital counts only those who reach its door, so EMS Command still owes the scene's count (H1)."""
    if "ems" in situation.commands and any(one.from_hospitals for one in Estimate.all_on(situation.incident)):
        yield Prompt(
            code="scene_count",
            text="The MCI count covers only the hospitals' own arrivals. Send the scene's count.",
            function="ems",
            button="Update count",
            rule="H1",
            action="casualties.estimate",
            ask=True,
        )


@section(Digest, after_close=True)
def shared_tags(situation: Situation) -> Iterator[Prompt]:
    """Asks whether two records with one tag are one person. Muster never decides that itself (S6)."""
    for digest in Digest.on(situation.incident).filter(kind=EventPatientsEntity.KIND):
        if tags := list(dict.fromkeys(pair["tag"] for pair in digest.data["shared_tags"])):
            which = f"Tag {tags[0]} is" if len(tags) == 1 else f"{len(tags)} tags are"
            yield Prompt(
                code="shared_tags",
                text=f"{which} also in use at another scene. One person, or two?",
                function="ems",
                button="Check",
                rule="S6",
                action="scene.different_patients",
                ask=True,
            )
