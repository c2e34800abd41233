"""The hub's own actions and jobs. A drill's are in `hub.drills.playing`."""

from typing import Annotated

from pydantic import Field

import hub.drills.playing  # noqa: F401
from agencies.errors import BadInput, Forbidden
from agencies.inputs import Line, Moment, Text
from hub.models import FireReport
from hub.reports.neris import incident_types
from incidents.act import Act
from incidents.pipeline import Fields, action


class Answers(Fields):
    department_neris_id: Annotated[str, Field(pattern=r"^FD[0-9]{8}$")] | None = None
    incident_type: Line | None = None
    call_arrival: Moment | None = None
    call_answered: Moment | None = None
    narrative: Text | None = None


@action("fire_report.answer", Answers, after_close=True)
def answer(act: Act, fields: Answers) -> None:
    """Gives what the fire report needs and the log cannot know."""
    incident = act.incident
    commanded = (
        incident.commands.filter(report_writer=act.actor).exists()
        or incident.commands.filter(holder=act.actor).exists()
    )
    if not (commanded or act.actor.role == "dispatcher" or act.actor.agency == incident.lead):
        raise Forbidden(
            "wrong_agency", f"F10: the fire report falls to {incident.lead}, or to whoever commanded."
        )
    if fields.incident_type and fields.incident_type not in incident_types():
        raise BadInput("invalid", "incident_type is not a NERIS type. GET /neris-types/ lists them.")
    report = FireReport.on(incident).first() or FireReport(incident=incident)
    report.answers |= fields.given(mode="json")
    act.save(report)
    act.say("Answers for the fire report were saved.")
