"""Who may put an incident's record right."""

from agencies.terms import seniority
from incidents import who
from incidents.authority import Standing


def is_lead_officer(standing: Standing) -> bool:
    person = standing.person
    return person.agency_id == standing.incident.lead_id and seniority(person.rank) > 0


def keeps_record(standing: Standing) -> bool:
    """Dispatch, command and its aide. With nobody in command, its last holder and the lead's officers."""
    person, position = standing.person, standing.position
    if person.role == "dispatcher" or "incident" in standing.functions:
        return True
    if "incident" in standing.commands:
        return position is not None and (position.duty, position.function) == ("aide", "incident")
    held_last = standing.incident.commands.filter(function="incident", holder=person)
    return person.role == "responder" and (is_lead_officer(standing) or held_last.exists())


def keepers(what: str) -> who.Who:
    return who.those(
        keeps_record,
        who.saying(
            "not_commander",
            f"Only dispatch or incident command can {what}. With nobody in command, so can the last "
            "commander or an officer of the lead agency. Ask one of them.",
            "P3",
        ),
    )
