"""The keys of a profile. Their defaults, with an explanation of each, are in nims.toml."""

from collections.abc import Callable, Iterable
from operator import attrgetter
from typing import Annotated, Literal, Self, TypeVar, get_args

from pydantic import AfterValidator, Field, field_validator, model_validator

from agencies.inputs import Count, Flag, Input, Line, Name, Text
from agencies.profiles.alerts import KeyFacts
from agencies.terms import AlertKind, Function, IncidentType, Mode, Rank, repeated, words

Seconds = Annotated[float, Field(strict=True, gt=0, le=86_400)]
SecondsOrOff = Annotated[float, Field(strict=True, ge=0, le=86_400)]
Seats = Annotated[int, Field(strict=True, ge=1, le=20)]

ReportPart = Literal[
    "description", "conditions", "hazards", "actions", "fire", "smoke", "structure", "occupancy", "resources"
]
BriefingPart = Literal["situation", "deployment", "needs", "effectiveness", "safety", "worksheet_reviewed"]
TransferCue = Literal["fire_apparatus", "senior_officer", "medical_commander", "stabilized"]
EmsCue = Literal["extrication", "helicopter", "multiple_resources"]
PositionKind = Literal["staff", "section", "branch", "division", "group", "sector", "staging", "rehab"]
# What Muster knows about a position, whatever it is called locally. Profiles and the API call it `duty`.
Responsibility = Literal[
    "aide", "safety", "rescue", "medical", "triage", "treatment", "transport", "air_operations"
]
# What kind of work a crew's task is, which decides the clocks and warnings that apply to it.
CrewDuty = Literal["work", "interior", "rescue_crew", "staging", "on_deck", "rehab"]
# Whether a crew at a place is on air. "either" does not say.
Side = Literal["inside", "outside", "either"]
# A place where patients wait, or where a crew needs police cover.
PlaceKind = Literal["hot_zone", "warm_zone", "collection_point"]
BoardList = Literal["tasks", "places", "roles", "benchmarks", "size_up"]
# What the log can prove, and so tick on a worksheet.
Milestone = Literal[
    "command_established", "size_up", "command_post", "channel_assigned", "unit_assigned", "position_filled",
    "plan_written", "resources_declared", "command_transferred", "safety_officer", "treatment_opened",
    "hospitals_notified", "all_transported", "primary_search", "secondary_search", "stabilized",
    "under_control", "media_release", "agency_coordinated", "command_terminated",
]  # fmt: skip


class WorksheetItem(Input):
    title: Name
    group: Literal["objective", "function", "benchmark"]
    ticked_by: list[Milestone] = []
    at_once: Flag = False
    only_when_alone: Flag = False


class Task(Input):
    name: Name
    duty: CrewDuty
    interior_at: list[IncidentType] = []
    offered_at: list[IncidentType] | None = None
    also: list[Name] = []

    def duty_at(self, incident_type: str) -> CrewDuty:
        return "interior" if incident_type in self.interior_at else self.duty


class BoardChoice(Input):
    """Something that the board offers at some types of incident or, with no list, at all."""

    offered_at: list[IncidentType] | None = None


class Place(BoardChoice):
    name: Name
    area: Name
    side: Side
    kind: PlaceKind | None = None


class RoleChoice(BoardChoice):
    title: Name
    kind: PositionKind
    duty: Responsibility | None = None
    place: Name | None = None


class Benchmark(BoardChoice):
    key: Annotated[Name, Field(max_length=40)]
    title: Name
    due_s: SecondsOrOff = 0


class SizeUpRow(BoardChoice):
    part: ReportPart
    label: Name
    choices: Annotated[list[Name], Field(min_length=1)]
    strategies: dict[Name, Literal["offensive", "defensive"]] = {}

    @model_validator(mode="after")
    def _strategies_are_choices(self) -> Self:
        if unknown := [name for name in self.strategies if name not in self.choices]:
            raise ValueError(f'"{unknown[0]}" has a strategy, but is not one of the choices.')
        return self


Choice = TypeVar("Choice", bound=BoardChoice)


def offered(choices: Iterable[Choice], incident_type: str) -> list[Choice]:
    return [one for one in choices if one.offered_at is None or incident_type in one.offered_at]


def _once_for_each_type(name_of: Callable[[Choice], str]) -> AfterValidator:
    def check(choices: list[Choice]) -> list[Choice]:
        for incident_type in get_args(IncidentType):
            names = [name_of(one).casefold() for one in offered(choices, incident_type)]
            if twice := repeated(names):
                raise ValueError(f'"{twice}" is listed twice for {words(incident_type)}.')
        return choices

    return AfterValidator(check)


class TemplatePosition(Input):
    title: Name
    kind: PositionKind
    under: Line = ""
    duty: Responsibility | None = None


class Template(Input):
    title: Name
    function: Function = "incident"
    positions: list[TemplatePosition]
    order: Count = 0  # PostgreSQL does not keep the order of a table's keys.

    @field_validator("positions")
    @classmethod
    def _supervisors_come_first(cls, positions: list[TemplatePosition]) -> list[TemplatePosition]:
        earlier: list[str] = []
        for position in positions:
            if position.under and position.under not in earlier:
                valid = ", ".join(earlier) or "none yet"
                raise ValueError(f'"{position.under}" must be a position above it. The choices are {valid}.')
            earlier.append(position.title)
        return positions


class AmbulanceLoad(Input):
    red: Seats
    yellow: Seats
    green: Seats


class Profile(Input):
    title: Name
    summary: Text
    rank_titles: dict[Rank, Name]
    position_labels: dict[PositionKind, Name]
    dispatch_name: Name

    command_optional_for: list[IncidentType]
    first_commander: Literal["any_unit", "fire_unit"]
    report_parts: list[ReportPart]
    may_pass_command: Flag
    command_modes: Annotated[list[Mode], Field(min_length=1)]
    single_company_call_sign: Flag
    meet_on_double_claim: Flag
    vest_reminder: Flag
    settle_site_command: Flag
    plain_language: Flag
    short_name_on_scene: Flag

    face_to_face: Literal["optional", "formal", "always"]
    briefing_parts: list[BriefingPart]
    rank_rule: Literal["any", "up_until_stabilized"]
    outside_agency_may_request: Flag
    transfer_cues: list[TransferCue]
    assign_relieved_officer: Flag
    contact_command_post: Flag

    plan_required: Flag
    dispatch_update_s: SecondsOrOff
    command_channel: Line
    tactical_channel: Line
    chief_may_continue: Flag
    name_report_writer: Flag
    termination_lists_units: Flag
    span_of_control: Annotated[int, Field(strict=True, ge=1, le=50)]
    read_back: Flag

    ems_command_qualification: Line
    ems_command_vehicles: Count
    ems_command_patients: Count
    ems_command_ambulances: Count
    ems_command_types: list[IncidentType]
    ems_command_suggested: list[EmsCue]
    start_prompt_types: list[IncidentType]
    declare_resources: Flag
    single_ems_voice: Flag
    drill_interval_days: Count

    mass_casualty_types: list[IncidentType]
    police_seat_types: list[IncidentType]
    police_cover_types: list[IncidentType]
    ambulance_load: AmbulanceLoad
    filled_in_lists: list[BoardList]

    rescue_types: list[IncidentType]
    rescue_qualification: Line
    primary_search_ft: Count
    secondary_search_ft: Count
    landing_zone_ft: Count

    dispatch_pages: Literal["members_if_unstaffed", "everyone", "crews"]
    callout_needed: Annotated[int, Field(strict=True, ge=0, le=100)]
    callout_answer_s: Seconds

    par_interval_s: Seconds
    par_answer_s: Seconds
    elapsed_notice_s: Seconds
    mayday_escalate_s: Seconds
    work_s: Seconds
    air_s: Seconds
    rest_s: Seconds
    guest_pass_s: Seconds
    release_remind_s: Seconds
    notice_escalate_s: Seconds
    text_gap_s: SecondsOrOff
    capacity_stale_s: Seconds
    hospitals_alerted: Annotated[int, Field(strict=True, ge=1, le=50)]
    slow_breathing_is_red: Flag
    usual_transport_s: Seconds

    tasks: list[Task]
    places: Annotated[list[Place], _once_for_each_type(attrgetter("name"))]
    roles: Annotated[list[RoleChoice], _once_for_each_type(attrgetter("title"))]
    benchmarks: Annotated[list[Benchmark], _once_for_each_type(attrgetter("key"))]
    size_up: Annotated[list[SizeUpRow], _once_for_each_type(attrgetter("part"))]
    mayday_checklist: list[Name]
    mayday_deploy_step: Line
    release_signoffs: list[Name]
    worksheet: list[WorksheetItem]
    ems_worksheet: list[WorksheetItem]
    templates: dict[Name, Template]
    alerts: dict[AlertKind, KeyFacts]

    @field_validator("tasks")
    @classmethod
    def _one_meaning_for_each_name(cls, tasks: list[Task]) -> list[Task]:
        names = [name.casefold() for task in tasks for name in (task.name, *task.also)]
        if twice := repeated(names):
            raise ValueError(f'"{twice}" names more than one task.')
        return tasks

    @field_validator("templates")
    @classmethod
    def _in_order(cls, templates: dict[str, Template]) -> dict[str, Template]:
        return dict(sorted(templates.items(), key=lambda item: item[1].order))

    def task_named(self, text: str) -> Task | None:
        """The task with exactly this name. Nothing is guessed from other words (S2)."""
        named = (task for task in self.tasks if text.casefold() in map(str.casefold, (task.name, *task.also)))
        return next(named, None)

    def task_for(self, duty: CrewDuty, otherwise: str) -> str:
        return next((task.name for task in self.tasks if task.duty == duty), otherwise)

    def rank_title(self, rank: str) -> str:
        return next((title for key, title in self.rank_titles.items() if key == rank), rank.capitalize())
