"""Merges two records of one person, and splits them again. No color or name is lost (T5, S6)."""

from agencies.errors import Refusal
from agencies.inputs import Name
from incidents import late, who
from incidents.act import Act
from incidents.declarations import action
from incidents.facts import Subject
from incidents.rules.radio import sentence
from patients import identity, records, subjects, vehicles
from patients.actions.updates import OnPatient
from patients.models import MOST_URGENT_FIRST, Assessment, Patient
from patients.statuses import REFUSED_OR_DECEASED, PatientStatus, TriageMethod

# The record that comes later here survives, so a waiting patient never disappears into a closed record.
PRECEDENCE = (
    PatientStatus.DECEASED,
    PatientStatus.REFUSED,
    PatientStatus.ON_SCENE,
    PatientStatus.EN_ROUTE,
    PatientStatus.RECEIVED,
)


class Merge(OnPatient):
    into: Name


def _named_pair(act: Act, fields: Merge) -> list[Patient]:
    return [records.existing(act.incident, tag) for tag in (fields.into, fields.tag)]


@action(
    "patient.merge",
    Merge,
    who=who.still_assigned(),
    behalf="named",
    offline=False,
    late=late.Newest("merge", lambda act, fields: subjects.of_pair(*_named_pair(act, fields))),
    priority="routine",
    undo=None,
    after_close=True,
)
def merge(act: Act, fields: Merge) -> None:
    """Merges two records of one patient. The one that is further along is kept, and both tags lead to it."""
    survivor, duplicate = sorted(_named_pair(act, fields), key=lambda one: -PRECEDENCE.index(one.status))
    if survivor == duplicate:
        raise Refusal(
            "same_patient", "Those two tags are already one patient. Choose another tag.", rule="T5"
        )
    if duplicate.status == PatientStatus.RECEIVED and duplicate.hospital != survivor.hospital:
        raise Refusal(
            "received_twice",
            f"{survivor.hospital} and {duplicate.hospital} each received one of these patients, "
            "so they cannot be merged. Call both hospitals to check the tags.",
            rule="S6",
        )
    urgent = min(survivor.category, duplicate.category, key=MOST_URGENT_FIRST.index)
    _ask_about_differences(act, survivor, duplicate, urgent)
    with records.updating(act, survivor):
        for earlier in duplicate.duplicates.all():
            earlier.merged_into = survivor
            act.save(earlier)
        with records.updating(act, duplicate):
            duplicate.status_before_merge, duplicate.status = duplicate.status, PatientStatus.MERGED
            duplicate.merged_into = survivor
            duplicate.assessments.update(patient=survivor)
        _keep_most_urgent_color(act, survivor, duplicate, urgent)
        survivor.alert = survivor.alert or duplicate.alert
    act.say(sentence(f"{duplicate} merged into {survivor}"))


def _ask_about_differences(act: Act, survivor: Patient, duplicate: Patient, urgent: str) -> None:
    """Asks the author to confirm each sign that the two records are different people (S6)."""

    def ask(code: str, difference: str, outcome: str) -> None:
        act.ask(code, f"{sentence(difference)} {outcome}", confirm="They are one person", rule="S6")

    if survivor.category and duplicate.category and survivor.category != duplicate.category:
        colors = f"{duplicate} is {duplicate.category} and {survivor} is {survivor.category}"
        ask("colors_differ", colors, f"As one patient, they are {urgent} until the next triage.")
    name, other_name = (identity.of(one).get("name") for one in (survivor, duplicate))
    if name and other_name and not identity.same_name(name, other_name):
        names = f"{duplicate} and {survivor} have different names"
        ask("names_differ", names, f"The name on {survivor} will be used, and the other is kept on file.")
    if duplicate.status in REFUSED_OR_DECEASED and duplicate.status != survivor.status:
        outcome = "refused care" if duplicate.status == PatientStatus.REFUSED else "is marked deceased"
        ask(
            "outcomes_differ",
            f"{duplicate} {outcome}",
            f"As one patient, they take the status of {survivor}.",
        )
    if duplicate.hospital and duplicate.hospital != survivor.hospital:
        bound = f"{duplicate} is en route to {duplicate.hospital}"
        ask("hospitals_differ", bound, f"As one patient, they are shown with {survivor.hospital}.")


def _keep_most_urgent_color(act: Act, survivor: Patient, duplicate: Patient, color: str) -> None:
    """Gives the survivor this color, dated with its last triage so that any newer triage replaces it."""
    records.refresh_category(survivor)
    if survivor.category != color:
        Assessment.objects.create(
            patient=survivor, origin=duplicate, category=color, method=TriageMethod.MERGE, by=str(act.actor),
            at=survivor.history()[-1].at,
        )  # fmt: skip
        survivor.category = color


def _merged_pair(act: Act, fields: OnPatient) -> tuple[Patient, Patient]:
    duplicate = records.own_record(act.incident, fields.tag)
    if duplicate is None or duplicate.merged_into is None:
        raise Refusal(
            "not_merged",
            f"Tag {fields.tag} has not been merged into another record. Check the tag.",
            rule="T5",
        )
    return duplicate.merged_into, duplicate


def _the_merge(act: Act, fields: OnPatient) -> Subject:
    return subjects.of_pair(*_merged_pair(act, fields))


@action(
    "patient.unmerge",
    OnPatient,
    who=who.still_assigned(),
    behalf="named",
    offline=False,
    late=late.Newest("merge", _the_merge),
    priority="routine",
    undo=None,
    after_close=True,
)
def unmerge(act: Act, fields: OnPatient) -> None:
    """Undoes a merge, so that the merged record is a separate patient again."""
    survivor, duplicate = _merged_pair(act, fields)
    with records.updating(act, survivor):
        with records.updating(act, duplicate):
            duplicate.status, duplicate.merged_into = duplicate.status_before_merge, None
            Assessment.objects.filter(origin=duplicate, method=TriageMethod.MERGE).delete()
            Assessment.objects.filter(origin=duplicate).update(patient=duplicate)
            records.refresh_category(duplicate)
            riding = vehicles.riding_with(duplicate) if duplicate.status == PatientStatus.EN_ROUTE else []
            if any(other.hospital != duplicate.hospital for other in riding):
                duplicate.leave_vehicle()  # The vehicle has been redirected without them.
        records.refresh_category(survivor)
    act.say(sentence(f"{duplicate} is a separate patient from {survivor} again"))
