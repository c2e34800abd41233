"""Puts a profile into plain words, for the people who must work under it."""

from collections.abc import Iterable
from typing import get_args

from agencies.profiles.schema import Profile, offered
from agencies.terms import IncidentType, alert_name, listed, words

CUES = {
    "fire_apparatus": "an ambulance crew has command and fire apparatus arrives",
    "senior_officer": "the first senior officer arrives",
    "medical_commander": "the first Medical Commander arrives",
    "stabilized": "the incident is stabilized, so that command can be handed back",
}
FIRST_COMMANDER = {"any_unit": "unit", "fire_unit": "fire unit"}
BRIEFING_PARTS = {
    "situation": "the situation",
    "deployment": "assignments",
    "needs": "resource needs",
    "effectiveness": "progress",
    "safety": "safety concerns",
    "worksheet_reviewed": "a review of the worksheet",
}
BOARD_LISTS = {
    "tasks": "Tasks",
    "places": "Places",
    "roles": "Roles",
    "benchmarks": "Benchmarks",
    "size_up": "Size-up rows",
}
FACE_TO_FACE = {
    "optional": "A briefing may be given by radio.",
    "formal": "Formal command is transferred face to face. A combative commander may brief by radio.",
    "always": "Every transfer is made face to face.",
}


def describe(rules: Profile) -> dict[str, list[str]]:
    """The sentences that apply under these rules, by section."""
    sections = {
        "Taking command": _taking(rules),
        "Transfer": _transfer(rules),
        "Running the incident": _running(rules),
        "The command board": _board(rules),
        "EMS Command": _ems(rules),
        "Hospital alerts": _alerts(rules),
        "Shootings and mass casualties": _mass_casualty(rules),
        "Rescue": _rescue(rules),
        "Paging": _paging(rules),
        "Clocks": _clocks(rules),
    }
    return {title: [text for text, applies in lines if applies] for title, lines in sections.items()}


# Each is a sentence, and a value that is true when the sentence applies.
Lines = list[tuple[str, object]]


def _any(terms: Iterable[str]) -> str:
    return listed(map(words, terms), "or")


def _all(terms: Iterable[str]) -> str:
    return listed(map(words, terms))


def duration(seconds: float) -> str:
    """Such as "90 minutes", "12 hours" or "1 minute 30 seconds"."""
    if seconds > 3600 and seconds % 3600 == 0:
        return _amount(seconds / 3600, "hour")
    parts = zip(divmod(seconds, 60), ("minute", "second"), strict=True)
    return " ".join(_amount(number, unit) for number, unit in parts if number) or "0 minutes"


def _amount(number: float, unit: str) -> str:
    return f"{number:g} {unit}{'' if number == 1 else 's'}"


def _taking(r: Profile) -> Lines:
    return [
        (f"The first {FIRST_COMMANDER[r.first_commander]} on scene is prompted to take command.", True),
        (
            f"These calls may run without formal command: {_all(r.command_optional_for)}.",
            r.command_optional_for,
        ),
        (f"The size-up covers {_all(r.report_parts)}.", r.report_parts),
        (
            f"The first officer {'may' if r.may_pass_command else 'may not'} pass command to another.",
            True,
        ),
        (f"Command is {_any(r.command_modes)}.", True),
        ("A lone company commands under its own call sign.", r.single_company_call_sign),
        ("Two people who both claim command are told to meet.", r.meet_on_double_claim),
        ("A commander is reminded to wear the vest, unless on an ambulance.", r.vest_reminder),
        ("Fire and EMS agree on who has overall site command.", r.settle_site_command),
        ("A ten-code draws a warning.", r.plain_language),
        ('Units on scene say "Command". Dispatch uses the full name.', r.short_name_on_scene),
    ]


def _transfer(r: Profile) -> Lines:
    return [
        (FACE_TO_FACE[r.face_to_face], True),
        (
            f"The briefing must include {listed(BRIEFING_PARTS[part] for part in r.briefing_parts)}.",
            r.briefing_parts,
        ),
        ("Until the incident is stabilized, command moves only to a higher rank.", r.rank_rule != "any"),
        (
            f"An assisting agency {'may' if r.outside_agency_may_request else 'may not'} ask for command.",
            True,
        ),
        *((f"A transfer is due when {CUES[cue]}.", True) for cue in r.transfer_cues),
        ("The relieved officer is given an assignment.", r.assign_relieved_officer),
        ("An arriving command officer makes contact with the command post.", r.contact_command_post),
    ]


def _running(r: Profile) -> Lines:
    return [
        (f'Units call the communications center "{r.dispatch_name}".', True),
        ("Command keeps an action plan and records where the command post is.", r.plan_required),
        (f"Dispatch is updated every {duration(r.dispatch_update_s)}.", r.dispatch_update_s),
        (f"Command traffic moves to {r.command_channel}.", r.command_channel),
        (f"With several units, operations move to {r.tactical_channel}.", r.tactical_channel),
        ("The assigned chief may continue after being canceled.", r.chief_may_continue),
        ("The board names who writes the fire report.", r.name_report_writer),
        ("Termination says which units return in or out of service.", r.termination_lists_units),
        (f"More than {r.span_of_control} direct reports draws a warning.", True),
        (f"The tasks are {listed(task.name for task in r.tasks)}.", r.tasks),
        ("An assignment to a position is pending until it is read back.", r.read_back),
    ]


def _board(r: Profile) -> Lines:
    lines: Lines = [
        (f"The size-up has choices for {_all(dict.fromkeys(row.part for row in r.size_up))}.", r.size_up),
        (f'Deploying the RIT checks off "{r.mayday_deploy_step}".', r.mayday_deploy_step),
    ]
    for kind in get_args(IncidentType):
        lists = {
            "Places": [place.name for place in offered(r.places, kind)],
            "Roles": [role.title for role in offered(r.roles, kind)],
            "Benchmarks": [
                f"{one.title} (due in {duration(one.due_s)})" if one.due_s else one.title
                for one in offered(r.benchmarks, kind)
            ],
        }
        parts = [f"{title}: {listed(names)}." for title, names in lists.items() if names]
        lines.append((" ".join([f"{words(kind).capitalize()}.", *parts]), parts))
    return lines


def _ems(r: Profile) -> Lines:
    return [
        (f"The first {r.ems_command_qualification or 'EMS crew'} on scene takes EMS Command.", True),
        (f"EMS Command is due at {r.ems_command_vehicles} or more vehicles.", r.ems_command_vehicles),
        (f"EMS Command is due at {r.ems_command_patients} or more patients.", r.ems_command_patients),
        (f"EMS Command is due at {r.ems_command_ambulances} or more ambulances.", r.ems_command_ambulances),
        (f"EMS Command is due at every {_any(r.ems_command_types)} incident.", r.ems_command_types),
        (f"EMS Command is suggested for {_any(r.ems_command_suggested)}.", r.ems_command_suggested),
        (f"START is prompted for trauma, and for {_any(r.start_prompt_types)}.", r.start_prompt_types),
        ("EMS Command says whether more units are needed.", r.declare_resources),
        ("Only EMS Command, or the position that it names, speaks for EMS.", r.single_ems_voice),
        (
            f"An MCI alert goes to the {r.hospitals_alerted} nearest hospitals, unless you choose others.",
            True,
        ),
        ("An adult with a respiratory rate under 10 is red.", r.slow_breathing_is_red),
        (f"A drill is due every {r.drill_interval_days} days.", r.drill_interval_days),
    ]


def _alerts(r: Profile) -> Lines:
    return [
        *(
            (f"{alert_name(kind)}: the crew is asked for {listed(fact.label for fact in facts)}.", facts)
            for kind, facts in r.alerts.items()
        ),
        (f"An alert with no ETA and no location is estimated at {duration(r.usual_transport_s)}.", True),
    ]


def _mass_casualty(r: Profile) -> Lines:
    load = _any(f"{number} {color}" for color, number in r.ambulance_load)
    return [
        (
            f"EMS Command, START and the MCI alert are due at every {_any(r.mass_casualty_types)} incident.",
            r.mass_casualty_types,
        ),
        (
            f"Police have a seat in unified command at every {_any(r.police_seat_types)} incident.",
            r.police_seat_types,
        ),
        (
            f"The warm and hot zones need police cover at every {_any(r.police_cover_types)} incident.",
            r.police_cover_types,
        ),
        ("Once a rescue task force is formed, every crew in the warm or hot zone needs police cover.", True),
        (
            f"The standard {listed(BOARD_LISTS[key].lower() for key in r.filled_in_lists)} are offered at "
            "these incidents, if the agency lists none for them.",
            r.filled_in_lists,
        ),
        (f"One ambulance is advised to take up to {load} patients.", True),
    ]


def _rescue(r: Profile) -> Lines:
    return [
        (f"A Rescue Division and two searches are due for {_any(r.rescue_types)}.", r.rescue_types),
        (f"The Rescue Division's leader is qualified in {r.rescue_qualification}.", r.rescue_qualification),
        (f"A primary search covers at least {r.primary_search_ft} ft.", r.primary_search_ft),
        (f"A secondary search covers at least {r.secondary_search_ft} ft.", r.secondary_search_ft),
        (f"A landing zone is at least {r.landing_zone_ft} x {r.landing_zone_ft} ft.", True),
    ]


def _paging(r: Profile) -> Lines:
    whom = {
        "members_if_unstaffed": "the unit's crew or, if it has none, every member who is on duty",
        "everyone": "every member who is on duty",
        "crews": "only the unit's crew",
    }
    wait = duration(r.callout_answer_s)
    return [
        (f"A dispatch pages {whom[r.dispatch_pages]}.", True),
        (
            f"With fewer than {r.callout_needed} coming after {wait}, the page is repeated. "
            f"After another {wait}, dispatch is told.",
            r.callout_needed,
        ),
    ]


def _clocks(r: Profile) -> Lines:
    return [
        (
            f"A PAR is called every {duration(r.par_interval_s)}, "
            f"and is overdue after {duration(r.par_answer_s)}.",
            True,
        ),
        (f"The elapsed time is announced every {duration(r.elapsed_notice_s)}.", True),
        (f"An unacknowledged mayday goes to dispatch after {duration(r.mayday_escalate_s)}.", True),
        (f"A crew needs rehab after {duration(r.work_s)} of work or {duration(r.air_s)} on air.", True),
        (f"Rehab lasts {duration(r.rest_s)}.", True),
        (f"A guest pass lasts {duration(r.guest_pass_s)}.", True),
        (f"A release needs sign-offs from {listed(r.release_signoffs)}.", r.release_signoffs),
        (f"A stalled release draws a reminder after {duration(r.release_remind_s)}.", True),
        (f"An unacknowledged notice moves to the next contact after {duration(r.notice_escalate_s)}.", True),
        (f"One contact gets at most one email or text every {duration(r.text_gap_s)}.", r.text_gap_s),
        (f"A hospital's bed count is marked as old after {duration(r.capacity_stale_s)}.", True),
    ]
