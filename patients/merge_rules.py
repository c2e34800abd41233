"""What a merge of two incidents does with patients and hospitals. See incidents.merges."""

from typing import Any

from django.db.models import Model

from agencies.terms import by_color, listed
from incidents import discrepancies, merges
from incidents.act import Act
from incidents.merges import Merge, Rule, move, move_unless_there, stay_behind
from incidents.models import Incident
from patients import capacity, records, subjects, tags
from patients.models import (
    AlertCall,
    Capacity,
    Estimate,
    Identity,
    Message,
    Patient,
    Photo,
    RaisedAlert,
    Receiver,
    Scene,
    Trip,
)
from patients.scenes import linking, mci_notices, raising, totals
from patients.scenes import merge_rules as scene_rules


def _patients(merge: Merge, model: type[Patient]) -> None:
    """Two patients with one tag stay two, since nobody has said that they are one person (S6)."""
    twins = merge.theirs(model).filter(tag_key__in=merge.ours(model).values("tag_key"))
    retagged = {patient.pk: patient.tag for patient in twins}
    if retagged:
        examples = listed(f"{tag} becomes {merge.marked(tag)}" for tag in list(retagged.values())[:3])
        detail = f"Both incidents use the same tags. Each patient stays separate: {examples}."
        merge.source.ask("same_tags", detail, confirm="Keep them separate", rule="S6")
    # An undo's record of a name is filed under a `seq`, which means something else in the other log.
    Identity.objects.filter(patient__incident=merge.source.incident).update(before={})
    for key, tag in retagged.items():
        model.objects.filter(pk=key).update(tag_key=tags.key(merge.marked(tag)))
    move(merge, model)
    for patient in Patient.on(merge.target.incident).filter(pk__in=retagged):
        with records.updating(merge.target, patient):  # Their hospital is told of the new tag.
            patient.tag = merge.marked(patient.tag)
        _ask_for_check(merge.target, patient, retagged[patient.pk])


def _ask_for_check(act: Act, patient: Patient, written: str) -> None:
    """The tag on the patient still has the old number, so whoever reads it would get the other record."""
    text = (
        f"Two patients had {'tag' if patient.tagged else 'the label'} {written}. One is now {patient.tag}. "
        "Check both, and merge them if they are one person."
    )
    act.say(text)
    discrepancies.report(act, "ems", subjects.of_patient(patient), "tag", text)


def _estimates(merge: Merge, model: type[Estimate]) -> None:
    """Two counts of one scene are never added up. Two scenes' counts were added up already, and stay so."""
    theirs, ours = merge.theirs(model).first(), merge.ours(model).first()
    if not (theirs and ours):
        move(merge, model)
        return
    if theirs.from_hospitals and ours.from_hospitals:
        return  # `settle` adds up each hospital's arrivals again.
    if scene_rules.are_scenes_of_one_event(merge):
        latest = max(theirs, ours, key=lambda count: count.at)
        merge.ours(model).update(
            **{color: getattr(theirs, color) + getattr(ours, color) for color in totals.COLORS},
            from_hospitals=False,
            by=latest.by,
            at=latest.at,
        )
        outcome = "They are added up"
    else:
        move_unless_there(replace_if=_better_count)(merge, model)
        alike = theirs.from_hospitals == ours.from_hospitals
        outcome = "The newer one stands" if alike else "The one from the scene stands"
    standing = by_color(dict(merge.ours(model).get().entity()))
    detail = f"Both incidents had an MCI count. {outcome}: {standing}. Update it if it is wrong."
    merge.target.say(detail)
    merge.source.warn("two_counts", detail, rule="H1")


def _better_count(theirs: Estimate, ours: Estimate) -> bool:
    """A hospital sees only its own door, so a scene's count stands over it. Otherwise the newer does (S4)."""
    return (not theirs.from_hospitals, theirs.at) > (not ours.from_hospitals, ours.at)


def _drill_beds(merge: Merge, model: type[Capacity]) -> None:
    """Real incidents already share one bed count for each hospital."""
    reported = model.objects.filter(drill=merge.target.incident).values("hospital")
    theirs = model.objects.filter(drill=merge.source.incident).exclude(hospital__in=reported)
    theirs.update(drill=merge.target.incident)


RULES: dict[type[Model], Rule] = {
    AlertCall: stay_behind,
    Capacity: _drill_beds,
    Receiver: move_unless_there("hospital"),
    Trip: move,
    Message: move,
    Photo: move,
    Estimate: _estimates,
    **scene_rules.RULES,  # After the counts, which ask whether the two were linked, and before the patients.
    Patient: _patients,
}


def settle(merge: Merge) -> None:
    capacity.refresh_all(merge.target)
    raising.add_up(merge.target)
    # Hospitals that had a total, or had heard from a hospital first, must not go on adding it to another.
    survivor = merge.target.incident
    regrouped = (
        Scene in merge.target.touched or linking.group_of(survivor) or RaisedAlert.on(survivor).exists()
    )
    if regrouped and mci_notices.has_count(survivor):
        mci_notices.announce(merge.target)


def forward_tags(act: Act, source: Incident, given: dict[str, Any]) -> dict[str, Any]:
    """An entry that was made for a merged incident means that incident's patient, where tags collided."""
    reworded: dict[str, Any] = {}
    for name in given.keys() & {"tag", "into"}:
        reworded[name] = _tag_now(act, source, given[name])
    if "tags" in given:
        reworded["tags"] = [_tag_now(act, source, tag) for tag in given["tags"]]
    return reworded


def _tag_now(act: Act, source: Incident, tag: str) -> str:
    """Follows the tag through each merge between the source and the surviving incident."""
    while target := source.merged_into:
        marked = merges.marked(tag, source.number)
        if records.own_record(act.incident, marked):
            tag = marked
        elif act.name == "patient.triage" and _had_tag(target, tag, source):
            # Its author could not have seen that patient, so this must not become their triage (S6).
            detail = f"Another patient already has tag {tag}, so this one is {marked}. Check both."
            act.warn("same_tags", detail, rule="S6")
            tag = marked
        source = target
    return tag


def _had_tag(target: Incident, tag: str, source: Incident) -> bool:
    """Whether the target had a patient with this tag before the source was merged into it."""
    before = target.events.filter(recorded_at__lt=source.closed_at).values_list("changes", flat=True)
    patients = (change["data"] for changes in before for change in changes if change["kind"] == "patient")
    return any(patient and tags.key(patient["tag"]) == tags.key(tag) for patient in patients)
