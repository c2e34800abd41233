"""Gives stored incidents the board's places and choices, and the benchmarks that they had reached."""

from django.db import migrations

from agencies.profiles import library


def fill(apps, schema_editor):
    defaults = library.from_stored({}).model_dump(mode="json")
    for digest in apps.get_model("incidents", "Digest").objects.filter(kind="rules").iterator():
        digest.data["profile"] = defaults | digest.data["profile"]
        digest.save(update_fields=["data"])
    marks = apps.get_model("procedure", "BenchmarkMark").objects
    controlled = apps.get_model("incidents", "Incident").objects.exclude(under_control_at=None)
    for incident_id, at in controlled.values_list("pk", "under_control_at"):
        marks.create(incident_id=incident_id, key="under_control", at=at)
    for search in apps.get_model("procedure", "Search").objects.filter(complete=True):
        marks.create(incident_id=search.incident_id, key=f"{search.kind}_search", at=search.at, by=search.by)


class Migration(migrations.Migration):
    dependencies = [("procedure", "0003_command_board")]

    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
