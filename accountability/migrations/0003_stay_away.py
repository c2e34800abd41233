from django.db import migrations, models


def mark_transports(apps, schema_editor):
    stays = apps.get_model("accountability", "Stay").objects.using(schema_editor.connection.alias)
    stays.filter(status="transporting").update(away=True, moved_at=models.F("task_since"))


class Migration(migrations.Migration):
    dependencies = [("accountability", "0002_initial")]

    operations = [
        migrations.AddField(model_name="stay", name="away", field=models.BooleanField(default=False)),
        migrations.AddField(model_name="stay", name="moved_at", field=models.DateTimeField(null=True)),
        migrations.RunPython(mark_transports, migrations.RunPython.noop),
    ]
