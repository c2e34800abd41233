import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accountability", "0006_drop_key_lists"),
        ("incidents", "0006_facts_and_clock"),
    ]

    operations = [
        migrations.AddField(
            model_name="aidrequest",
            name="call",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="incidents.dispatchitem",
            ),
        ),
    ]
