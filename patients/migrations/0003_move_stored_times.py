"""The times that said which entry was newer become facts, and a diversion's end becomes a column."""

from datetime import datetime

from django.db import migrations


def move_times(apps, schema_editor):
    using = schema_editor.connection.alias
    Fact = apps.get_model("incidents", "Fact")
    facts = []

    def rows(model):
        return apps.get_model("patients", model).objects.using(using)

    def date(incident_id, subject, name, at, by=""):
        if at:
            key = f"{incident_id}/{subject}" if incident_id else subject
            facts.append(Fact(incident_id=incident_id, subject=key, name=name, at=at, by=by[:150]))

    for estimate in rows("Estimate"):
        for color in ("red", "yellow", "green"):
            date(estimate.incident_id, "patient_count", color, estimate.at, estimate.by)
    for patient in rows("Patient"):
        date(patient.incident_id, f"patient/{patient.pk}", "place", patient.moved_at)
        date(patient.incident_id, f"patient/{patient.pk}", "reception", patient.received_at)
    for identity in rows("Identity").select_related("patient"):
        for field, at in identity.observed_at.items():
            date(identity.patient.incident_id, f"patient/{identity.pk}", field, datetime.fromisoformat(at))
    for record in rows("Capacity"):
        date(record.drill_id, f"hospital/{record.hospital_id}", "capacity", record.reported_at)
        if diversion := record.diversion:
            record.diversion_reason, record.diversion_by = diversion["reason"], diversion["by"]
            record.diversion_until = datetime.fromisoformat(diversion["until"])
            record.save()
    Fact.objects.using(using).bulk_create(facts, batch_size=200, ignore_conflicts=True)


class Migration(migrations.Migration):
    dependencies = [("patients", "0002_earlier_names_and_diversions"), ("incidents", "0006_facts_and_clock")]

    operations = [migrations.RunPython(move_times, migrations.RunPython.noop)]
