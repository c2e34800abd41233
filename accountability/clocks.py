"""A7: each crew's clocks for work, air and rest."""

from datetime import timedelta

from accountability.models import Stay
from incidents.act import Act
from incidents.entities import rfc3339
from incidents.jobs import finishing, job
from incidents.models import Job

# Each clock: the column that it counts from, the profile's limit, and what the log says when it runs out.
CLOCKS = {
    "work": ("work_since", "work_s", "has worked its time and needs rehab"),
    "air": ("air_since", "air_s", "has been on air for its time and needs rehab"),
    "rested": ("rest_since", "rest_s", "has rested and can be assigned"),
}


def take_up(act: Act, stay: Stay, duty: str) -> None:
    rest = timedelta(seconds=act.incident.rules.rest_s)
    if stay.rest_since and duty != "rehab":
        if act.at - stay.rest_since >= rest:
            stay.work_since = None
        elif duty != "staging":  # Its work clock carries on from before.
            act.warn(
                "rest_cut_short", f"A7: {stay} has not had its {rest.total_seconds() / 60:g} min of rest."
            )
        stay.rest_since, stay.clock_alert = None, ""
    stay.duty = duty
    if duty != "interior":
        stay.air_since = None
        if stay.clock_alert == "air":
            stay.clock_alert = "work"  # Coming outside does not cancel the call for rehab.
    run(act, stay)


def run(act: Act, stay: Stay) -> None:
    """Starts whichever clocks the unit's duty calls for. None runs until it is on scene."""
    if stay.status == "on_scene":
        if stay.duty == "rehab":
            stay.rest_since, stay.air_since = stay.rest_since or act.at, None
            stay.clock_alert = stay.clock_alert if stay.clock_alert == "rested" else ""
        elif stay.duty in ("work", "interior"):
            stay.work_since = stay.work_since or act.at
        if stay.duty == "interior":
            stay.air_since = stay.air_since or act.at
    resume(act, stay)


def resume(act: Act, stay: Stay) -> None:
    """Saves the unit, and sets an alarm for each clock that it already has running."""
    act.save(stay)
    for clock in CLOCKS:
        wind(act, stay, clock)


def wind(act: Act, stay: Stay, clock: str) -> None:
    column, limit, _ = CLOCKS[clock]
    if since := getattr(stay, column):
        left_s = getattr(act.incident.rules, limit) - (act.now - since).total_seconds()
        act.owe("clock.crew", after_s=left_s, stay=stay.pk, clock=clock, since=rfc3339(since))


@job("clock.crew")
def ring(owed: Job) -> None:
    clock = owed.arguments["clock"]
    column, _, news = CLOCKS[clock]
    with finishing(owed) as act:
        running = Stay.on(act.incident).filter(
            pk=owed.arguments["stay"], status="on_scene", **{column: owed.arguments["since"]}
        )
        for stay in running.exclude(clock_alert=clock):
            if (stay.duty == "rehab") == (clock == "rested"):
                stay.clock_alert = clock
                act.save(stay)
                act.say(f"{stay} {news}.")
