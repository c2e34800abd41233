"""Stores who a patient is, outside the log. A name that is replaced is kept on file (S6, H9)."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import datetime
from typing import Any

from django.db.models import Q, QuerySet

from agencies.errors import Refusal
from agencies.prepared import prepared
from incidents.act import Act
from incidents.entities import rfc3339
from patients.models import Identity, Patient

# Details that are lists of timed entries. Those of a merged duplicate are added to the survivor's.
ENTRY_LISTS = ("vitals", "replies")
MOST_ENTRIES = 200


def of(patient: Patient) -> dict[str, Any]:
    return private_fields([str(patient.pk)])[str(patient.pk)]


def replaces_name(patient: Patient, name: str | None) -> bool:
    if name is None:
        return False
    recorded = of(patient).get("name", "")
    return bool(recorded) and not same_name(recorded, name)


def same_name(one: str, other: str) -> bool:
    return one.casefold().split() == other.casefold().split()


def write(act: Act, patient: Patient, details: dict[str, Any], *, other_name: str | None = None) -> None:
    """Changes these details. `other_name` was given for the patient, and does not replace theirs."""
    if not (details or other_name):
        return
    identity = Identity.objects.filter(patient=patient).first() or Identity(patient=patient)
    identity.before[str(act.seq)] = [identity.details, identity.earlier_names]
    replaced = of(patient)["name"] if replaces_name(patient, details.get("name")) else None
    identity.earlier_names = _distinct([*identity.earlier_names, replaced, other_name])
    identity.details = identity.details | details
    identity.save()


def entry_id(act: Act, seq: int) -> str:
    """The id of what the event with this `seq` added. It stays unique when incidents are merged."""
    return f"{act.incident.pk}-{seq}"


def stamp(act: Act) -> dict[str, Any]:
    """What every timed entry starts with."""
    return {"id": entry_id(act, act.seq), "at": rfc3339(act.at), "by": str(act.actor)}


def add_entry(act: Act, patient: Patient, name: str, entry: dict[str, Any]) -> None:
    """Adds to one of `ENTRY_LISTS`. No undo needs the list as it was, so no copy of it is kept."""
    identity = Identity.objects.filter(patient=patient).first() or Identity(patient=patient)
    if len(entries := identity.details.get(name, [])) >= MOST_ENTRIES:
        raise Refusal("too_many", f"One patient can have {MOST_ENTRIES} {name}. Use the radio for the rest.")
    identity.details[name] = _in_order([*entries, entry])
    identity.save()


def remove_entry(patient: Patient, name: str, key: str) -> None:
    for identity in Identity.objects.filter(Q(patient=patient) | Q(patient__merged_into=patient)):
        if name in identity.details:
            identity.details[name] = [entry for entry in identity.details[name] if entry["id"] != key]
            identity.save()


def _in_order(entries: Iterable[dict[str, Any]]) -> list[dict[str, Any]]:
    return sorted(entries, key=lambda entry: datetime.fromisoformat(entry["at"]))


def undo_write(patient: Patient, seq: int) -> None:
    """Undoes what the event with this `seq` wrote."""
    identity = Identity.objects.filter(patient=patient).first()
    if identity and str(seq) in identity.before:
        identity.details, identity.earlier_names = identity.before.pop(str(seq))
        identity.save()


def remove_written_by(patient: Patient, seq: int) -> dict[str, Any]:
    """Removes and returns the details that the event with this `seq` wrote. Later changes stay."""
    identity = Identity.objects.filter(patient=patient).first()
    if identity is None or str(seq) not in identity.before:
        return {}
    details, _ = identity.before.pop(str(seq))
    later = min((key for key in identity.before if int(key) > seq), key=int, default=None)
    after = identity.before[later][0] if later else identity.details
    written = {name: value for name, value in after.items() if details.get(name) != value}
    kept = {name: value for name, value in identity.details.items() if written.get(name) != value}
    identity.details = details | kept
    identity.earlier_names = [name for name in identity.earlier_names if name != written.get("name")]
    identity.save()
    return written


def private_fields(ids: Collection[str]) -> dict[str, dict[str, Any]]:
    """Each patient's identity, and the `hospital` that may read it now.

    A merged duplicate's details fill the gaps in the surviving record's, and its name is an earlier one.
    """
    found: dict[str, dict[str, Any]] = defaultdict(dict)
    names: dict[str, list[str | None]] = defaultdict(list)
    entries: dict[tuple[str, str], list[dict[str, Any]]] = defaultdict(list)
    one = len(ids) == 1
    rows = _identities_of_one(int(*ids)) if one else _identities(Q(pk__in=ids) | Q(merged_into__in=ids))
    for own, hospital, survivor, survivors_hospital, details, earlier_names in rows:
        found[str(own)] |= details | {"hospital": hospital}
        for name in details.keys() & ENTRY_LISTS:
            for key in filter(None, (own, survivor)):
                entries[str(key), name] += details[name]
        if survivor:
            found[str(survivor)] = details | {"hospital": survivors_hospital} | found[str(survivor)]
        for key in filter(None, (own, survivor)):
            names[str(key)] += [*earlier_names, details.get("name")]
    for (key, name), together in entries.items():
        found[key][name] = _in_order(together)
    for key, known in found.items():
        _leave_out_other_hospitals(known)
        if earlier := [name for name in _distinct(names[key]) if not same_name(name, known.get("name", ""))]:
            known["earlier_names"] = earlier
    return found


def _leave_out_other_hospitals(known: dict[str, Any]) -> None:
    """What one hospital wrote does not follow the patient to the next (H9)."""
    if "replies" in known:
        known["replies"] = [one for one in known["replies"] if one["hospital"] == known["hospital"]]
    if "outcome" in known and known["outcome"]["hospital"] != known["hospital"]:
        del known["outcome"]


def _distinct(names: Iterable[str | None]) -> list[str]:
    return list(dict.fromkeys(filter(None, names)))


def _identities(records: Q) -> QuerySet[Identity, Any]:
    identities = Identity.objects.filter(patient__in=Patient.objects.filter(records)).order_by("pk")
    return identities.values_list(
        "patient",
        "patient__hospital__code",
        "patient__merged_into",
        "patient__merged_into__hospital__code",
        "details",
        "earlier_names",
    )


@prepared
def _identities_of_one(patient_id: int) -> QuerySet[Identity, Any]:
    return _identities(Q(pk=patient_id) | Q(merged_into=patient_id))
