import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accountability", "0003_stay_away"),
        ("agencies", "0001_initial"),
        ("incidents", "0006_facts_and_clock"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="aidrequest",
            name="cut_at",
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name="evacuation",
            name="waiting",
            field=models.ManyToManyField(related_name="+", to="agencies.unit"),
        ),
        migrations.AddField(
            model_name="mayday",
            name="acknowledged_by",
            field=models.CharField(blank=True, max_length=150),
        ),
        migrations.AddField(
            model_name="mayday",
            name="caller",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="mayday",
            name="command_has_it",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="mayday",
            name="unit",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="agencies.unit"
            ),
        ),
        migrations.AddField(
            model_name="par",
            name="position",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="incidents.position",
            ),
        ),
        migrations.AddField(
            model_name="stay",
            name="duty_unsure",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="stay",
            name="former_keys",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="stay",
            name="place",
            field=models.CharField(blank=True, max_length=200),
        ),
        migrations.AddField(
            model_name="stay",
            name="reassigned_to",
            field=models.CharField(blank=True, max_length=200),
        ),
        migrations.AlterField(
            model_name="mayday",
            name="last_assignment",
            field=models.TextField(blank=True),
        ),
        migrations.AlterField(
            model_name="par",
            name="scope",
            field=models.CharField(blank=True, max_length=200),
        ),
        migrations.CreateModel(
            name="ParCrew",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("outstanding", "Outstanding"),
                            ("answered", "Answered"),
                            ("excused", "Excused"),
                            ("gone", "Gone"),
                        ],
                        default="outstanding",
                        max_length=12,
                    ),
                ),
                ("roster", models.PositiveIntegerField(null=True)),
                ("missing", models.IntegerField(null=True)),
                ("no_roster", models.BooleanField(default=False)),
                (
                    "par",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="crews",
                        to="accountability.par",
                    ),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="agencies.unit"
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(models.F("par"), models.F("unit"), name="once_in_a_par")
                ],
            },
        ),
    ]
