"""A stored diversion becomes the emergency department's, and each hospital's log opens with what it had said."""

from datetime import datetime

from django.db import migrations
from django.utils import timezone

from incidents.chain import link

HASHED = (
    "hospital_id", "seq", "topic", "part", "at", "recorded_at", "actor", "actor_name", "recorded_by_name",
    "text", "details", "applied",
)  # fmt: skip


def move_status(apps, schema_editor):
    def rows(label):
        return apps.get_model(label).objects.using(schema_editor.connection.alias)

    now = timezone.now()
    for record in rows("patients.Capacity").select_related("hospital"):
        lines = []
        if record.reported_at:
            beds = ", ".join(f"{record.reported[color]} {color}" for color in ("red", "yellow", "green"))
            said = f"has beds for {beds}."
            lines.append((record.reported_at, "capacity", "", record.reported_by, said, record.reported))
        if until := record.diversion_until:
            reason, by = record.diversion_reason, record.diversion_by
            at = _last_set(rows, record, "diversion", "hospital.divert")[0] or min(now, until)
            rows("patients.Diversion").create(
                capacity=record, service="ed", reason=reason, by=by, reported_at=at, until=until
            )
            minutes = max(1, round((until - at).total_seconds() / 60))
            said = f"is on diversion for {minutes} min. {reason}".strip()
            lines.append(
                (at, "diversion", "ed", by, said, {"service": "ed", "minutes": minutes, "reason": reason})
            )
        if record.disaster_plan:
            at, by = _last_set(rows, record, "disaster_plan", "hospital.disaster_plan")
            record.disaster_plan_at, record.disaster_plan_by = at, by
            said = "has activated its disaster plan, and is open."
            lines.append((at or now, "disaster_plan", "", by, said, {"active": True}))
        for at, topic, part, by, said, details in [] if record.drill_id else sorted(lines):
            record.log_seq += 1
            entry = rows("patients.StatusEntry").model(
                hospital_id=record.hospital_id,
                seq=record.log_seq,
                topic=topic,
                part=part,
                at=at,
                recorded_at=at,
                actor_name=by,
                text=f"{record.hospital.name} {said}",
                details=details,
            )
            entry.link = record.log_link = link(record.log_link, entry, HASHED)
            entry.save(using=schema_editor.connection.alias)
        record.save()

    for shown in rows("patients.Receiver").select_related("incident"):
        diversion = shown.availability.get("diversion")
        standing = diversion and datetime.fromisoformat(diversion["until"]) > shown.incident.opened_at
        shown.availability["diversions"] = [{"service": "ed"} | diversion] if standing else []
        shown.save(update_fields=["availability"])


def _last_set(rows, record, name, action):
    """When and by whom. The first release kept that only in the incidents' logs, so it becomes a fact (S4)."""
    subject = f"{f'{record.drill_id}/' if record.drill_id else ''}hospital/{record.hospital_id}"
    facts = rows("incidents.Fact")
    if fact := facts.filter(subject=subject, name=name).first():
        return fact.at, fact.by
    scope = {"incident": record.drill_id} if record.drill_id else {"incident__drill": False}
    for event in rows("incidents.Event").filter(type=action, **scope).order_by("-recorded_at"):
        if record.hospital.code in event.hospital_text:
            facts.create(
                incident_id=record.drill_id, subject=subject, name=name, at=event.at, by=event.actor_name
            )
            return event.at, event.actor_name
    return None, ""


class Migration(migrations.Migration):
    dependencies = [("patients", "0011_hospital_status")]

    operations = [migrations.RunPython(move_status, migrations.RunPython.noop)]
