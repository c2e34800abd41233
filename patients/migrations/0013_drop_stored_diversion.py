from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("patients", "0012_move_hospital_status")]

    operations = [
        migrations.RemoveField("capacity", "diversion_by"),
        migrations.RemoveField("capacity", "diversion_reason"),
        migrations.RemoveField("capacity", "diversion_until"),
    ]
