"""The `hospitals` app now owns this table, so this alters only Django's state."""

from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [
        ("overview", "0001_take_table_from_hub"),
        ("hospitals", "0001_take_screens_from_overview"),
    ]

    operations = [
        migrations.SeparateDatabaseAndState(state_operations=[migrations.DeleteModel("HospitalScreen")])
    ]
