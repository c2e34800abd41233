import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("incidents", "0013_position_unit"),
    ]

    operations = [
        migrations.CreateModel(
            name="Serial",
            fields=[
                ("series", models.CharField(max_length=10, primary_key=True, serialize=False)),
                ("last", models.PositiveIntegerField(default=0)),
            ],
        ),
        migrations.AddField(
            model_name="incident",
            name="merged_into",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="merged",
                to="incidents.incident",
            ),
        ),
        migrations.AddField(
            model_name="incident",
            name="number",
            field=models.CharField(db_index=True, default="", max_length=120),
        ),
    ]
