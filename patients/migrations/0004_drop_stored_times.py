from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("patients", "0003_move_stored_times")]

    operations = [
        migrations.RemoveField("patient", "moved_at"),
        migrations.RemoveField("identity", "observed_at"),
        migrations.RemoveField("capacity", "diversion"),
    ]
