"""Every key of a profile, in plain words, and in the order that the form shows them."""

from typing import get_args

from agencies import terms
from agencies.profiles import wording
from agencies.profiles.form import lists
from agencies.profiles.form.controls import TYPES, Control, chips, choice, flag, names, number, text, time


def _capitalized(labels: dict[str, str]) -> dict[str, str]:
    return {term: label[0].upper() + label[1:] for term, label in labels.items()}


RANKS = {
    "member": "a member",
    "officer": "a company officer",
    "commander": "a command officer",
    "chief": "a chief",
    "director": "a director",
}
QUALIFICATION = "Write it as it is written on your people's records."

# The first run shows only the first group.
GROUPS: dict[str, list[Control]] = {
    "Most often changed": [
        time(
            "par_interval_s",
            "PAR interval",
            (10, 15, 20, 30),
            least=60,
            help="How often the board calls a personnel accountability report.",
        ),
        time("air_s", "Time on air before rehab", (10, 15, 20, 25, 30), least=60),
        time("work_s", "Time at work before rehab", (20, 30, 40, 60), least=60),
        time("rest_s", "Time in rehab", (10, 15, 20, 30), least=60),
        text("dispatch_name", "What units call dispatch", help='Such as "Dispatch", "Control" or "County".'),
    ],
    "The command board": [lists.TASKS, lists.PLACES, lists.BENCHMARKS, lists.ROLES, lists.SIZE_UP],
    "Accountability and maydays": [
        time(
            "par_answer_s", "Time to answer a PAR", (1, 2, 3, 5), least=10, help="After this, it is overdue."
        ),
        time("elapsed_notice_s", "Announce the elapsed time every", (5, 10, 15, 20), least=60),
        time(
            "mayday_escalate_s",
            "An unacknowledged mayday goes to dispatch after",
            (15, 20, 30, 45),
            "seconds",
            least=5,
        ),
        names("mayday_checklist", "Mayday checklist", "step", blank=""),
        choice(
            "mayday_deploy_step",
            "Step that deploying the RIT checks off",
            {},
            among="mayday_checklist",
            blank="None",
        ),
        names("release_signoffs", "Sign-offs before a released unit leaves", "sign-off"),
        time("release_remind_s", "Remind a crew of a stalled release after", (2, 5, 10, 15), least=10),
        time("guest_pass_s", "A guest pass lasts", (4, 8, 12, 24), "hours", least=600),
    ],
    "Paging": [
        choice(
            "dispatch_pages",
            "A dispatch pages",
            {
                "members_if_unstaffed": "The crew, or everyone if the unit has none",
                "everyone": "Everyone on duty",
                "crews": "Only the crew",
            },
        ),
        number(
            "callout_needed",
            "People who must be coming",
            100,
            blank="Any number",
            help="With fewer, the page is repeated, and then dispatch is told.",
        ),
        time(
            "callout_answer_s",
            "Time to answer a page",
            (1, 2, 3, 5),
            least=10,
            help="The wait before the repeat, and again before dispatch is told.",
        ),
    ],
    "Taking command": [
        choice(
            "first_commander",
            "Who is prompted to take command",
            {"any_unit": "The first unit", "fire_unit": "The first fire unit"},
        ),
        chips("command_optional_for", "Calls that may run with nobody in command", TYPES),
        chips("report_parts", "What the size-up covers", lists.REPORT_PARTS, blank=""),
        flag("may_pass_command", "The first officer may pass command"),
        chips(
            "command_modes",
            "Modes of command",
            {"formal": "Formal, at a fixed post", "combative": "Combative, working with the company"},
            blank="",
        ),
        flag("single_company_call_sign", "A lone company commands under its own call sign"),
        flag("meet_on_double_claim", "Two people who both claim command are told to meet"),
        flag("vest_reminder", "Remind a new commander to wear the vest"),
        flag("settle_site_command", "Fire and EMS agree on who has overall site command"),
    ],
    "Transfer of command": [
        choice(
            "face_to_face",
            "A briefing must be face to face",
            {"optional": "Not required", "formal": "For formal command", "always": "Always"},
        ),
        chips("briefing_parts", "What a briefing covers", _capitalized(wording.BRIEFING_PARTS)),
        choice(
            "rank_rule",
            "Command may go to",
            {
                "any": "Any rank",
                "up_until_stabilized": "Only a higher rank, until the incident is stabilized",
            },
        ),
        flag("outside_agency_may_request", "An assisting agency may ask for command"),
        chips("transfer_cues", "A transfer is due when", _capitalized(wording.CUES), blank="Never"),
        flag("assign_relieved_officer", "Prompt for the relieved officer's assignment"),
        flag("contact_command_post", "An arriving command officer makes contact with the command post"),
    ],
    "Running the incident": [
        flag("plan_required", "Prompt for an action plan and a command post"),
        number(
            "span_of_control", "Span of control", 50, help="More direct reports than this draws a warning."
        ),
        flag("read_back", "An assignment to a position must be read back"),
        flag("chief_may_continue", "A canceled chief may continue to the scene"),
        flag("name_report_writer", "The board names who writes the fire report"),
        lists.worksheet("worksheet", "Command's worksheet"),
        lists.TEMPLATES,
        number("drill_interval_days", "Days between drills", blank="No drill is ever due"),
    ],
    "Radio": [
        time(
            "dispatch_update_s",
            "Remind command to update dispatch every",
            (5, 10, 15, 20),
            least=60,
            blank="Never",
        ),
        text("command_channel", "Command channel", blank="None", help="Command is prompted to move to it."),
        text(
            "tactical_channel",
            "Tactical channel",
            blank="None",
            help="Prompted once several units are on scene.",
        ),
        flag("plain_language", "A ten-code draws a warning"),
        flag("short_name_on_scene", 'Units on scene say just "Command"'),
        flag("termination_lists_units", "The termination message says which units return in service"),
    ],
    "EMS Command": [
        text(
            "ems_command_qualification",
            "Qualification for EMS Command",
            blank="Anyone in EMS",
            help=QUALIFICATION,
        ),
        number("ems_command_patients", "EMS Command is due at this many patients", blank="Never"),
        number("ems_command_vehicles", "EMS Command is due at this many crashed vehicles", blank="Never"),
        number("ems_command_ambulances", "EMS Command is due at this many ambulances", blank="Never"),
        chips("ems_command_types", "EMS Command is always due at", TYPES),
        chips(
            "ems_command_suggested",
            "EMS Command is suggested for",
            {
                "extrication": "An extrication",
                "helicopter": "A helicopter",
                "multiple_resources": "Multiple resources",
            },
        ),
        flag("declare_resources", "EMS Command says whether more units are needed"),
        flag("single_ems_voice", "Only EMS Command, or the position that it names, speaks for EMS"),
        lists.worksheet("ems_worksheet", "EMS Command's worksheet"),
    ],
    "Triage and hospitals": [
        chips(
            "start_prompt_types", "Prompt for START triage at", TYPES, help="With any, trauma prompts it too."
        ),
        flag("slow_breathing_is_red", "An adult with a respiratory rate under 10 is red"),
        number("hospitals_alerted", "Nearest hospitals that get an MCI alert", 50),
        time(
            "notice_escalate_s", "An unanswered notice goes to the next contact after", (1, 2, 3, 5), least=10
        ),
        time("text_gap_s", "Least time between texts to one contact", (15, 30, 45), "seconds", blank="None"),
        time("capacity_stale_s", "A hospital's bed count is old after", (15, 30, 45, 60), least=60),
        time(
            "usual_transport_s",
            "Usual transport time",
            (5, 10, 15, 20, 30),
            least=60,
            help="The estimate for an alert that has no ETA and no location.",
        ),
        *map(lists.key_facts, get_args(terms.AlertKind)),
    ],
    "Shootings and mass casualties": [
        chips("mass_casualty_types", "EMS Command, START and the MCI alert are due at once at", TYPES),
        chips("police_seat_types", "Police have a seat in unified command at", TYPES),
        chips("police_cover_types", "The warm and hot zones need police cover at", TYPES),
        *(
            number(f"ambulance_load.{color}", f"{color.capitalize()} patients in one ambulance", 20)
            for color in ("red", "yellow", "green")
        ),
        chips(
            "filled_in_lists",
            "Lists that get the standard entries for these incidents",
            wording.BOARD_LISTS,
            help="A list gets them only if it has none of its own for a shooting, or for a mass casualty.",
        ),
    ],
    "Rescue": [
        chips("rescue_types", "A Rescue Division and two searches are due at", TYPES),
        text(
            "rescue_qualification",
            "Qualification to lead the Rescue Division",
            blank="None",
            help=QUALIFICATION,
        ),
        number("primary_search_ft", "Least radius of a primary search, in feet", blank="Any"),
        number("secondary_search_ft", "Least radius of a secondary search, in feet", blank="Any"),
        number("landing_zone_ft", "Least side of a landing zone, in feet", blank="Any"),
    ],
    "Names and titles": [
        *(text(f"rank_titles.{rank}", f"Rank title of {who}") for rank, who in RANKS.items()),
        *(
            text(f"position_labels.{kind}", f'Your word for "{label.lower()}" on the org chart')
            for kind, label in lists.POSITION_KINDS.items()
        ),
        text("title", "Name of these rules", help="A refusal names the rules that it comes from."),
        Control(name="summary", label="Summary of these rules", kind="paragraph", blank="None"),
    ],
}

CONTROLS = {control.name: control for group in GROUPS.values() for control in group}
